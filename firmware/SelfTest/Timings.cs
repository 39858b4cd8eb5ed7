using System;
using NanoTiva.Numerics;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>
    /// The time of each second's polls, of each period's solve, and of a yardstick run after each period, in ticks of
    /// 100 ns. Every run does the same work, so the least of each is kept, which leaves out most interruptions.
    /// </summary>
    internal sealed class Timings
    {
        public const int Size = 50;

        public readonly int[] Solve, Product;

        /// <summary>The solver's own count of its multiply-adds.</summary>
        public readonly int[] Work;

        /// <summary>What reading the clock adds to a time, at the least.</summary>
        public readonly long ClockTicks;

        private const int ClockTrials = 20;

        private readonly int[] _seconds;
        private readonly int _periodSeconds;
        private readonly double[][] _matrix = Matrices.Zeros(Size, Size);
        private readonly double[] _vector = new double[Size], _result = new double[Size];

        public Timings(int periods, int periodSeconds)
        {
            _periodSeconds = periodSeconds;
            _seconds = new int[periods * periodSeconds];
            Solve = new int[periods];
            Product = new int[periods];
            Work = new int[periods];
            for (int i = 0; i < Size * Size; i++)
            {
                _vector[i % Size] = _matrix[i / Size][i % Size] = 1.0 / (i + 1);
            }

            for (int i = 0; i < ClockTrials; i++)
            {
                long began = Now;
                long ticks = Now - began;
                ClockTicks = i == 0 || ticks < ClockTicks ? ticks : ClockTicks;
            }
        }

        /// <summary>The only clock in nanoFramework's mscorlib.</summary>
        public static long Now => DateTime.UtcNow.Ticks;

        public static double Mean(int[] values)
        {
            double sum = 0;
            foreach (int value in values)
            {
                sum += value;
            }

            return sum / values.Length;
        }

        public static int IndexOfMost(int[] values)
        {
            int most = 0;
            for (int i = 1; i < values.Length; i++)
            {
                most = values[most] < values[i] ? i : most;
            }

            return most;
        }

        public int[] Periods()
        {
            var periods = new int[Work.Length];
            for (int second = 0; second < _seconds.Length; second++)
            {
                periods[second / _periodSeconds] += _seconds[second];
            }

            return periods;
        }

        public void RecordSecond(int second, long ticks) => KeepLeast(_seconds, second, ticks);

        public void RecordPeriod(int period, long solveTicks, int work)
        {
            long began = Now;
            Multiply(_matrix, _vector, _result);
            KeepLeast(Product, period, Now - began);
            KeepLeast(Solve, period, solveTicks);
            Work[period] = work;
        }

        // Zero stands for no time yet, so a time too short for the clock counts as one tick.
        private static void KeepLeast(int[] times, int at, long ticks)
        {
            int time = ticks < 1 ? 1 : (int)ticks;
            times[at] = times[at] == 0 || time < times[at] ? time : times[at];
        }

        // With its arrays in locals, this is the quickest plain form on the interpreter.
        private static void Multiply(double[][] matrix, double[] vector, double[] result)
        {
            for (int i = 0; i < Size; i++)
            {
                double[] row = matrix[i];
                double sum = 0;
                for (int j = 0; j < Size; j++)
                {
                    sum += row[j] * vector[j];
                }

                result[i] = sum;
            }
        }
    }
}
