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
    /// An alarm stays active for as long as its cause. Acknowledging only quietens those active at the time, and one
    /// of high priority sounds again after two minutes.
    /// </summary>
    internal sealed class AlarmBoard
    {
        private const int QuietSeconds = 120;
        private const Alarms LowPriority = Alarms.PropofolLow | Alarms.RemifentanilLow | Alarms.LogFailed;

        private const Alarms MediumPriority =
            Alarms.BisLow | Alarms.Ceiling | Alarms.Overrun | Alarms.PropofolRestarted | Alarms.RemifentanilRestarted;

        private Alarms _quiet;
        private int _quietSeconds;

        public Alarms Active;

        /// <summary>The highest priority among the alarms that have not been acknowledged.</summary>
        public AlarmPriority Sounding => PriorityOf(Active & ~_quiet);

        public static AlarmPriority PriorityOf(Alarms alarms) =>
            alarms == Alarms.None ? AlarmPriority.None
            : (alarms & ~(LowPriority | MediumPriority)) != 0 ? AlarmPriority.High
            : (alarms & MediumPriority) != 0 ? AlarmPriority.Medium
            : AlarmPriority.Low;

        public void Update(Alarms active, int seconds)
        {
            Active = active;
            _quietSeconds -= seconds < _quietSeconds ? seconds : _quietSeconds;
            _quiet &= _quietSeconds > 0 ? active : active & (LowPriority | MediumPriority);
        }

        public void Acknowledge()
        {
            _quiet = Active;
            _quietSeconds = QuietSeconds;
        }
    }
}
