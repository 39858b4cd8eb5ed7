using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// Chooses, among the equilibria that give a potency, the one that the clinician prefers. Ceilings come first,
    /// then remifentanil's floor, then the potency, then the preference.
    /// </summary>
    internal sealed class DrugMix
    {
        // Aiming a little under a ceiling keeps the supervisor's own limit from cutting in and out.
        private const double CeilingShare = 0.97;
        private const double NoCeiling = 1e6;

        // Noise moves the chosen level by less than this factor.
        private const double ClearExcess = 1.05;

        private readonly Plan _plan;
        private readonly double _propofolC50, _remifentanilC50, _mostPropofolCe, _mostRemifentanilCe;

        /// <summary>For potencies that are Ce_p/Ce50_p + Ce_r/Ce50_r with these Ce50s.</summary>
        public DrugMix(Plan plan, double propofolC50, double remifentanilC50)
        {
            _plan = plan;
            _propofolC50 = propofolC50;
            _remifentanilC50 = remifentanilC50;
            _mostPropofolCe = Highest(plan.Propofol);
            _mostRemifentanilCe = plan.IsPropofolAlone ? 0 : Highest(plan.Remifentanil);
        }

        /// <summary>The chosen effect-site concentrations.</summary>
        public double PropofolCe, RemifentanilCe;

        /// <summary>Whether the ceilings keep the potency out of reach.</summary>
        public bool Limited;

        /// <param name="potency">What the two must give together.</param>
        /// <param name="propofolCompensation">m, so that a steady input v holds the level SteadyGain·(v − m).</param>
        /// <param name="remifentanilCompensation">The same for remifentanil.</param>
        /// <param name="share">Scales the potency in induction. What it adds does not overrule the preference.</param>
        public void Choose(
            double potency, double propofolCompensation, double remifentanilCompensation, double share = 1)
        {
            double asked = share * potency;
            double wanted = PreferredRemifentanil(asked, propofolCompensation, remifentanilCompensation);
            double least = (Real.Min(asked, potency) - _mostPropofolCe / _propofolC50) * _remifentanilC50;
            Limited = _mostRemifentanilCe < least;
            wanted = Real.Max(Real.Clamp(wanted, least, asked * _remifentanilC50), _plan.RemifentanilFloorCe);
            Complete(asked, Real.Min(wanted, _mostRemifentanilCe));
        }

        /// <summary>Takes this level of remifentanil, and lets propofol make up the rest.</summary>
        public void Complete(double potency, double remifentanilCe)
        {
            RemifentanilCe = remifentanilCe;
            PropofolCe = Real.Clamp((potency - remifentanilCe / _remifentanilC50) * _propofolC50, 0, _mostPropofolCe);
        }

        /// <summary>
        /// Propofol cannot be taken back, and leaves the effect site slowly. While there is clearly too much of it,
        /// remifentanil may give way, though not below a level that the clinician has asked for.
        /// </summary>
        public void AllowFor(double presentPropofolCe)
        {
            double excess = (presentPropofolCe - ClearExcess * PropofolCe) / _propofolC50;
            double floor = Real.Max(
                _plan.RemifentanilFloorCe, _plan.Preference == PreferenceKind.Ratio ? 0 : _plan.RemifentanilCe);
            if (0 < excess && floor < RemifentanilCe)
            {
                RemifentanilCe =
                    Real.Max(floor, RemifentanilCe - _plan.Estimator.GiveWayShare * excess * _remifentanilC50);
            }
        }

        private static double Highest(DrugPlan drug) => drug.CeilingCe == 0 ? NoCeiling : CeilingShare * drug.CeilingCe;

        private double PreferredRemifentanil(
            double potency, double propofolCompensation, double remifentanilCompensation)
        {
            DrugPlan propofol = _plan.Propofol, remifentanil = _plan.Remifentanil;
            if (_plan.Preference == PreferenceKind.Ratio)
            {
                double gain = remifentanil.SteadyGain;
                double p = propofol.SteadyGain / _propofolC50, r = gain / _remifentanilC50;
                double propofolInput =
                    (potency + p * propofolCompensation + r * remifentanilCompensation) / (p + _plan.Ratio * r);
                return gain * (_plan.Ratio * propofolInput - remifentanilCompensation);
            }

            // Cost is linear along the line of equal potency, so the least lies at one end. Drug that fills the
            // tissues comes back, so in the long run a level costs only what is cleared.
            return _plan.Preference == PreferenceKind.Cost && CostOfPotency(remifentanil) < CostOfPotency(propofol)
                ? NoCeiling
                : _plan.RemifentanilCe;
        }

        private static double CostOfPotency(DrugPlan drug) => drug.Price * drug.EliminationLitresPerSecond * drug.C50;
    }
}
