namespace NanoTiva.Firmware.Devices
{
    /// <summary>What the polled drivers have in common.</summary>
    /// <remarks>
    /// Most polls find nothing, and the interpreter pays for every call, and for every local of the method called. So
    /// each Poll only looks, and leaves the work and its locals to another method.
    /// </remarks>
    internal static class Polling
    {
        /// <summary>Before any clock's start, even a negative one, yet safe to subtract and to scale.</summary>
        public const long LongAgoMs = -(1L << 50);

        /// <summary>Reads in one poll: enough for any backlog, and a babbling line cannot hold the loop.</summary>
        public const int MaxReads = 256;

        /// <summary>How long a second's decision may wait for a poll that is due anyway.</summary>
        public const int SharedMs = 100;

        /// <summary>The time between polls while a pump's reply is awaited: about what an exchange takes.</summary>
        public const int ReplyMs = 25;
    }
}
