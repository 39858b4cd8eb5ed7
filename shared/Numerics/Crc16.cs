namespace NanoTiva.Numerics
{
    /// <summary>CRC-16/XMODEM: polynomial 0x1021, starting from zero, with no reflection and no final XOR.</summary>
    internal static class Crc16
    {
        private static readonly ushort[] Table = MakeTable();

        public static int Compute(byte[] data, int offset, int count)
        {
            ushort[] table = Table;
            int crc = 0;
            int last = offset + count - 1;

            // Two bytes a pass, which shift the whole of the old CRC out: the interpreter pays for each pass and shift.
            for (; offset < last; offset += 2)
            {
                int first = table[(crc >> 8) ^ data[offset]];
                crc = (ushort)(first << 8) ^ table[(byte)crc ^ (first >> 8) ^ data[offset + 1]];
            }

            return offset == last ? (ushort)(crc << 8) ^ table[(crc >> 8) ^ data[offset]] : crc;
        }

        private static ushort[] MakeTable()
        {
            ushort[] table = new ushort[256];
            for (int i = 0; i < table.Length; i++)
            {
                int crc = i << 8;
                for (int bit = 0; bit < 8; bit++)
                {
                    crc = (crc & 0x8000) == 0 ? crc << 1 : ((crc << 1) ^ 0x1021) & 0xFFFF;
                }

                table[i] = (ushort)crc;
            }

            return table;
        }
    }
}
