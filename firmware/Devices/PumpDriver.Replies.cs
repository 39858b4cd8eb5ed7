using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    // Learns from what the pump says, and from its silence.
    internal sealed partial class PumpDriver
    {
        private const int MaxStrikes = 3;
        private const int RetryMs = 3000;

        // A blocked plunger may move a little before it stalls, and a slow one may not move the counter at all.
        private const int StallOverIfCountingMs = 1500;
        private const int StallOverMs = 10000;

        private int _strikes;
        private bool _writeAnswered;
        private bool _clearAnswered;
        private long _runAtMs;
        private double _counterAtRunMl;

        /// <summary>For the line. Returns true if the frame is the reply that is awaited.</summary>
        public bool OnFrame(PumpReplyReader reply, bool awaited, long nowMs)
        {
            if (reply.IsBasic)
            {
                return awaited && OnBasicReply(nowMs);
            }

            if (reply.Alarm != PumpAlarm.None)
            {
                // It may be unsolicited, with the reply still to come, so the exchange is left to time out.
                OnAlarm(reply.Alarm, nowMs);
                return false;
            }

            if (reply.IsError && reply.IsGarbledCommand)
            {
                return false;
            }

            if (!awaited || !Fits(reply))
            {
                Contact.OnLateReply();
                return false;
            }

            OnReply(reply, nowMs);
            return true;
        }

        /// <summary>For the line, when the awaited reply is overdue.</summary>
        public void OnNoReply(long nowMs)
        {
            _countOwed = true;
            _ledger.Doubt(Contact.SentAtMs);
            if (!Contact.OnMiss(nowMs))
            {
                return;
            }

            // The pump may have heard everything, or nothing. Book the larger dose until its counter says.
            if (_started)
            {
                if (_startUnconfirmed || _writtenUlPerHour > _rateUlPerHour)
                {
                    _ledger.SetRate(_startUnconfirmed ? _rateUlPerHour : _writtenUlPerHour, _writtenAtMs);
                }

                if (!Contact.WentUnfed)
                {
                    long timeOutMs = Contact.SentAtMs + PumpContact.PumpTimeOutMs;
                    _ledger.MayFlowUntil(nowMs < timeOutMs ? nowMs : timeOutMs);
                }
            }

            Interrupt();
            _greeting = Command.SafeMode;
            OweStop();
        }

        private bool Fits(PumpReplyReader reply)
        {
            bool hasData = reply.DataEnd > reply.DataStart;
            bool isVersion = hasData && reply.Buffer[reply.DataStart] == 'N' && reply.IsVersion();
            return _sent == Command.Version
                ? isVersion || (hasData && _greeting == Command.Version)
                : !isVersion && (reply.IsError || hasData == (_sent > Command.Version));
        }

        private void OnReply(PumpReplyReader reply, long nowMs)
        {
            PumpMotion before = _motion;
            PumpMotion motion = reply.Motion;
            long latestMs = Contact.OnAnswer(_sent != Command.Version || _greeting != Command.None, nowMs);
            _motion = motion;
            if (!_found && (!IsAtRest(motion) || (_sent == Command.Stop && motion == PumpMotion.Paused)))
            {
                FoundRunning = true;
            }

            if (_started && motion == PumpMotion.Infusing)
            {
                if (_startUnconfirmed)
                {
                    OnStarted();
                }

                _ledger.SeenFlowing(Contact.SentAtMs);
            }
            else if (_started)
            {
                _countOwed = true;
            }
            else if (_stalled && before == PumpMotion.Paused && motion == PumpMotion.Stopped && _sent == Command.Count)
            {
                // Only the stop key takes a stalled pump from paused to stopped between two readings.
                _paused = true;
            }

            switch (_sent)
            {
                case Command.Count:
                    OnCount(reply, latestMs, nowMs);
                    break;
                case Command.WriteRate:
                    _writeAnswered = true;
                    break;
                case Command.ReadRate:
                    OnRate(reply.RateUlPerHour(), nowMs);
                    break;
                case Command.Stop:
                    OnStopReply(before, nowMs);
                    break;
                default:
                    OnSetUpReply(reply, nowMs);
                    break;
            }
        }

        private void OnSetUpReply(PumpReplyReader reply, long nowMs)
        {
            bool accepted = true;
            switch (_sent)
            {
                case Command.SafeMode:
                    _greeting = Command.Version;
                    break;
                case Command.Version:
                    accepted = reply.IsVersion();
                    Contact.InStep = accepted;
                    _greeting = accepted ? Command.None : _greeting;
                    break;
                case Command.Clear:
                    _clearAnswered = true;
                    break;
                case Command.WriteSetting:
                    _settings.OnWriteAnswered();
                    break;
                case Command.ReadSetting:
                    // A bore that changes in mid-case means another syringe, which is not ours to overrule.
                    accepted = _settings.OnRead(reply, !_everConfigured && FoundMl == 0 && CounterMl == 0);
                    _configured |= _settings.AllRight;
                    _everConfigured |= _configured;
                    break;
                default:
                    accepted = !_startUnconfirmed;
                    break;
            }

            if (!accepted)
            {
                Strike(nowMs);
            }
        }

        private bool OnBasicReply(long nowMs)
        {
            // Any other command goes unanswered, and so leads to a stop and a new greeting.
            if (_sent != Command.Stop && _sent != Command.SafeMode)
            {
                return false;
            }

            Contact.OnAnswer(true, nowMs);
            if (_sent == Command.SafeMode)
            {
                Strike(nowMs);
            }

            _stopOwed = IsUrgent;
            _greeting = Command.SafeMode;
            return true;
        }

        private void OnStopReply(PumpMotion before, long nowMs)
        {
            _countOwed = true;
            if (IsAtRest(_motion))
            {
                _stopOwed = IsUrgent;
                _ledger.StoppedBy(Contact.SentAtMs + WireMs(_stopFrame.Length));
            }

            // One STP only pauses a running pump, so a full stop means that the key came just before it.
            _paused |= before == PumpMotion.Infusing && _motion == PumpMotion.Stopped && !Contact.LostReply;
            if (_motion == before && _motion != PumpMotion.Stopped)
            {
                Strike(nowMs);
            }
        }

        private void OnStarted()
        {
            _startUnconfirmed = false;
            _ledger.SetRate(_rateUlPerHour, _writtenAtMs);
            _runAtMs = _writtenAtMs;
            _counterAtRunMl = CounterMl;
        }

        private void OnRate(int ulPerHour, long nowMs)
        {
            bool asWritten = ulPerHour >= 0 && ulPerHour == _writtenUlPerHour;
            bool refused = _writtenUlPerHour != Unknown && _writeAnswered && !asWritten;
            if (_started && _motion == PumpMotion.Infusing && ulPerHour >= 0 && ulPerHour != _rateUlPerHour)
            {
                _ledger.SetRate(ulPerHour, asWritten ? _writtenAtMs : Contact.SentAtMs);
            }

            _rateUlPerHour = ulPerHour;
            _writtenUlPerHour = Unknown;
            _rateReadOwed = false;
            _rateReadAtMs = nowMs;
            if (_started && ulPerHour < 0)
            {
                // In another unit, the bare number that a running pump takes would mean another dose.
                Interrupt();
                OweStop();
            }
            else if (refused)
            {
                Strike(nowMs);
            }
        }

        private void OnCount(PumpReplyReader reply, long latestMs, long nowMs)
        {
            int reading = reply.Infused(out bool inMicrolitres);
            if (reading < 0)
            {
                Refuse(nowMs);
                _greeting = Command.Version;
                return;
            }

            bool flowing = _started && _motion == PumpMotion.Infusing;
            _countedAtMs = Contact.SentAtMs;
            _countOwed = false;
            CounterVerdict verdict = _ledger.Reconcile(reading, inMicrolitres, flowing, _countedAtMs, latestMs);
            if (flowing)
            {
                _rateReadOwed = verdict != CounterVerdict.Agrees;
                if (_stalled)
                {
                    long ranMs = _countedAtMs - _runAtMs;
                    _stalled = ranMs < (CounterMl == _counterAtRunMl ? StallOverMs : StallOverIfCountingMs);
                }
            }
            else
            {
                OnCountWithoutFlow(reading, verdict == CounterVerdict.Replaced, nowMs);
            }

            Contact.LostReply = false;
            Contact.Lapsed = false;
        }

        private void OnCountWithoutFlow(int reading, bool counterReplaced, long nowMs)
        {
            _rateUlPerHour = Unknown;
            if (!_found)
            {
                _found = true;
                FoundMl = CounterMl;
            }

            if (_clearRequested && reading == 0 && IsAtRest(_motion))
            {
                _clearRequested = false;
                FoundMl = 0;
                FoundRunning = false;
            }
            else if (_clearAnswered)
            {
                Strike(nowMs);
            }

            _clearAnswered = false;
            if (_started)
            {
                ExplainStop(counterReplaced, nowMs);
            }
        }
    }
}
