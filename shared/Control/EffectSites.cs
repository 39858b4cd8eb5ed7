using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// Propofol's effect site under each ke0 that the candidates have, fed by the nominal plasma, and the potency that
    /// a lagging monitor shows for each.
    /// </summary>
    internal sealed class EffectSites
    {
        public const int Count = 4;

        /// <summary>
        /// The monitor's delay is modelled as this many first-order lags in a row. Real delays differ from patient to
        /// patient, and a spread of delays fits them better than any single one.
        /// </summary>
        public const int Lags = 3;

        public readonly double[] Ke0PerSecond = new double[Count];

        /// <summary>The present concentrations, in µg/mL.</summary>
        public readonly double[] Levels = new double[Count];

        /// <summary>The share of its distance that each lag covers in a second.</summary>
        public readonly double LagShare;

        private readonly double[] _shares = new double[Count], _lagged = new double[Count * Lags];
        private readonly double _propofolC50, _remifentanilC50;
        private double _lastPlasma;

        public EffectSites(Plan plan)
        {
            EstimatorPlan prior = plan.Estimator;
            _propofolC50 = plan.Propofol.C50;
            _remifentanilC50 = plan.Remifentanil.C50;
            LagShare = Lags / (double)(Lags + prior.DelaySeconds);
            double step = Real.Log(prior.FastestKe0 / prior.SlowestKe0) / (Count - 1);
            for (int site = 0; site < Count; site++)
            {
                double ke0 = Ke0PerSecond[site] = plan.Propofol.Ke0PerSecond * prior.SlowestKe0 * Real.Exp(site * step);
                _shares[site] = ke0 / (1 + 0.5 * ke0);
            }
        }

        /// <summary>The potency behind the present reading, with the nominal Ce50s.</summary>
        public double ShownPotency(int site) => _lagged[site * Lags + Lags - 1];

        /// <summary>Moves one second on, to these concentrations of the nominal models.</summary>
        public void Advance(double propofolPlasma, double remifentanilCe)
        {
            double[] levels = Levels, shares = _shares, lagged = _lagged;
            double plasma = 0.5 * (propofolPlasma + _lastPlasma), share = LagShare, c50 = _propofolC50;

            // The trace of drug keeps a washed-out site from decaying into subnormal numbers, which are slow.
            double opioid = remifentanilCe / _remifentanilC50 + PlanCodec.Small;
            plasma += PlanCodec.Small;
            for (int site = 0, at = 0; site < Count; site++, at += Lags)
            {
                double potency = (levels[site] += shares[site] * (plasma - levels[site])) / c50 + opioid;
                potency = lagged[at] += share * (potency - lagged[at]);
                potency = lagged[at + 1] += share * (potency - lagged[at + 1]);
                lagged[at + 2] += share * (potency - lagged[at + 2]);
            }

            _lastPlasma = propofolPlasma;
        }

        public void Serialize(StateCodec codec)
        {
            _lastPlasma = codec.Number(_lastPlasma);
            codec.Numbers(Levels);
            codec.Numbers(_lagged);
        }
    }
}
