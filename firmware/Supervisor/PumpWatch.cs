using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>One pump's alarms, and the level in its syringe. It gives propofol's bits for either drug.</summary>
    internal sealed class PumpWatch
    {
        private const int UnsettledSeconds = 8;
        private const int RestartNoticeSeconds = 60;
        private const double LowShare = 0.15;
        private const double EmptyShare = 0.02;

        private readonly double _syringeMl;
        private readonly Persistence _unsettled = new(UnsettledSeconds);
        private int _noticeSeconds;
        private bool _ranEmpty;

        public PumpWatch(double syringeMl)
        {
            _syringeMl = RemainingMl = syringeMl;
        }

        /// <summary>
        /// The pump cannot measure this, so it is reckoned from a full syringe or the operator's word.
        /// </summary>
        public double RemainingMl;

        /// <summary>
        /// Takes the operator's word for a new syringe's content, with zero for full. False if it cannot be.
        /// </summary>
        public bool Refill(double ml)
        {
            if (ml < 0 || _syringeMl < ml)
            {
                return false;
            }

            RemainingMl = ml == 0 ? _syringeMl : ml;
            _ranEmpty = false;
            return true;
        }

        public Alarms Update(PumpReport pump, int seconds)
        {
            PumpStatus status = pump.Status;
            RemainingMl -= pump.Nanolitres * 1e-6;
            _ranEmpty |= status == PumpStatus.Stalled && RemainingMl < EmptyShare * _syringeMl;

            // A pump that runs on past empty has been given a new syringe. One that only runs again after stalling
            // near empty may have been blocked, so the warning stays until the old syringe is surely spent.
            if (status == PumpStatus.Ready && RemainingMl < (_ranEmpty ? -0.001 : -EmptyShare) * _syringeMl)
            {
                RemainingMl += _syringeMl;
                _ranEmpty = false;
            }

            _noticeSeconds = pump.Restarted ? RestartNoticeSeconds
                : _noticeSeconds < seconds ? 0
                : _noticeSeconds - seconds;
            bool unsettled = _unsettled.Update(status != PumpStatus.Ready || !pump.Confirmed, seconds);
            Alarms trouble = status switch
            {
                PumpStatus.Silent => Alarms.PropofolSilent,
                PumpStatus.Stalled => _ranEmpty ? Alarms.PropofolEmpty : Alarms.PropofolStalled,
                PumpStatus.Paused => Alarms.PropofolPaused,
                _ when unsettled || status == PumpStatus.Refusing => Alarms.PropofolFault,
                _ => _noticeSeconds > 0 ? Alarms.PropofolRestarted : Alarms.None,
            };
            return RemainingMl < LowShare * _syringeMl ? trouble | Alarms.PropofolLow : trouble;
        }
    }
}
