using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>One pump, as its driver sees it.</summary>
    internal sealed class PumpReport
    {
        public PumpStatus Status;

        /// <summary>Booked since the last moment. It is negative when the counter takes some back.</summary>
        public int Nanolitres;

        /// <summary>
        /// What may have been given as well, unread when the counter was zeroed. Only ceilings count it.
        /// </summary>
        public int UnprovenMicrolitres;

        /// <summary>The counter's value that agrees with what has been booked. Resuming starts from it.</summary>
        public int CounterMicrolitres;

        /// <summary>It was last seen doing what was last demanded.</summary>
        public bool Confirmed;

        /// <summary>It was found running, or with volume on its counter.</summary>
        public bool FoundUsed;

        /// <summary>It has stopped unbidden since the last moment.</summary>
        public bool Restarted;
    }

    /// <summary>
    /// Everything that the supervisor is told, once a second and at each command. It is all whole numbers, so that
    /// the logged moments give the same decisions again on any machine.
    /// </summary>
    internal sealed class Moment
    {
        public const int NoReading = -1;

        /// <summary>A longer gap is counted as this, which leaves no drug to account for.</summary>
        public const int MaxSeconds = 7 * 24 * 3600;

        public readonly PumpReport Propofol = new();
        public readonly PumpReport Remifentanil = new();

        /// <summary>Since the last moment: 0 at a command, and more than 1 after the loop was held up.</summary>
        public int Seconds;

        /// <summary>The newest valid reading since the last moment, or <see cref="NoReading"/>.</summary>
        public int BisTenths;

        public int SqiTenths;
        public MonitorStatus Monitor;
        public bool LogFailed;
        public Command Command;
        public int Thousandths;
    }
}
