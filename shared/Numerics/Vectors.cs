#if !NANOFRAMEWORK_1_0
using System;
using System.Numerics;
using System.Runtime.InteropServices;
#endif

namespace NanoTiva.Numerics
{
    /// <summary>
    /// The two loops in which the general solver spends its time. A desktop runs them in vector registers, so the
    /// last bits of a sum depend on the processor. Nothing that decides a dose may use them.
    /// </summary>
    internal static class Vectors
    {
        /// <summary>Σ a·b over the first entries.</summary>
        public static double Dot(double[] a, double[] b, int count)
        {
            double sum = 0;
            int i = 0;
#if !NANOFRAMEWORK_1_0
            Span<Vector<double>> left = Lanes(a, count), right = Lanes(b, count);
            Vector<double> sums = Vector<double>.Zero;
            for (int k = 0; k < left.Length; k++)
            {
                sums += left[k] * right[k];
            }

            sum = Vector.Sum(sums);
            i = left.Length * Vector<double>.Count;
#endif
            for (; i < count; i++)
            {
                sum += a[i] * b[i];
            }

            return sum;
        }

        /// <summary>target += scale·source over the first entries.</summary>
        public static void Add(double[] target, double scale, double[] source, int count)
        {
            int i = 0;
#if !NANOFRAMEWORK_1_0
            Span<Vector<double>> to = Lanes(target, count), from = Lanes(source, count);
            var scales = new Vector<double>(scale);
            for (int k = 0; k < to.Length; k++)
            {
                to[k] += scales * from[k];
            }

            i = to.Length * Vector<double>.Count;
#endif
            for (; i < count; i++)
            {
                target[i] += scale * source[i];
            }
        }

#if !NANOFRAMEWORK_1_0
        private static Span<Vector<double>> Lanes(double[] values, int count) =>
            MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan(0, count));
#endif
    }
}
