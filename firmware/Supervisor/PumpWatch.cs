using NanoTiva.Control;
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

        // Volumes are whole nanolitres, which a checkpoint stores exactly.
        private readonly double _syringeNl;
        private double _remainingNl;
        private int _unsettledSeconds, _noticeSeconds;
        private bool _ranEmpty;

        public PumpWatch(double syringeMl)
        {
            _syringeNl = _remainingNl = (long)(1e6 * syringeMl + 0.5);
        }

        /// <summary>
        /// The pump cannot measure this, so it is counted down from a full syringe, or from a stated volume.
        /// </summary>
        public double RemainingMl => _remainingNl / 1e6;

        /// <summary>
        /// Takes the volume that the operator states for a new syringe, with zero for full. False if it cannot be.
        /// </summary>
        public bool Refill(int microlitres)
        {
            if (microlitres < 0 || _syringeNl < 1000.0 * microlitres)
            {
                return false;
            }

            _remainingNl = microlitres == 0 ? _syringeNl : 1000.0 * microlitres;
            _ranEmpty = false;
            return true;
        }

        public Alarms Update(PumpReport pump, int seconds)
        {
            PumpStatus status = pump.Status;
            _remainingNl -= pump.Nanolitres;
            Alarms low = _remainingNl < LowShare * _syringeNl ? WatchTheEnd(status) : Alarms.None;
            if (status == PumpStatus.Ready && pump.Confirmed && !pump.Restarted && _noticeSeconds == 0)
            {
                _unsettledSeconds = 0;
                return low;
            }

            _noticeSeconds = pump.Restarted ? RestartNoticeSeconds
                : _noticeSeconds < seconds ? 0
                : _noticeSeconds - seconds;
            _unsettledSeconds = status == PumpStatus.Ready && pump.Confirmed ? 0
                : seconds > 0 ? _unsettledSeconds + 1
                : _unsettledSeconds;
            return low | status switch
            {
                PumpStatus.Silent => Alarms.PropofolSilent,
                PumpStatus.Stalled => _ranEmpty ? Alarms.PropofolEmpty : Alarms.PropofolStalled,
                PumpStatus.Paused => Alarms.PropofolPaused,
                PumpStatus.Refusing or PumpStatus.Slipping => Alarms.PropofolFault,
                _ when _unsettledSeconds >= UnsettledSeconds => Alarms.PropofolFault,
                _ => _noticeSeconds > 0 ? Alarms.PropofolRestarted : Alarms.None,
            };
        }

        public void Serialize(StateCodec codec)
        {
            _remainingNl = codec.Number(_remainingNl);
            _unsettledSeconds = codec.Whole(_unsettledSeconds);
            _noticeSeconds = codec.Whole(_noticeSeconds);
            _ranEmpty = codec.Flag(_ranEmpty);
        }

        // A pump that runs on past empty has been given a new syringe. One that only runs again after stalling near
        // empty may have been blocked, so the warning stays until the old syringe is surely spent.
        private Alarms WatchTheEnd(PumpStatus status)
        {
            _ranEmpty |= status == PumpStatus.Stalled && _remainingNl < EmptyShare * _syringeNl;
            if (status == PumpStatus.Ready && _remainingNl < (_ranEmpty ? -0.001 : -EmptyShare) * _syringeNl)
            {
                _remainingNl += _syringeNl;
                _ranEmpty = false;
                return Alarms.None;
            }

            return Alarms.PropofolLow;
        }
    }
}
