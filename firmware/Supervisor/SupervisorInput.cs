using NanoTiva.Firmware.Devices;

namespace NanoTiva.Firmware.Supervisor
{
    /// <summary>
    /// Everything that the supervisor is told, once a second and at each command. It is all whole numbers, so that
    /// the logged inputs give the same decisions again on any machine.
    /// </summary>
    internal sealed class SupervisorInput
    {
        public const int NoReading = MonitorDriver.NoValue;

        /// <summary>A longer gap is counted as this, which leaves no drug to account for.</summary>
        public const int MaxSeconds = 7 * 24 * 3600;

        public readonly PumpReport Propofol = new();
        public readonly PumpReport Remifentanil = new();

        /// <summary>Since the last input: 0 at a command, and more than 1 after the loop was held up.</summary>
        public int Seconds;

        /// <summary>The newest valid reading since the last input, or <see cref="NoReading"/>.</summary>
        public int BisTenths;

        public int SqiTenths;

        /// <summary>The reading's suppression ratio in % and EMG in dB, or <see cref="NoReading"/>.</summary>
        public int SuppressionTenths = NoReading, EmgTenths = NoReading;

        public MonitorStatus Monitor;

        /// <summary>What is wrong with the log and the journal.</summary>
        public Alarms StorageAlarms;

        public Command Command;
        public int Thousandths;

        public static int CountedSeconds(long seconds) => seconds < MaxSeconds ? (int)seconds : MaxSeconds;
    }
}
