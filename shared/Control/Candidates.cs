using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// A fixed grid of possible patients, with the prior probability of each. A candidate has one of the
    /// <see cref="EffectSites"/>, one Hill slope γ and one Ce50, and its BIS is
    /// FloorBis + <see cref="Range"/> / (1 + (U/U50)^γ), where U is the potency by the nominal Ce50s.
    /// </summary>
    /// <remarks>
    /// Candidates are numbered by effect site, then by slope, then by Ce50. Loops over them take one curve's
    /// <see cref="Sensitivities"/> at a time, so that a period needs only twelve powers, which are slow on nanoCLR.
    /// </remarks>
    internal sealed class Candidates
    {
        public const int Slopes = 3, Sensitivities = 7;
        public const int Curves = EffectSites.Count * Slopes, Count = Curves * Sensitivities;

        /// <summary>The Ce50s reach this many standard deviations either side of the median.</summary>
        public const double Reach = 2.8;

        /// <summary>A curve is inverted no closer than this to either of its ends, where it is flat.</summary>
        public const double Margin = 4;

        public readonly double FloorBis, Range;
        public readonly double[] Gamma = new double[Slopes];

        /// <summary>For each Ce50: U50, the potency of half the full effect.</summary>
        public readonly double[] HalfPotency = new double[Sensitivities];

        /// <summary>
        /// For each slope and Ce50: U50^γ, and the prior probability of each candidate that has them.
        /// </summary>
        public readonly double[][] HalfPower = Matrices.Zeros(Slopes, Sensitivities);
        public readonly double[][] Prior = Matrices.Zeros(Slopes, Sensitivities);

        // For each slope: U/U50 at each whole number of BIS points above the floor and the margin.
        private readonly double[][] _inverse;
        private readonly double _lastEntry;

        public Candidates(Plan plan)
        {
            EstimatorPlan prior = plan.Estimator;
            FloorBis = prior.FloorBis;
            Range = prior.AwakeBis - prior.FloorBis;
            _lastEntry = Range - 2 * Margin;
            _inverse = Matrices.Zeros(Slopes, (int)_lastEntry + 2);
            Gamma[0] = prior.FlattestGamma;
            Gamma[1] = Real.Sqrt(prior.FlattestGamma * prior.SteepestGamma);
            Gamma[2] = prior.SteepestGamma;

            double logMedian =
                Real.Log(prior.MedianC50 / plan.Propofol.C50) - prior.C50FallPerYear * (plan.AgeYears - 35);
            double total = 0;
            for (int i = 0; i < Sensitivities; i++)
            {
                total += Density(i);
            }

            for (int slope = 0; slope < Slopes; slope++)
            {
                for (int i = 0; i < Sensitivities; i++)
                {
                    double logHalf = logMedian + prior.C50Spread * Score(i);
                    HalfPotency[i] = Real.Exp(logHalf);
                    HalfPower[slope][i] = Real.Exp(Gamma[slope] * logHalf);
                    Prior[slope][i] = (slope == 1 ? 0.5 : 0.25) * Density(i) / total / EffectSites.Count;
                }

                for (int entry = 0; entry < _inverse[slope].Length; entry++)
                {
                    _inverse[slope][entry] = HillCurve.Potency(Range - Margin - entry, Range, Gamma[slope]);
                }
            }
        }

        /// <summary>
        /// U/U50 at which a curve of this slope gives a BIS. Past the awake margin it falls in a straight line to zero,
        /// so that a patient who stays too deep is in the end given nothing, whichever candidate is the likeliest.
        /// </summary>
        public double RelativePotencyFor(int slope, double bis)
        {
            double at = bis - FloorBis - Margin;

            // Written so that a NaN gives an index that is in range.
            at = at < 0 ? 0 : at;
            int entry = (int)(at < _lastEntry ? at : _lastEntry);
            double[] inverse = _inverse[slope];
            double below = inverse[entry], potency = below + (at - entry) * (inverse[entry + 1] - below);
            return potency < 0 ? 0 : potency;
        }

        private static double Score(int sensitivity) => Reach * (2.0 * sensitivity / (Sensitivities - 1) - 1);

        private static double Density(int sensitivity) => Real.Exp(-0.5 * Score(sensitivity) * Score(sensitivity));
    }
}
