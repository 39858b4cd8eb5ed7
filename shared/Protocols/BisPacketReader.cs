namespace NanoTiva.Protocols
{
    /// <summary>Finds binary BIS packets by their length, since the marker can also occur inside one.</summary>
    internal sealed class BisPacketReader : FrameReader
    {
        public int Sequence;
        public int Directive;

        /// <summary>Zero in an ACK or NAK.</summary>
        public int Message;

        public int DataStart;
        public int DataLength;

        // The longest message known has 532 bytes of data.
        private const int MaxLength = 600;
        private const int MessageHeadLength = BisPacket.DataAt - BisPacket.RoutingAt;

        public BisPacketReader()
            : base(768)
        {
        }

        public override bool Next()
        {
            byte[] bytes = Buffer;
            int end = End;
            for (int start = Start; start < end; start++)
            {
                if (bytes[start] != BisPacket.FirstMarker)
                {
                    continue;
                }

                if (end - start < BisPacket.RoutingAt + BisPacket.ChecksumSize)
                {
                    return KeepFrom(start);
                }

                int length = BisPacket.Read16(bytes, start + BisPacket.LengthAt);
                int directive = BisPacket.Read16(bytes, start + BisPacket.DirectiveAt);
                bool plausible = directive == BisPacket.Data
                    ? length >= MessageHeadLength && length <= MaxLength
                    : length == 0 && (directive == BisPacket.Ack || directive == BisPacket.Nak);
                if (!plausible || bytes[start + 1] != BisPacket.SecondMarker)
                {
                    continue;
                }

                // A message states its length twice, so a damaged length is caught before anything waits on it.
                if (length > 0 && end - start >= BisPacket.DataAt
                    && BisPacket.Read16(bytes, start + BisPacket.DataLengthAt) != length - MessageHeadLength)
                {
                    continue;
                }

                int checksumAt = start + BisPacket.RoutingAt + length;
                if (checksumAt + BisPacket.ChecksumSize > end)
                {
                    return KeepFrom(start);
                }

                if (BisPacket.Sum(bytes, start + BisPacket.SequenceAt, checksumAt)
                    == BisPacket.Read16(bytes, checksumAt))
                {
                    Sequence = BisPacket.Read16(bytes, start + BisPacket.SequenceAt);
                    Directive = directive;
                    Message = length == 0 ? 0 : BisPacket.Read32(bytes, start + BisPacket.MessageAt);
                    DataStart = start + BisPacket.DataAt;
                    DataLength = length == 0 ? 0 : length - MessageHeadLength;
                    return FoundUpTo(checksumAt + BisPacket.ChecksumSize);
                }
            }

            return KeepFrom(end);
        }
    }
}
