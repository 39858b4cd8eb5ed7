using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// Learns from BIS, once a period, how this patient differs from the nominal one. Its model of a reading is
    /// E0 − Emax·U^γ/(1 + U^γ) + offset + swing, where U is the two drugs' potency as it was a delay ago.
    /// </summary>
    internal sealed class ResponseEstimator
    {
        public readonly ResponseFilter Filter;
        public readonly LearntEffectSite Propofol, Remifentanil;

        /// <summary>Of the last expected reading, with respect to each estimate.</summary>
        public readonly double[] Gradient = new double[EstimatorPlan.Parameters];

        // The drugs are never asked for a BIS closer than this to either end of the Hill curve.
        private const double CurveMargin = 4;

        // Keeps the ratio of two potencies defined before there is any drug.
        private const double TracePotency = 1e-4;

        private readonly Plan _plan;
        private readonly EstimatorPlan _tuning;

        // The monitor smooths BIS over ten seconds or more, so the latest reading can stand for a whole period.
        private double _latestBis;
        private int _seconds, _unlearntSeconds;

        public ResponseEstimator(Plan plan, DrugModel propofol, DrugModel remifentanil)
        {
            _plan = plan;
            _tuning = plan.Estimator;
            Filter = new ResponseFilter(_tuning);
            double[] start = _tuning.Start;
            Propofol = new LearntEffectSite(propofol, _tuning.DelaySeconds, start[EstimatorPlan.PropofolPotency]);
            Remifentanil =
                new LearntEffectSite(remifentanil, _tuning.DelaySeconds, start[EstimatorPlan.RemifentanilPotency]);
            Gradient[EstimatorPlan.Offset] = Gradient[EstimatorPlan.Swing] = 1;
            TakeEstimates();
        }

        /// <summary>The learnt slope and depth of the Hill curve.</summary>
        public double Gamma, Emax;

        /// <summary>BIS points that the drugs do not explain, lasting or not.</summary>
        public double Offset => Filter.Estimate[EstimatorPlan.Offset] + Filter.Estimate[EstimatorPlan.Swing];

        /// <summary>Follows the drug models through one second.</summary>
        public void Advance()
        {
            Propofol.Advance();
            Remifentanil.Advance();
            _seconds++;
        }

        /// <summary>Takes a reading that stands for this many seconds.</summary>
        public void Observe(double bis, int seconds)
        {
            _latestBis = bis;
            _unlearntSeconds += seconds;
            if (_unlearntSeconds >= _plan.PeriodSeconds)
            {
                Learn();
            }
        }

        /// <summary>Brings the estimates up to the latest reading.</summary>
        public void Learn()
        {
            if (_unlearntSeconds > 0)
            {
                Filter.AdvanceTo(_seconds);
                Filter.Update(Gradient, _latestBis - ExpectedReading(), _unlearntSeconds);
                _unlearntSeconds = 0;
                TakeEstimates();
            }
        }

        /// <summary>The potency that this patient needs for a BIS, by the Ce50s that were first assumed.</summary>
        public double PotencyFor(double bis)
        {
            double swing = Filter.Estimate[EstimatorPlan.Swing];
            double answered = swing * (swing < 0 ? _tuning.FallShare : _tuning.RiseShare);
            return LearntPotencyFor(bis - answered) / Gain(Propofol.StartC50, Remifentanil.StartC50);
        }

        /// <summary>The potency at which the learnt curve, with the lasting offset, gives a BIS.</summary>
        public double LearntPotencyFor(double bis) => HillCurve.Potency(
            Real.Clamp(_plan.E0 + Filter.Estimate[EstimatorPlan.Offset] - bis, CurveMargin, Emax - CurveMargin),
            Emax,
            Gamma);

        /// <summary>The learnt potency a little way ahead, over that of the nominal models with these Ce50s.</summary>
        public double Gain(double propofolC50, double remifentanilC50)
        {
            double ahead = _tuning.LookAheadSeconds;
            return (Propofol.PotencyAhead(ahead) + Remifentanil.PotencyAhead(ahead) + TracePotency)
                / (Propofol.NominalLevelAhead(ahead) / propofolC50
                    + Remifentanil.NominalLevelAhead(ahead) / remifentanilC50 + TracePotency);
        }

        /// <summary>What the monitor should show now. It also sets <see cref="Gradient"/>.</summary>
        public double ExpectedReading()
        {
            Propofol.LookBack();
            Remifentanil.LookBack();
            double potency = Propofol.DelayedPotency + Remifentanil.DelayedPotency + PlanCodec.Small;
            double exponent = Gamma * Real.Log(potency);
            double depth = 1 / (1 + Real.Exp(-exponent));

            // d(depth)/d(exponent) = depth·(1 − depth).
            double perExponent = -Emax * depth * (1 - depth);
            double perPotency = perExponent * Gamma / potency;
            double[] gradient = Gradient;
            gradient[EstimatorPlan.PropofolPotency] = perPotency * Propofol.DelayedPotency;
            gradient[EstimatorPlan.RemifentanilPotency] = perPotency * Remifentanil.DelayedPotency;
            gradient[EstimatorPlan.PropofolSpeed] = perPotency * Propofol.DelayedSlope;
            gradient[EstimatorPlan.RemifentanilSpeed] = perPotency * Remifentanil.DelayedSlope;
            gradient[EstimatorPlan.Slope] = perExponent * exponent;
            gradient[EstimatorPlan.Floor] = depth;
            return _plan.E0 - Emax * depth + Offset;
        }

        /// <summary>The share of the needed potency to ask for at this time of the case.</summary>
        public double OpeningShare()
        {
            double[] shares = _tuning.OpeningShare, lengths = _tuning.OpeningSeconds;
            double seconds = _seconds;
            for (int leg = 0; leg < EstimatorPlan.OpeningLegs; leg++)
            {
                if (seconds < lengths[leg])
                {
                    double next = leg + 1 < EstimatorPlan.OpeningLegs ? shares[leg + 1] : 1;
                    return shares[leg] + (next - shares[leg]) * seconds / lengths[leg];
                }

                seconds -= lengths[leg];
            }

            return 1;
        }

        public void Serialize(StateCodec codec)
        {
            _seconds = codec.Whole(_seconds);
            _unlearntSeconds = codec.Whole(_unlearntSeconds);
            _latestBis = codec.Number(_latestBis);
            Filter.Serialize(codec);
            Propofol.Serialize(codec);
            Remifentanil.Serialize(codec);
            TakeEstimates();
        }

        private void TakeEstimates()
        {
            double[] estimate = Filter.Estimate;
            Propofol.Learn(estimate[EstimatorPlan.PropofolPotency], estimate[EstimatorPlan.PropofolSpeed]);
            Remifentanil.Learn(estimate[EstimatorPlan.RemifentanilPotency], estimate[EstimatorPlan.RemifentanilSpeed]);
            Gamma = _plan.Gamma * Real.Exp(estimate[EstimatorPlan.Slope]);
            Emax = _plan.Emax - estimate[EstimatorPlan.Floor];
        }
    }
}
