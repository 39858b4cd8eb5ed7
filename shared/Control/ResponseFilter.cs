using System;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>The Kalman filter over what <see cref="EstimatorPlan"/> lists: estimates and covariance.</summary>
    internal sealed class ResponseFilter
    {
        /// <summary>The time constant with which the response is drawn back to what was first learnt.</summary>
        public const double RelaxSeconds = 1200;

        public readonly double[] Estimate = new double[N];

        /// <summary>The lower triangle.</summary>
        public readonly double[][] Covariance = Matrices.Triangle(N);

        private const int N = EstimatorPlan.Parameters, Response = EstimatorPlan.Offset;
        private const int LearningSeconds = 900, RelaxEverySeconds = 30;

        private readonly EstimatorPlan _tuning;
        private readonly double[] _anchor = new double[Response], _spread = new double[N];
        private int _seconds, _observedSeconds;

        public ResponseFilter(EstimatorPlan tuning)
        {
            _tuning = tuning;
            Array.Copy(tuning.Start, Estimate, N);
            Array.Copy(tuning.Start, _anchor, Response);
            for (int i = 0; i < N; i++)
            {
                Covariance[i][i] = tuning.PriorVariance[i];
            }
        }

        /// <summary>Lets time pass until this many seconds from the start of the case.</summary>
        public void AdvanceTo(int caseSeconds)
        {
            int seconds = caseSeconds - _seconds;
            int relaxations = caseSeconds / RelaxEverySeconds - _seconds / RelaxEverySeconds;
            _seconds = caseSeconds;
            double[] drift = _tuning.Drift;
            for (int i = 0; i < Response; i++)
            {
                Covariance[i][i] += drift[i] * seconds;
            }

            Covariance[Response][Response] +=
                seconds * (caseSeconds < _tuning.EarlySeconds ? _tuning.EarlyOffsetDrift : drift[Response]);

            // The swing is a first-order Gauss-Markov process, whose variance settles at drift·τ/2.
            double kept = Real.Exp(-seconds / _tuning.SwingSeconds);
            Shrink(EstimatorPlan.Swing, 0, kept);
            Covariance[EstimatorPlan.Swing][EstimatorPlan.Swing] +=
                (1 - kept * kept) * drift[EstimatorPlan.Swing] * _tuning.SwingSeconds / 2;

            // Steady readings cannot tell potency from offset, and under feedback their noise looks like a response
            // to the doses that it caused. Left alone for hours, the estimates would creep and their variances grow.
            // So the response is drawn back to what the first 15 minutes of readings showed.
            if (_observedSeconds <= LearningSeconds)
            {
                Array.Copy(Estimate, _anchor, Response);
            }
            else if (relaxations > 0)
            {
                kept = Real.Exp(-relaxations * RelaxEverySeconds / RelaxSeconds);
                for (int i = 0; i < Response; i++)
                {
                    Shrink(i, _anchor[i], kept);
                }
            }
        }

        /// <summary>With s = P·g, the gain is s / (gᵀs + R), and P loses gain·sᵀ.</summary>
        /// <param name="gradient">Of the expected reading, with respect to each estimate.</param>
        /// <param name="surprise">The reading less what was expected.</param>
        /// <param name="seconds">The time that the reading stands for.</param>
        public void Update(double[] gradient, double surprise, int seconds)
        {
            _observedSeconds += seconds;
            double[][] covariance = Covariance;
            double[] spread = _spread, estimate = Estimate, start = _tuning.Start;
            double variance = _tuning.ReadingVariance / seconds + Variance(gradient);
            for (int i = 0; i < N; i++)
            {
                double[] row = covariance[i];
                double gain = spread[i] / variance, limit = EstimatorPlan.Limit(i);
                double moved = estimate[i] + gain * surprise - start[i];
                estimate[i] = start[i] + (moved < -limit ? -limit : limit < moved ? limit : moved);
                for (int j = 0; j <= i; j++)
                {
                    row[j] -= gain * spread[j];
                }
            }
        }

        /// <summary>gᵀPg: the variance of what has this gradient. It leaves P·g for the update.</summary>
        public double Variance(double[] gradient)
        {
            double[] spread = _spread;
            double variance = 0;
            for (int i = 0; i < N; i++)
            {
                double[] row = Covariance[i];
                double own = gradient[i], sum = 0;
                for (int j = 0; j < i; j++)
                {
                    sum += row[j] * gradient[j];
                    spread[j] += row[j] * own;
                }

                spread[i] = sum + row[i] * own;
                variance += own * (sum + spread[i]);
            }

            return variance;
        }

        public void Serialize(StateCodec codec)
        {
            _seconds = codec.Whole(_seconds);
            _observedSeconds = codec.Whole(_observedSeconds);
            codec.Numbers(Estimate);
            codec.Numbers(_anchor);
            for (int i = 0; i < N; i++)
            {
                codec.Numbers(Covariance[i]);
            }
        }

        private void Shrink(int i, double towards, double kept)
        {
            Estimate[i] = towards + kept * (Estimate[i] - towards);

            // Row i and column i both shrink, and they cross on the diagonal.
            double[] row = Covariance[i];
            for (int j = 0; j <= i; j++)
            {
                row[j] *= kept;
            }

            for (int j = i; j < N; j++)
            {
                Covariance[j][i] *= kept;
            }
        }
    }
}
