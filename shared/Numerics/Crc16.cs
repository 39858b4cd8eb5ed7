namespace NanoTiva.Numerics
{
    /// <summary>CRC-16/XMODEM: polynomial 0x1021, starting from zero, with no reflection and no final XOR.</summary>
    internal static class Crc16
    {
        // The CRC of one byte, and of that byte followed by a zero.
        private static readonly ushort[] OfLast = MakeTable(8), OfFirst = MakeTable(16);

        public static int Compute(byte[] data, int offset, int count)
        {
            ushort[] ofLast = OfLast, ofFirst = OfFirst;
            int crc = 0;
            int last = offset + count - 1;

            // Two bytes a pass, which shift the whole of the old CRC out: the interpreter pays for each pass and shift.
            for (; offset < last; offset += 2)
            {
                crc = ofFirst[(crc >> 8) ^ data[offset]] ^ ofLast[(byte)crc ^ data[offset + 1]];
            }

            return offset == last ? (ushort)(crc << 8) ^ ofLast[(crc >> 8) ^ data[offset]] : crc;
        }

        private static ushort[] MakeTable(int bits)
        {
            ushort[] table = new ushort[256];
            for (int i = 0; i < table.Length; i++)
            {
                int crc = i << 8;
                for (int bit = 0; bit < bits; bit++)
                {
                    crc = (crc & 0x8000) == 0 ? crc << 1 : ((crc << 1) ^ 0x1021) & 0xFFFF;
                }

                table[i] = (ushort)crc;
            }

            return table;
        }
    }
}
