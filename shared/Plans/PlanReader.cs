using System;
using NanoTiva.Numerics;

namespace NanoTiva.Plans
{
    /// <summary>
    /// Reads the plan format: "NTPL", a 16-bit version, the 16-bit length of the whole, the fields, and a CRC-32 of
    /// all that comes before it. Integers are little-endian.
    /// </summary>
    internal sealed class PlanReader : PlanCodec
    {
        public const uint Magic = 0x4C50544E;
        public const int Version = 3;
        public const int HeaderBytes = 8;
        public const int ChecksumBytes = 4;
        public const int MaxBytes = 12_000;

        private readonly byte[] _bytes;
        private int _position = HeaderBytes;

        private PlanReader(byte[] bytes)
        {
            _bytes = bytes;
        }

        public static Plan Read(byte[] bytes)
        {
            if (bytes == null || bytes.Length < HeaderBytes + ChecksumBytes || BitConverter.ToUInt32(bytes, 0) != Magic)
            {
                throw new PlanException("This is not a NanoTiva plan.");
            }

            if (BitConverter.ToUInt16(bytes, 6) != bytes.Length)
            {
                throw new PlanException("The plan is cut short or has bytes added: its length is not as it states.");
            }

            int end = bytes.Length - ChecksumBytes;
            var plan = new Plan { Checksum = BitConverter.ToUInt32(bytes, end) };
            if (plan.Checksum != Crc32.Compute(bytes, 0, end))
            {
                throw new PlanException("The plan is corrupt: its checksum is wrong.");
            }

            int format = BitConverter.ToUInt16(bytes, 4);
            if (format < 1 || Version < format)
            {
                throw new PlanException("The plan is in a newer format than this version of NanoTiva reads.");
            }

            var reader = new PlanReader(bytes) { Format = format };
            plan.Serialize(reader);
            if (reader._position != end)
            {
                throw new PlanException("The plan has bytes after its last field.");
            }

            return plan;
        }

        protected override int SerializeByte(int value) => _bytes[Take(1)];

        protected override double SerializeDouble(double value) =>
            BitConverter.Int64BitsToDouble(BitConverter.ToInt64(_bytes, Take(8)));

        private int Take(int count)
        {
            if (_position + count > _bytes.Length - ChecksumBytes)
            {
                throw new PlanException("The plan ends before its last field.");
            }

            _position += count;
            return _position - count;
        }
    }
}
