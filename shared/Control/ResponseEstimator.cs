using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// Learns from BIS, once a period, how likely each of the <see cref="Candidates"/> is to be this patient. Each
    /// candidate expects a reading of its own curve's BIS, plus a lasting offset and a transient of its own.
    /// </summary>
    internal sealed class ResponseEstimator
    {
        public readonly Candidates Candidates;
        public readonly EffectSites Sites;
        public readonly DisturbanceFilter Filter;

        /// <summary>For each candidate: its probability, and its two disturbances in BIS points.</summary>
        public readonly double[] Weights = new double[Candidates.Count];
        public readonly double[] Offsets = new double[Candidates.Count], Transients = new double[Candidates.Count];

        // The likelihood is Student's t, whose heavy tails let an artefact pass without ruling out the right candidate.
        // With five degrees of freedom its power is a cube.
        private const double DegreesOfFreedom = 5;

        // Under so wide a likelihood, a reading fits every candidate equally well.
        private const double EvenSpread = 1e15;

        // While there is nothing to learn from, the weights return to the prior with this time constant. A trace of the
        // prior is added at every update too, so that no candidate is ruled out for good.
        private const double MemorySeconds = 4 * 3600, LeastForgotten = 1e-6;

        private const double ComparedBis = 50;

        // A patient who stays too deep needs no drug at all. The sensitivity divides by the need, so it stops near 100.
        private const double LeastComparedPotency = 0.01;

        private readonly Plan _plan;
        private readonly DrugModel _propofol, _remifentanil;

        // Since the last update: the time, and the time for which there were readings.
        private int _seconds, _readSeconds;

        // The monitor smooths BIS over ten seconds or more, so the latest reading can stand for a whole period.
        private double _latestBis;

        // Zero until it is asked for after an update.
        private double _sensitivity;

        public ResponseEstimator(Plan plan, DrugModel propofol, DrugModel remifentanil)
        {
            _plan = plan;
            _propofol = propofol;
            _remifentanil = remifentanil;
            Candidates = new Candidates(plan);
            Sites = new EffectSites(plan);
            Filter = new DisturbanceFilter(plan.Estimator);
            Reweigh(0, 1);
        }

        /// <summary>The BIS points that the drugs do not explain, lasting or not.</summary>
        public double Offset;

        /// <summary>
        /// The part of an upward transient that has not passed, in BIS points. It grows with the time constant in which
        /// a transient should have died away, and falls as soon as the transient does.
        /// </summary>
        public double LastingRise;

        /// <summary>
        /// The potency that the nominal patient needs for BIS 50, over this one's need, transients aside.
        /// </summary>
        public double Sensitivity => _sensitivity != 0
            ? _sensitivity
            : _sensitivity = HillCurve.NominalPotency(_plan, ComparedBis)
                / Real.Max(PotencyFor(ComparedBis, 0, 0), LeastComparedPotency);

        /// <summary>Follows the drug models through one second.</summary>
        public void Advance()
        {
            Sites.Advance(_propofol.Plasma, _remifentanil.Effect);
            _seconds++;
        }

        /// <summary>Takes a reading that stands for this many seconds.</summary>
        public void Observe(double bis, int seconds)
        {
            _latestBis = bis;
            _readSeconds += seconds;
            if (_readSeconds >= _plan.PeriodSeconds)
            {
                Learn();
            }
        }

        /// <summary>Drops the readings that have not been learnt from, before a time in which none will be.</summary>
        public void Pause() => _readSeconds = 0;

        /// <summary>Brings the estimates up to the latest reading.</summary>
        public void Learn()
        {
            if (_readSeconds == 0)
            {
                return;
            }

            Filter.Update(_seconds, _readSeconds);
            double total = Weigh(_latestBis), unseenSeconds = Real.Max(0, _seconds - _readSeconds);
            double forgotten = Real.Max(unseenSeconds / (unseenSeconds + MemorySeconds), LeastForgotten);
            Reweigh(0 < total ? (1 - forgotten) / total : 0, 0 < total ? forgotten : 1);
            _sensitivity = _seconds = _readSeconds = 0;
        }

        /// <summary>The mean, over the candidates, of the potency that each needs for a BIS.</summary>
        /// <param name="bis">The BIS to give.</param>
        /// <param name="riseShare">The share of an upward transient that the potency is to make up for.</param>
        /// <param name="fallShare">The same for a downward one.</param>
        public double PotencyFor(double bis, double riseShare, double fallShare)
        {
            Candidates candidates = Candidates;
            double[] weights = Weights, offsets = Offsets, transients = Transients, half = candidates.HalfPotency;
            double mean = 0;
            for (int curve = 0, i = 0; curve < Candidates.Curves; curve++)
            {
                int slope = curve % Candidates.Slopes;
                for (int j = 0; j < Candidates.Sensitivities; j++, i++)
                {
                    double transient = transients[i];
                    double fromDrugs = bis - offsets[i] - transient * (transient < 0 ? fallShare : riseShare);
                    mean += weights[i] * half[j] * candidates.RelativePotencyFor(slope, fromDrugs);
                }
            }

            return mean;
        }

        /// <summary>
        /// The potency by which the nominal effect site, which the QP steers, is ahead of the candidates' on average.
        /// </summary>
        public double NominalLead()
        {
            double[] weights = Weights;
            double lead = _propofol.Effect;
            for (int site = 0, i = 0; site < EffectSites.Count; site++)
            {
                double weight = 0;
                for (int end = i + Candidates.Count / EffectSites.Count; i < end; i++)
                {
                    weight += weights[i];
                }

                lead -= weight * Sites.Levels[site];
            }

            return lead / _plan.Propofol.C50;
        }

        /// <summary>The mean of the candidates' BIS some time from now, with the effect sites as given.</summary>
        public double ExpectedBis(EffectSites sites, int aheadSeconds)
        {
            Candidates candidates = Candidates;
            double mean = candidates.FloorBis, kept = Filter.KeptAfter(aheadSeconds);
            for (int curve = 0, i = 0; curve < Candidates.Curves; curve++)
            {
                int slope = curve % Candidates.Slopes;
                double potency = sites.ShownPotency(curve / Candidates.Slopes);
                double power = Real.Exp(candidates.Gamma[slope] * Real.Log(potency));
                for (int j = 0; j < Candidates.Sensitivities; j++, i++)
                {
                    double half = candidates.HalfPower[slope][j];
                    mean += Weights[i] * (candidates.Range * half / (half + power) + Offsets[i] + kept * Transients[i]);
                }
            }

            return Real.Clamp(mean, 0, 100);
        }

        public void Serialize(StateCodec codec)
        {
            _seconds = codec.Whole(_seconds);
            _readSeconds = codec.Whole(_readSeconds);
            _latestBis = codec.Number(_latestBis);
            Offset = codec.Number(Offset);
            LastingRise = codec.Number(LastingRise);
            Filter.Serialize(codec);
            Sites.Serialize(codec);
            codec.Numbers(Weights);
            codec.Numbers(Offsets);
            codec.Numbers(Transients);
            _sensitivity = 0;
        }

        // Updates each candidate's disturbances, and multiplies its weight by the reading's likelihood. Gives the sum.
        private double Weigh(double bis)
        {
            Candidates candidates = Candidates;
            double[] weights = Weights, offsets = Offsets, transients = Transients;
            double kept = Filter.Kept, offsetGain = Filter.OffsetGain, transientGain = Filter.TransientGain;
            double aboveFloor = bis - candidates.FloorBis, range = candidates.Range;

            // No candidate can explain a reading at the foot of the curves, so the most sensitive would always win.
            double spread = aboveFloor < Candidates.Margin ? EvenSpread : DegreesOfFreedom * Filter.InnovationVariance;
            double total = 0, meanInnovation = 0, meanOffset = 0, meanTransient = 0, logPotency = 0;
            for (int curve = 0, i = 0; curve < Candidates.Curves; curve++)
            {
                int slope = curve % Candidates.Slopes;
                logPotency = slope == 0 ? Real.Log(Sites.ShownPotency(curve / Candidates.Slopes)) : logPotency;
                double power = Real.Exp(candidates.Gamma[slope] * logPotency);
                double[] halfPower = candidates.HalfPower[slope];
                for (int j = 0; j < Candidates.Sensitivities; j++, i++)
                {
                    double half = halfPower[j], offset = offsets[i], transient = kept * transients[i];
                    double weight = weights[i];
                    double innovation = aboveFloor - range * half / (half + power) - offset - transient;
                    double fit = spread / (spread + innovation * innovation);
                    meanInnovation += weight * innovation;
                    total += weights[i] = weight *= fit * fit * fit;
                    meanOffset += weight * (offsets[i] = offset + offsetGain * innovation);
                    meanTransient += weight * (transients[i] = transient + transientGain * innovation);
                }
            }

            Filter.MeasureNoise(meanInnovation, _readSeconds);
            Offset = 0 < total ? (meanOffset + meanTransient) / total : 0;
            double rise = 0 < total ? Real.Max(0, meanTransient / total) : 0;
            LastingRise = Real.Min(rise, Filter.RunningMean(LastingRise, rise, _readSeconds));
            return total;
        }

        private void Reweigh(double ownShare, double priorShare)
        {
            double[] weights = Weights;
            for (int curve = 0, i = 0; curve < Candidates.Curves; curve++)
            {
                double[] prior = Candidates.Prior[curve % Candidates.Slopes];
                for (int j = 0; j < Candidates.Sensitivities; j++, i++)
                {
                    weights[i] = ownShare * weights[i] + priorShare * prior[j];
                }
            }
        }
    }
}
