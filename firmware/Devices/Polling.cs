namespace NanoTiva.Firmware.Devices
{
    /// <summary>What the polled drivers have in common.</summary>
    internal static class Polling
    {
        /// <summary>Before any clock's start, even a negative one, yet safe to subtract and to scale.</summary>
        public const long LongAgoMs = -(1L << 50);

        /// <summary>Reads in one poll: enough for any backlog, and a babbling line cannot hold the loop.</summary>
        public const int MaxReads = 256;
    }
}
