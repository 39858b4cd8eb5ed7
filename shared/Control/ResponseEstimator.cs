using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// An extended Kalman filter that learns, from BIS, how this patient differs from the nominal one: each drug's
    /// potency and speed of onset, the slope of the Hill curve, and an offset that takes up surgical stimulation.
    /// </summary>
    internal sealed class ResponseEstimator
    {
        private const int N = EstimatorPlan.Parameters;

        // Bounds on the estimates, wider than any patient, so that nonsense readings leave a state that recovers.
        private const double MaxLogRatio = 2.5;
        private const double MaxLogSlope = 1.2;
        private const double MaxOffset = 100;

        // See Relax.
        private const int LearningSeconds = 900;
        private const int RelaxEverySeconds = 30;
        private const double KeptAtRelaxing = 1 - RelaxEverySeconds / 1200.0;

        // The drugs are never asked for a BIS closer than this to either end of the Hill curve.
        private const double CurveMargin = 4;

        // Keeps the ratio of two potencies defined before there is any drug.
        private const double TracePotency = 1e-4;

        private readonly Plan _plan;
        private readonly EstimatorPlan _tuning;
        private readonly LearntEffectSite _propofol, _remifentanil;
        private readonly double[] _estimate = new double[N];
        private readonly double[] _anchor = new double[N];
        private readonly double[][] _covariance = Matrices.Triangle(N);
        private readonly double[] _gradient = new double[EstimatorPlan.Offset];
        private readonly double[] _gain = new double[N];

        private readonly double[] _limits =
            { MaxLogRatio, MaxLogRatio, MaxLogRatio, MaxLogRatio, MaxLogSlope, MaxOffset };

        private double _gamma;
        private int _seconds, _observedSeconds;

        public ResponseEstimator(Plan plan, DrugModel propofol, DrugModel remifentanil)
        {
            _plan = plan;
            _tuning = plan.Estimator;
            _propofol = new LearntEffectSite(propofol, _tuning.DelaySeconds);
            _remifentanil = new LearntEffectSite(remifentanil, _tuning.DelaySeconds);
            _gamma = plan.Gamma;
            for (int i = 0; i < N; i++)
            {
                _covariance[i][i] = _tuning.PriorVariance[i];
            }
        }

        public LearntEffectSite Propofol => _propofol;

        public LearntEffectSite Remifentanil => _remifentanil;

        /// <summary>The learnt slope of the Hill curve.</summary>
        public double Gamma => _gamma;

        /// <summary>BIS points that the drugs do not explain.</summary>
        public double Offset => _estimate[EstimatorPlan.Offset];

        /// <summary>Learnt potency over nominal potency: above 1 for a patient who needs less drug.</summary>
        public double Sensitivity
        {
            get
            {
                double ahead = _tuning.LookAheadSeconds;
                return (_propofol.PotencyAhead(ahead) + _remifentanil.PotencyAhead(ahead) + TracePotency)
                    / (_propofol.NominalPotencyAhead(ahead) + _remifentanil.NominalPotencyAhead(ahead) + TracePotency);
            }
        }

        /// <summary>Follows the drug models through one second.</summary>
        public void Advance()
        {
            _propofol.Advance();
            _remifentanil.Advance();
            _seconds++;
            double[][] covariance = _covariance;
            double[] drift = _tuning.Drift;
            for (int i = 0; i < EstimatorPlan.Offset; i++)
            {
                covariance[i][i] += drift[i];
            }

            covariance[EstimatorPlan.Offset][EstimatorPlan.Offset] +=
                _seconds < _tuning.StiffSeconds ? _tuning.StiffOffsetDrift : drift[EstimatorPlan.Offset];
            if (_seconds % RelaxEverySeconds == 0)
            {
                Relax();
            }
        }

        /// <summary>Learns from a reading that stands for this many seconds.</summary>
        public void Observe(double bis, int seconds)
        {
            _observedSeconds += seconds;
            double surprise = bis - ExpectedReading();
            double[] estimate = _estimate, gain = UpdateCovariance(_tuning.ReadingVariance / seconds);
            for (int i = 0; i < N; i++)
            {
                double limit = _limits[i], value = estimate[i] + gain[i] * surprise;
                estimate[i] = value < -limit ? -limit : limit < value ? limit : value;
            }

            Apply();
        }

        public void Serialize(StateCodec codec)
        {
            _seconds = codec.Whole(_seconds);
            _observedSeconds = codec.Whole(_observedSeconds);
            codec.Numbers(_estimate);
            codec.Numbers(_anchor);
            for (int i = 0; i < N; i++)
            {
                codec.Numbers(_covariance[i]);
            }

            _propofol.Serialize(codec);
            _remifentanil.Serialize(codec);
            Apply();
        }

        private void Apply()
        {
            double[] estimate = _estimate;
            _propofol.Learn(estimate[EstimatorPlan.PropofolPotency], estimate[EstimatorPlan.PropofolSpeed]);
            _remifentanil.Learn(estimate[EstimatorPlan.RemifentanilPotency], estimate[EstimatorPlan.RemifentanilSpeed]);
            _gamma = _plan.Gamma * Real.Exp(estimate[EstimatorPlan.Slope]);
        }

        /// <summary>The potency, in the nominal model's terms, that this patient needs for a BIS.</summary>
        public double PotencyFor(double bis)
        {
            double depth = Real.Clamp(_plan.E0 + Offset - bis, CurveMargin, _plan.Emax - CurveMargin);
            double ramp = Real.Min(1, _seconds / _tuning.RampSeconds);
            double share = _tuning.StartShare + (1 - _tuning.StartShare) * ramp;
            return share * HillCurve.Potency(depth, _plan.Emax, _gamma) / Sensitivity;
        }

        /// <summary>What the monitor should show now. It also leaves that value's gradient for the update.</summary>
        public double ExpectedReading()
        {
            _propofol.LookBack();
            _remifentanil.LookBack();
            double potency = _propofol.DelayedPotency + _remifentanil.DelayedPotency + PlanCodec.Small;
            double exponent = _gamma * Real.Log(potency);
            double depth = 1 / (1 + Real.Exp(-exponent));

            // BIS = E0 − Emax·depth + offset, and d(depth)/d(exponent) = depth·(1 − depth).
            double perExponent = -_plan.Emax * depth * (1 - depth);
            double perPotency = perExponent * _gamma / potency;
            double[] gradient = _gradient;
            gradient[EstimatorPlan.PropofolPotency] = perPotency * _propofol.DelayedPotency;
            gradient[EstimatorPlan.RemifentanilPotency] = perPotency * _remifentanil.DelayedPotency;
            gradient[EstimatorPlan.PropofolSpeed] = perPotency * _propofol.DelayedSlope;
            gradient[EstimatorPlan.RemifentanilSpeed] = perPotency * _remifentanil.DelayedSlope;
            gradient[EstimatorPlan.Slope] = perExponent * exponent;
            return _plan.E0 - _plan.Emax * depth + Offset;
        }

        // With gradient g: s = P·g, the gain is s / (gᵀs + R), and P loses gain·sᵀ. Only P's lower triangle is kept.
        // It runs every second, and written out it takes the interpreter under half the time of its loops.
        private double[] UpdateCovariance(double readingVariance)
        {
            double[][] p = _covariance;
            double[] p0 = p[0], p1 = p[1], p2 = p[2], p3 = p[3], p4 = p[4], p5 = p[5], g = _gradient, gain = _gain;

            // The offset's gradient is 1.
            double g0 = g[0], g1 = g[1], g2 = g[2], g3 = g[3], g4 = g[4];
            double s0 = p0[0] * g0 + p1[0] * g1 + p2[0] * g2 + p3[0] * g3 + p4[0] * g4 + p5[0];
            double s1 = p1[0] * g0 + p1[1] * g1 + p2[1] * g2 + p3[1] * g3 + p4[1] * g4 + p5[1];
            double s2 = p2[0] * g0 + p2[1] * g1 + p2[2] * g2 + p3[2] * g3 + p4[2] * g4 + p5[2];
            double s3 = p3[0] * g0 + p3[1] * g1 + p3[2] * g2 + p3[3] * g3 + p4[3] * g4 + p5[3];
            double s4 = p4[0] * g0 + p4[1] * g1 + p4[2] * g2 + p4[3] * g3 + p4[4] * g4 + p5[4];
            double s5 = p5[0] * g0 + p5[1] * g1 + p5[2] * g2 + p5[3] * g3 + p5[4] * g4 + p5[5];
            double variance = readingVariance + g0 * s0 + g1 * s1 + g2 * s2 + g3 * s3 + g4 * s4 + s5;
            double k;

            gain[0] = k = s0 / variance;
            p0[0] -= k * s0;

            gain[1] = k = s1 / variance;
            p1[0] -= k * s0;
            p1[1] -= k * s1;

            gain[2] = k = s2 / variance;
            p2[0] -= k * s0;
            p2[1] -= k * s1;
            p2[2] -= k * s2;

            gain[3] = k = s3 / variance;
            p3[0] -= k * s0;
            p3[1] -= k * s1;
            p3[2] -= k * s2;
            p3[3] -= k * s3;

            gain[4] = k = s4 / variance;
            p4[0] -= k * s0;
            p4[1] -= k * s1;
            p4[2] -= k * s2;
            p4[3] -= k * s3;
            p4[4] -= k * s4;

            gain[5] = k = s5 / variance;
            p5[0] -= k * s0;
            p5[1] -= k * s1;
            p5[2] -= k * s2;
            p5[3] -= k * s3;
            p5[4] -= k * s4;
            p5[5] -= k * s5;
            return gain;
        }

        // Steady readings cannot tell potency from offset, and under feedback their noise looks like a response to
        // the doses that it caused. Left alone for hours, the estimates would creep and their variances grow. So all
        // but the offset are drawn back, over about 20 minutes, to what the first 15 minutes of readings showed.
        private void Relax()
        {
            bool learning = _observedSeconds <= LearningSeconds;
            for (int i = 0; i < EstimatorPlan.Offset; i++)
            {
                if (learning)
                {
                    _anchor[i] = _estimate[i];
                    continue;
                }

                _estimate[i] = _anchor[i] + KeptAtRelaxing * (_estimate[i] - _anchor[i]);
                for (int j = 0; j < N; j++)
                {
                    // Row i and column i both shrink, and they cross on the diagonal.
                    _covariance[i < j ? j : i][i < j ? i : j] *=
                        i == j ? KeptAtRelaxing * KeptAtRelaxing : KeptAtRelaxing;
                }
            }
        }
    }
}
