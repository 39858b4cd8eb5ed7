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
        private readonly double[][] _covariance = Matrices.Zeros(N, N);
        private readonly double[] _gradient = new double[N];
        private readonly double[] _spread = new double[N];
        private double _gamma;
        private int _seconds, _observedSeconds;

        public ResponseEstimator(Plan plan, DrugModel propofol, DrugModel remifentanil)
        {
            _plan = plan;
            _tuning = plan.Estimator;
            _propofol = new LearntEffectSite(propofol, _tuning.DelaySeconds);
            _remifentanil = new LearntEffectSite(remifentanil, _tuning.DelaySeconds);
            _gamma = plan.Gamma;
            _gradient[EstimatorPlan.Offset] = 1;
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
            double[][] covariance = _covariance;
            double[] gradient = _gradient, spread = _spread, estimate = _estimate;
            double variance = _tuning.ReadingVariance / seconds;

            // The inner loops over the six parameters are written out: on the interpreter that halves this update.
            double g0 = gradient[0], g1 = gradient[1], g2 = gradient[2], g3 = gradient[3], g4 = gradient[4];
            for (int i = 0; i < N; i++)
            {
                // The offset's gradient is 1.
                double[] row = covariance[i];
                variance += gradient[i]
                    * (spread[i] = row[0] * g0 + row[1] * g1 + row[2] * g2 + row[3] * g3 + row[4] * g4 + row[5]);
            }

            double s0 = spread[0], s1 = spread[1], s2 = spread[2], s3 = spread[3], s4 = spread[4], s5 = spread[5];
            double weight = 1 / variance;
            for (int i = 0; i < N; i++)
            {
                // The two spreads are multiplied first, so that rounding leaves the covariance exactly symmetric.
                double[] row = covariance[i];
                double s = spread[i];
                row[0] -= s * s0 * weight;
                row[1] -= s * s1 * weight;
                row[2] -= s * s2 * weight;
                row[3] -= s * s3 * weight;
                row[4] -= s * s4 * weight;
                row[5] -= s * s5 * weight;
                double limit =
                    i < EstimatorPlan.Slope ? MaxLogRatio : i < EstimatorPlan.Offset ? MaxLogSlope : MaxOffset;
                double value = estimate[i] + s * weight * surprise;
                estimate[i] = value < -limit ? -limit : limit < value ? limit : value;
            }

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
                    _covariance[i][j] *= KeptAtRelaxing;
                    _covariance[j][i] *= KeptAtRelaxing;
                }
            }
        }
    }
}
