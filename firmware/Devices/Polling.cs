namespace NanoTiva.Firmware.Devices
{
    /// <summary>What the polled drivers have in common.</summary>
    internal static class Polling
    {
        /// <summary>Before any clock's start, even a negative one, yet safe to subtract and to scale.</summary>
        public const long LongAgoMs = -(1L << 50);

        /// <summary>Reads in one poll: enough for any backlog, and a babbling line cannot hold the loop.</summary>
        public const int MaxReads = 256;

        /// <summary>The longest sleep between polls. The monitor fills a 256-byte buffer in 44 ms.</summary>
        public const int MaxSleepMs = 20;

        /// <summary>How long a loop that cannot wait for a byte may sleep before its next poll.</summary>
        public static int SleepMs(long nowMs, long dueMs) =>
            nowMs + MaxSleepMs <= dueMs ? MaxSleepMs : dueMs <= nowMs ? 1 : (int)(dueMs - nowMs);
    }
}
