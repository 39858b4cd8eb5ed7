namespace NanoTiva.Firmware.Devices
{
    /// <summary>The timing of one pump's exchanges: how long to wait, and what unanswered ones imply.</summary>
    internal sealed class PumpContact
    {
        /// <summary>The Safe-mode time-out that the pump is given.</summary>
        public const int PumpTimeOutMs = 5000;

        public long SentAtMs = Polling.LongAgoMs;
        public bool IsSilent;

        /// <summary>
        /// Replies do not name their command, but they come in order. After one is missed, it could still arrive and
        /// pass for the next, so nothing is believed until a VER, whose reply is like no other, has been answered.
        /// </summary>
        public bool InStep;

        /// <summary>Since the counter was last read, a reply was lost. It may have carried an alarm.</summary>
        public bool LostReply;

        /// <summary>Since the counter was last read, the pump may have gone unfed for its whole time-out.</summary>
        public bool Lapsed;

        /// <summary>Since its last answer, nothing was sent for a whole time-out, so it has surely stopped.</summary>
        public bool WentUnfed;

        private const int QuickMs = 150;
        private const int SlowMs = 1000;

        // A damaged length byte makes the pump swallow what follows, until the line has been quiet for 0.5 s.
        private const int QuietMs = 600;

        // From the first unanswered command, which a keep-alive puts one second after the last answer.
        private const int SilenceMs = 2000;

        private int _patienceMs = QuickMs;
        private int _misses;
        private long _firstMissAtMs;
        private long _fedAtMs = Polling.LongAgoMs;

        public long DeadlineMs(bool hurried)
        {
            return SentAtMs + (hurried ? QuickMs : _misses % 3 == 2 && _patienceMs < QuietMs ? QuietMs : _patienceMs);
        }

        /// <summary>Returns the latest time at which the pump can have made the reply.</summary>
        /// <param name="progress">False for a VER that only restored the step: a pump must answer more.</param>
        public long OnAnswer(bool progress, long nowMs)
        {
            long sentAtMs = SentAtMs;
            long latestMs = nowMs - sentAtMs < _patienceMs ? nowMs : sentAtMs + _patienceMs;
            if (sentAtMs - _fedAtMs >= PumpTimeOutMs)
            {
                Lapsed = true;
            }

            _fedAtMs = sentAtMs;
            WentUnfed = false;
            if (progress)
            {
                if (_misses == 0 && InStep && nowMs - sentAtMs < QuickMs / 2)
                {
                    _patienceMs = QuickMs;
                }

                _misses = 0;
                IsSilent = false;
            }

            return latestMs;
        }

        /// <summary>No reply time is specified for the pump, so one that proves slow is waited for.</summary>
        public void OnLateReply()
        {
            _patienceMs = SlowMs;
        }

        /// <summary>Returns true if this miss is the one that makes the pump silent.</summary>
        public bool OnMiss(long nowMs)
        {
            InStep = false;
            LostReply = true;
            if (_misses++ == 0)
            {
                _firstMissAtMs = SentAtMs;
            }

            // Time alone is not enough: the solver may have kept us from retrying.
            long forMs = nowMs - _firstMissAtMs;
            if (IsSilent || !((forMs >= SilenceMs && _misses >= 4) || (forMs >= PumpTimeOutMs && _misses >= 2)))
            {
                return false;
            }

            IsSilent = true;
            return true;
        }
    }
}
