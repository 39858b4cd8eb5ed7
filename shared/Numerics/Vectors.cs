#if !NANOFRAMEWORK_1_0
using System;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
#endif

namespace NanoTiva.Numerics
{
    /// <summary>
    /// The loops in which the general solver spends its time. A desktop runs all but their last few entries in vector
    /// registers, so the last bits of a result depend on the processor. Nothing that decides a dose may use them.
    /// </summary>
    internal static class Vectors
    {
        /// <summary>Σ a[from + i]·b[i], for i below the count.</summary>
#if !NANOFRAMEWORK_1_0
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
#endif
        public static double Dot(double[] a, int from, double[] b, int count)
        {
            double sum = 0;
            int i = 0;
#if !NANOFRAMEWORK_1_0
            ref double left = ref First(a, from, count), right = ref First(b, 0, count);
            Vector<double> sums = Vector<double>.Zero;
            for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            {
                sums = Vector.MultiplyAddEstimate(Lane(ref left, i), Lane(ref right, i), sums);
            }

            sum = Vector.Sum(sums);
#endif
            for (; i < count; i++)
            {
                sum += a[from + i] * b[i];
            }

            return sum;
        }

        /// <summary>Σ |a[i]·b[i]|. The rounding error of a dot product is in proportion to it.</summary>
        public static double AbsoluteDot(double[] a, double[] b)
        {
            double sum = 0;
            int i = 0;
#if !NANOFRAMEWORK_1_0
            ref double left = ref First(a, 0, a.Length), right = ref First(b, 0, a.Length);
            Vector<double> sums = Vector<double>.Zero;
            for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                sums += Vector.Abs(Lane(ref left, i) * Lane(ref right, i));
            }

            sum = Vector.Sum(sums);
#endif
            for (; i < a.Length; i++)
            {
                sum += Real.Abs(a[i] * b[i]);
            }

            return sum;
        }

        /// <summary>target[to + i] += scale·source[from + i], for i below the count.</summary>
#if !NANOFRAMEWORK_1_0
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
#endif
        public static void Add(double[] target, int to, double scale, double[] source, int from, int count)
        {
            int i = 0;
#if !NANOFRAMEWORK_1_0
            ref double sums = ref First(target, to, count), terms = ref First(source, from, count);
            var scales = new Vector<double>(scale);
            for (; i <= count - Vector<double>.Count; i += Vector<double>.Count)
            {
                Lane(ref sums, i) = Vector.MultiplyAddEstimate(scales, Lane(ref terms, i), Lane(ref sums, i));
            }
#endif
            for (; i < count; i++)
            {
                target[to + i] += scale * source[from + i];
            }
        }

        /// <summary>target += scale·source.</summary>
        public static void Add(double[] target, double scale, double[] source) =>
            Add(target, 0, scale, source, 0, target.Length);

        /// <summary>Replaces (a, b) by (cos·a + sin·b, cos·b − sin·a).</summary>
        public static void Rotate(double[] a, double[] b, double cos, double sin)
        {
            int i = 0;
#if !NANOFRAMEWORK_1_0
            ref double first = ref First(a, 0, a.Length), second = ref First(b, 0, a.Length);
            for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                Vector<double> x = Lane(ref first, i), y = Lane(ref second, i);
                Lane(ref first, i) = cos * x + sin * y;
                Lane(ref second, i) = cos * y - sin * x;
            }
#endif
            for (; i < a.Length; i++)
            {
                double x = a[i], y = b[i];
                a[i] = cos * x + sin * y;
                b[i] = cos * y - sin * x;
            }
        }

        public static int CountZeros(double[] a)
        {
            int zeros = 0, i = 0;
#if !NANOFRAMEWORK_1_0
            ref double entries = ref First(a, 0, a.Length);
            Vector<long> counts = Vector<long>.Zero;
            for (; i <= a.Length - Vector<double>.Count; i += Vector<double>.Count)
            {
                counts -= Vector.Equals(Lane(ref entries, i), Vector<double>.Zero);
            }

            zeros = (int)Vector.Sum(counts);
#endif
            for (; i < a.Length; i++)
            {
                zeros += a[i] == 0 ? 1 : 0;
            }

            return zeros;
        }

        public static double Norm(double[] a) => Sqrt(Dot(a, 0, a, a.Length));

#if NANOFRAMEWORK_1_0
        public static double Sqrt(double x) => Real.Sqrt(x);
#else
        public static double Sqrt(double x) => Math.Sqrt(x);

        // Checks a range once, so that the loop over it need not check each entry.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ref double First(double[] values, int from, int count) =>
            ref MemoryMarshal.GetReference(values.AsSpan(from, count));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ref Vector<double> Lane(ref double first, int index) =>
            ref Unsafe.As<double, Vector<double>>(ref Unsafe.Add(ref first, (nint)(uint)index));
#endif
    }
}
