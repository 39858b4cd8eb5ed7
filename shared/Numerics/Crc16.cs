namespace NanoTiva.Numerics
{
    /// <summary>CRC-16/XMODEM: polynomial 0x1021, starting from zero, with no reflection and no final XOR.</summary>
    internal static class Crc16
    {
        // The CRC of one byte, and of that byte followed by a zero.
        private static readonly ushort[] OfLast = MakeTable(8), OfFirst = MakeTable(16);

        public static int Compute(byte[] data, int offset, int count)
        {
            // The interpreter reads a local sooner than an argument.
            byte[] bytes = data;
            int at = offset, crc = 0;
            ushort[] ofLast = OfLast, ofFirst = OfFirst;
            int last = at + count - 3;

            // Each pair of bytes shifts the whole of the old CRC out: the interpreter pays for each pass and shift.
            for (; at < last; at += 4)
            {
                crc = ofFirst[(crc >> 8) ^ bytes[at]] ^ ofLast[(byte)crc ^ bytes[at + 1]];
                crc = ofFirst[(crc >> 8) ^ bytes[at + 2]] ^ ofLast[(byte)crc ^ bytes[at + 3]];
            }

            if (at < (last += 2))
            {
                crc = ofFirst[(crc >> 8) ^ bytes[at++]] ^ ofLast[(byte)crc ^ bytes[at++]];
            }

            return at == last ? (ushort)(crc << 8) ^ ofLast[(crc >> 8) ^ bytes[at]] : crc;
        }

        /// <summary>The bits of a CRC that flip with some bits of one byte, whatever the other bytes are.</summary>
        public static int Flips(int bits, int bytesAfter)
        {
            // The CRC is linear, and each later byte multiplies it by x⁸.
            int flips = OfLast[bits];
            for (int power = 1 << 8; bytesAfter != 0 && flips != 0; bytesAfter >>= 1)
            {
                flips = (bytesAfter & 1) == 0 ? flips : Multiply(flips, power);
                power = Multiply(power, power);
            }

            return flips;
        }

        // Of two polynomials, modulo the CRC's.
        private static int Multiply(int a, int b)
        {
            int product = 0;
            for (int rest = b; rest != 0; rest &= rest - 1)
            {
                product ^= a * (rest & -rest);
            }

            return OfFirst[product >> 24] ^ OfLast[(byte)(product >> 16)] ^ (ushort)product;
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
