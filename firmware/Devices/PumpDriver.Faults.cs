using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    // Decides why a pump stopped or disobeyed, and what follows.
    internal sealed partial class PumpDriver
    {
        private void OnAlarm(PumpAlarm alarm, long nowMs)
        {
            // Each alarm comes twice, unsolicited and as a reply, so this must bear repeating.
            _motion = PumpMotion.Unknown;
            _countOwed = true;
            _ledger.StoppedBy(nowMs);
            switch (alarm)
            {
                case PumpAlarm.Stall:
                    if (_started || _withheld)
                    {
                        Stall(nowMs);
                    }

                    break;
                case PumpAlarm.PowerCut:
                    _ledger.CounterWasZeroed();
                    Interrupt();
                    break;
                case PumpAlarm.TimeOut:
                    Interrupt();
                    break;
                default:
                    Interrupt();
                    Refuse(nowMs);
                    break;
            }
        }

        // The pump is not infusing, and no alarm has said why. An alarm is repeated until a reply has carried it, so
        // unless a reply was lost there was none. What cannot be shown to be a fault is taken as someone's decision.
        private void ExplainStop(bool counterReplaced, long nowMs)
        {
            bool stopped = _motion == PumpMotion.Stopped;
            if (!IsAtRest(_motion) || (stopped && Contact.LostReply && (counterReplaced || Contact.Lapsed)))
            {
                Interrupt();
            }
            else if (stopped && _startUnconfirmed)
            {
                // The RUN was lost or refused.
                EndRun();
            }
            else if (!stopped && _stalled && Contact.LostReply)
            {
                Stall(nowMs);
            }
            else
            {
                EndRunUnbidden();
                _paused = true;
            }
        }

        private void Stall(long nowMs)
        {
            EndRunUnbidden();
            _stalled = true;
            _retryAtMs = nowMs + RetryMs;
        }

        private void Interrupt()
        {
            EndRunUnbidden();
            Unconfigure();
            _interrupted = _everConfigured;
        }

        // One wrong answer may be a pump that was busy.
        private void Strike(long nowMs)
        {
            if (++_strikes >= MaxStrikes)
            {
                Refuse(nowMs);
            }
        }

        private void Refuse(long nowMs)
        {
            _refusing = true;
            _strikes = 0;
            _retryAtMs = nowMs + RetryMs;
            Unconfigure();
            if (_started)
            {
                OweStop();
            }
        }

        private void EndRunUnbidden()
        {
            if (_started && !_stalled)
            {
                Restarts++;
            }

            EndRun();
        }

        // A stopped pump falls back to a saved rate, so whatever was known of its rate is forgotten.
        private void EndRun()
        {
            _started = false;
            _startUnconfirmed = false;
            _rateUlPerHour = Unknown;
            _writtenUlPerHour = Unknown;
            _rateReadOwed = false;
            _wantedUlPerHour = _demandUlPerHour;
            _settings.Restart();
        }
    }
}
