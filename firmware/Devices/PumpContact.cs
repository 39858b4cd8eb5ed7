using NanoTiva.Plans;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>The timing of one pump's exchanges: how long to wait, and what unanswered ones imply.</summary>
    internal sealed class PumpContact
    {
        /// <summary>The Safe-mode time-out that the pump is given.</summary>
        public const int PumpTimeOutMs = 1000 * DrugPlan.PumpTimeOutSeconds;

        public long SentAtMs = Polling.LongAgoMs, KeepAliveAtMs = Polling.LongAgoMs;

        /// <summary>A reply is awaited, until the deadline.</summary>
        public bool IsWaiting;

        public long DeadlineMs;

        /// <summary>Something has arrived since the last command, if only noise.</summary>
        public bool HeardBytes;

        public bool IsSilent;

        /// <summary>A stop has been ordered and not yet sent.</summary>
        public bool IsUrgent;

        private const int KeepAliveMs = 1000 * (DrugPlan.OverrunSeconds - DrugPlan.PumpTimeOutSeconds);
        private const int QuickMs = 150, SlowMs = 1000;

        // A damaged length byte makes the pump swallow what follows, until the line has been quiet for 0.5 s.
        private const int QuietMs = 600;

        // From the first unanswered command, which a keep-alive puts one second after the last answer.
        private const int SilenceMs = 2000;

        private int _patienceMs = QuickMs;
        private int _misses;
        private long _missAtMs = Polling.LongAgoMs, _triedMs;

        // When the last command was sent that the pump surely heard.
        private long _fedAtMs = Polling.LongAgoMs;

        /// <summary>Returns true if the pump may have heard nothing for its whole time-out.</summary>
        public bool OnSend(long nowMs)
        {
            IsUrgent = HeardBytes = false;
            IsWaiting = true;
            SentAtMs = nowMs;
            KeepAliveAtMs = nowMs + KeepAliveMs;
            DeadlineMs = nowMs + (_misses % 3 == 2 && _patienceMs < QuietMs ? QuietMs : _patienceMs);
            return nowMs - _fedAtMs >= PumpTimeOutMs;
        }

        /// <summary>Returns the latest time at which the pump can have made the reply.</summary>
        /// <param name="progress">False for a resync: a pump must answer more than that.</param>
        /// <param name="nowMs">When the reply was read.</param>
        public long OnAnswer(bool progress, long nowMs)
        {
            long tookMs = nowMs - SentAtMs;
            long latestMs = tookMs < _patienceMs ? nowMs : SentAtMs + _patienceMs;
            _fedAtMs = SentAtMs;
            IsWaiting = false;
            if (progress)
            {
                _patienceMs = _misses == 0 && tookMs < QuickMs / 2 ? QuickMs : _patienceMs;
                _misses = 0;
                IsSilent = false;
            }

            return latestMs;
        }

        /// <summary>No reply time is specified for the pump, so one that proves slow is waited for.</summary>
        public void OnStrayReply(bool garbledCommand)
        {
            if (_misses > 0 && !garbledCommand)
            {
                _patienceMs = SlowMs;
                DeadlineMs = SentAtMs + SlowMs;
            }
        }

        /// <summary>Returns <see cref="IsSilent"/>.</summary>
        public bool OnMiss(long nowMs)
        {
            IsWaiting = false;
            if (_misses++ == 0)
            {
                _missAtMs = SentAtMs;
                _triedMs = 0;
            }

            // Time in which the solver kept us from trying again is not held against the pump.
            _triedMs += nowMs - _missAtMs < SlowMs ? nowMs - _missAtMs : SlowMs;
            _missAtMs = nowMs;
            return IsSilent |= _triedMs >= SilenceMs && _misses >= 4;
        }
    }
}
