using NanoTiva.Control;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Decides what sounds. Acknowledging only quietens the alarms that are active at the time, and one of high
    /// priority sounds again after two minutes.
    /// </summary>
    internal sealed class AlarmBoard
    {
        private const int QuietSeconds = 120;

        private Alarms _quiet;
        private int _quietSeconds;

        /// <summary>Returns the highest priority among the alarms that have not been acknowledged.</summary>
        public AlarmPriority Update(Alarms active, int seconds, bool acknowledged)
        {
            _quietSeconds = acknowledged ? QuietSeconds : seconds < _quietSeconds ? _quietSeconds - seconds : 0;
            _quiet = acknowledged ? active : _quiet & active;
            if (_quiet != Alarms.None && _quietSeconds == 0)
            {
                _quiet &= ~AlarmTable.HighAmong(_quiet);
            }

            return active == _quiet ? AlarmPriority.None : AlarmTable.PriorityOf(active & ~_quiet);
        }

        public void Serialize(StateCodec codec)
        {
            // In halves, because a checkpoint's whole numbers have only 29 bits.
            _quiet = (Alarms)((codec.Whole(((int)_quiet >> 16) & 0xFFFF) << 16) | codec.Whole((int)_quiet & 0xFFFF));
            _quietSeconds = codec.Whole(_quietSeconds);
        }
    }
}
