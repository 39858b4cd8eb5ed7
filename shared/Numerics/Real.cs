using System;

namespace NanoTiva.Numerics
{
    /// <summary>
    /// The real functions that nanoFramework's mscorlib lacks. They use only + − × ÷, so every runtime gives the
    /// same bits.
    /// </summary>
    internal static class Real
    {
        private const double Ln2 = 0.6931471805599453;
        private const double Sqrt2 = 1.4142135623730951;
        private const double MaxExponent = 700;
        private const double SmallestLogArgument = 1e-300;
        private const int ExponentBias = 1023;
        private const int MantissaBits = 52;

        /// <summary>The only reliable test on nanoCLR, where a NaN compares as greater than anything.</summary>
        public static bool IsFinite(double x) => x - x == 0;

        /// <summary>Limits a finite number to a range.</summary>
        public static double Clamp(double x, double min, double max) => x < min ? min : max < x ? max : x;

        public static double Min(double a, double b) => a < b ? a : b;

        public static double Max(double a, double b) => a < b ? b : a;

        public static double Abs(double x) => x < 0 ? -x : x;

        /// <summary>√x to the last bit or two, and zero for a number that is not positive.</summary>
        public static double Sqrt(double x)
        {
            if (x <= 0)
            {
                return 0;
            }

            // Halving the exponent is right to 6 %, and each of Heron's steps doubles the digits.
            double root = BitConverter.Int64BitsToDouble(
                (BitConverter.DoubleToInt64Bits(x) >> 1) + ((long)ExponentBias << (MantissaBits - 1)));
            for (int step = 0; step < 4; step++)
            {
                root = 0.5 * (root + x / root);
            }

            return root;
        }

        /// <summary>e^x to 1e-12 relative. It saturates beyond ±700, and what is not finite gives NaN.</summary>
        public static double Exp(double x)
        {
            if (x - x != 0)
            {
                return x - x;
            }

            x = x < -MaxExponent ? -MaxExponent : MaxExponent < x ? MaxExponent : x;
            int twos = (int)(x / Ln2 + (x < 0 ? -0.5 : 0.5));
            double r = x - twos * Ln2;
            double tail = 1.0 / 720 + r * (1.0 / 5040 + r * (1.0 / 40320 + r * (1.0 / 362880 + r / 3628800)));
            double series = 1 + r * (1 + r * (0.5 + r * (1.0 / 6 + r * (1.0 / 24 + r * (1.0 / 120 + r * tail)))));
            return twos == 0
                ? series
                : series * BitConverter.Int64BitsToDouble((long)(twos + ExponentBias) << MantissaBits);
        }

        /// <summary>
        /// ln x to 1e-12. It saturates below 1e-300, zero included, and what is not finite gives NaN.
        /// </summary>
        public static double Log(double x)
        {
            if (x - x != 0)
            {
                return x - x;
            }

            long bits = BitConverter.DoubleToInt64Bits(x < SmallestLogArgument ? SmallestLogArgument : x);
            int twos = (int)(bits >> MantissaBits) - ExponentBias;
            double mantissa = BitConverter.Int64BitsToDouble(bits - ((long)twos << MantissaBits));
            if (Sqrt2 < mantissa)
            {
                mantissa /= 2;
                twos++;
            }

            // ln m = 2·atanh((m − 1)/(m + 1))
            double s = (mantissa - 1) / (mantissa + 1);
            double q = s * s;
            double series = 1 + q * (1.0 / 3 + q * (0.2 + q * (1.0 / 7 + q * (1.0 / 9 + q * (1.0 / 11 + q / 13)))));
            return twos * Ln2 + 2 * s * series;
        }
    }
}
