namespace NanoTiva.Firmware.Log
{
    internal enum RecordKind
    {
        /// <summary>
        /// The controller has started. The payload is the time of day in Unix seconds, or zero if unknown.
        /// </summary>
        Session = 1,

        /// <summary>The payload is the plan's bytes. The moments after it belong to a new supervisor.</summary>
        Plan = 2,

        /// <summary>A moment and what was decided, in the order of <see cref="MomentFields"/>.</summary>
        Moment = 3,
    }

    /// <summary>
    /// A record is a marker, the version, the kind, an 8-bit sequence number, a 16-bit payload length, the payload,
    /// and a CRC-16/XMODEM of all that. Lengths and checksums are little-endian, and numbers in a payload are zigzag
    /// varints.
    /// </summary>
    internal static class LogFormat
    {
        public const byte Marker = 0xC5;
        public const byte Version = 1;
        public const int HeaderBytes = 6;
        public const int ChecksumBytes = 2;
        public const int MaxVarintBytes = 5;
    }
}
