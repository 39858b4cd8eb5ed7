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
            for (int end = offset + count; offset < end; offset++)
            {
                crc = ((crc & 0xFF) << 8) ^ table[(crc >> 8) ^ data[offset]];
            }

            return crc;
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
