namespace NanoTiva.Numerics
{
    /// <summary>Unsigned fixed-point numbers as ASCII: digits and a point, whatever the locale.</summary>
    internal static class NumberText
    {
        public const int NotANumber = -1;

        /// <summary>Writes <paramref name="scaled"/> / 10^decimals and returns the offset after it.</summary>
        public static int Write(int scaled, int decimals, byte[] text, int offset)
        {
            int digits = 1;
            for (int rest = scaled; rest >= 10 || digits <= decimals; rest /= 10)
            {
                digits++;
            }

            int end = offset + digits + (decimals == 0 ? 0 : 1);
            int point = decimals == 0 ? -1 : end - decimals - 1;
            for (int at = end - 1; at >= offset; at--)
            {
                if (at == point)
                {
                    text[at] = (byte)'.';
                }
                else
                {
                    text[at] = (byte)('0' + (scaled % 10));
                    scaled /= 10;
                }
            }

            return end;
        }

        /// <summary>
        /// Reads the number at <paramref name="at"/>, times 10^decimals, and moves past it. Gives
        /// <see cref="NotANumber"/> for no digits, more decimals than that, or a result of over nine digits.
        /// </summary>
        public static int Read(byte[] text, ref int at, int end, int decimals)
        {
            const int NineDigits = 100000000;
            int value = 0;
            int point = -1;
            int start = at;
            int i = start;
            for (; i < end; i++)
            {
                int digit = text[i] - '0';
                if (digit >= 0 && digit <= 9)
                {
                    if (value >= NineDigits)
                    {
                        return NotANumber;
                    }

                    value = (value * 10) + digit;
                }
                else if (digit == '.' - '0' && point < 0)
                {
                    point = i;
                }
                else
                {
                    break;
                }
            }

            at = i;
            int given = point < 0 ? 0 : i - point - 1;
            if (i - start == (point < 0 ? 0 : 1) || given > decimals)
            {
                return NotANumber;
            }

            for (; given < decimals; given++)
            {
                if (value >= NineDigits)
                {
                    return NotANumber;
                }

                value *= 10;
            }

            return value;
        }
    }
}
