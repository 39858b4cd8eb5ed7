using NanoTiva.Numerics;

namespace NanoTiva.Protocols
{
    /// <summary>The NE-1000's numbers, held as thousandths: four digits, at most three of them decimals.</summary>
    internal static class PumpNumber
    {
        public const int Max = 9999000;

        /// <summary>The worth of the fourth digit, in thousandths.</summary>
        public static int Step(int thousandths)
        {
            return thousandths < 10000 ? 1 : thousandths < 100000 ? 10 : thousandths < 1000000 ? 100 : 1000;
        }

        /// <summary>The nearest number that can be written. One that is negative or not finite gives zero.</summary>
        public static int Round(double value)
        {
            return Floor(value + (value < 10 ? 0.0005 : value < 100 ? 0.005 : value < 1000 ? 0.05 : 0.5));
        }

        /// <summary>The largest number that can be written and is not above the value.</summary>
        public static int Floor(double value)
        {
            if (!(value - value == 0) || value < 0)
            {
                return 0;
            }

            // The nudge keeps a decimal such as 1.005, which binary holds just short, from losing a step.
            int thousandths = value < 9999 ? (int)((value * 1000) + 1e-7) : Max;
            return thousandths - (thousandths % Step(thousandths));
        }

        /// <summary>Writes all four digits of a rounded number, and returns the offset after them.</summary>
        public static int Write(int thousandths, byte[] text, int offset)
        {
            int step = Step(thousandths);
            int decimals = step == 1 ? 3 : step == 10 ? 2 : step == 100 ? 1 : 0;
            return NumberText.Write(thousandths / step, decimals, text, offset);
        }

        /// <summary>As <see cref="NumberText.Read"/>, and a fifth digit is refused.</summary>
        public static int Read(byte[] text, ref int at, int end)
        {
            int start = at;
            if (start + 5 < end && text[start + 5] > '9')
            {
                // Nearly every number is d.ddd or dd.dd before a letter, and the interpreter is spared a loop.
                bool low = text[start + 1] == '.';
                int a = text[start] ^ '0', b = text[low ? start + 2 : start + 1] ^ '0';
                int c = text[start + 3] ^ '0', d = text[start + 4] ^ '0';
                if (a <= 9 && b <= 9 && c <= 9 && d <= 9 && (low || text[start + 2] == '.'))
                {
                    at = start + 5;
                    return (a * 1000 + b * 100 + c * 10 + d) * (low ? 1 : 10);
                }
            }

            int thousandths = NumberText.Read(text, ref at, end, 3);

            // One of five characters must be the point.
            bool fits = at - start < 5 || (at - start == 5
                && (text[start + 1] == '.' || text[at - 3] == '.' || text[at - 2] == '.' || text[at - 1] == '.'));
            return fits ? thousandths : NumberText.NotANumber;
        }
    }
}
