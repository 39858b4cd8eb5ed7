using NanoTiva.Control;

namespace NanoTiva.Firmware.Supervisor
{
    internal enum AlarmPriority
    {
        None,
        Low,
        Medium,
        High,
    }

    /// <summary>
    /// Decides what sounds. Acknowledging only quietens the alarms that are active at the time, and one of high
    /// priority sounds again after two minutes.
    /// </summary>
    internal sealed class AlarmBoard
    {
        private const int QuietSeconds = 120;

        private const Alarms LowPriority =
            Alarms.PropofolLow | Alarms.RemifentanilLow | Alarms.LogFailed | Alarms.JournalSlow;

        private const Alarms MediumPriority = Alarms.BisLow | Alarms.Ceiling | Alarms.Overrun
            | Alarms.PropofolRestarted | Alarms.RemifentanilRestarted | Alarms.JournalFailed | Alarms.JournalDamaged;

        private Alarms _quiet;
        private int _quietSeconds;

        public static AlarmPriority PriorityOf(Alarms alarms) =>
            alarms == Alarms.None ? AlarmPriority.None
            : (alarms & ~(LowPriority | MediumPriority)) != 0 ? AlarmPriority.High
            : (alarms & MediumPriority) != 0 ? AlarmPriority.Medium
            : AlarmPriority.Low;

        /// <summary>Returns the highest priority among the alarms that have not been acknowledged.</summary>
        public AlarmPriority Update(Alarms active, int seconds, bool acknowledged)
        {
            _quietSeconds = acknowledged ? QuietSeconds : seconds < _quietSeconds ? _quietSeconds - seconds : 0;
            _quiet = acknowledged ? active
                : _quietSeconds > 0 ? _quiet & active
                : _quiet & active & (LowPriority | MediumPriority);
            return active == _quiet ? AlarmPriority.None : PriorityOf(active & ~_quiet);
        }

        public void Serialize(StateCodec codec)
        {
            _quiet = (Alarms)codec.Whole((int)_quiet);
            _quietSeconds = codec.Whole(_quietSeconds);
        }
    }
}
