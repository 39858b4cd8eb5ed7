using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>
    /// Chooses, among the equilibria that give a potency, the one that the clinician prefers. Ceilings come first,
    /// then the potency, then the preference.
    /// </summary>
    internal sealed class DrugMix
    {
        // Aiming a little under a ceiling keeps the supervisor's own limit from cutting in and out.
        private const double CeilingShare = 0.97;
        private const double NoCeiling = 1e6;

        // Noise moves the chosen level by less than this factor.
        private const double ClearExcess = 1.05;

        private readonly Plan _plan;

        public DrugMix(Plan plan)
        {
            _plan = plan;
        }

        /// <summary>The chosen effect-site concentrations.</summary>
        public double PropofolCe, RemifentanilCe;

        /// <summary>Whether the ceilings keep the potency out of reach.</summary>
        public bool Limited;

        /// <param name="potency">Ce_p/Ce50_p + Ce_r/Ce50_r under the nominal model.</param>
        /// <param name="propofolCompensation">m, so that a steady input v holds the level SteadyGain·(v − m).</param>
        /// <param name="remifentanilCompensation">The same for remifentanil.</param>
        public void Choose(double potency, double propofolCompensation, double remifentanilCompensation)
        {
            DrugPlan propofol = _plan.Propofol, remifentanil = _plan.Remifentanil;
            double mostPropofol = Highest(propofol) / propofol.C50;
            double mostRemifentanil = Highest(remifentanil) / remifentanil.C50;
            double wanted = PreferredRemifentanil(potency, propofolCompensation, remifentanilCompensation);
            double share = Real.Min(Real.Clamp(wanted, potency - mostPropofol, potency), mostRemifentanil);
            RemifentanilCe = Real.Max(0, share) * remifentanil.C50;
            PropofolCe = Real.Min(potency - Real.Max(0, share), mostPropofol) * propofol.C50;
            Limited = mostPropofol + mostRemifentanil < potency;
        }

        /// <summary>
        /// Propofol cannot be taken back, and leaves the effect site slowly. While there is clearly too much of it,
        /// remifentanil gives way by the same potency, unless the clinician has asked for its level.
        /// </summary>
        public void AllowFor(double presentPropofolCe)
        {
            double excess = (presentPropofolCe - ClearExcess * PropofolCe) / _plan.Propofol.C50;
            double floor = _plan.Preference == PreferenceKind.Ratio ? 0 : _plan.RemifentanilCe;
            if (0 < excess && floor < RemifentanilCe)
            {
                RemifentanilCe = Real.Max(floor, RemifentanilCe - excess * _plan.Remifentanil.C50);
            }
        }

        private static double Highest(DrugPlan drug) => drug.CeilingCe == 0 ? NoCeiling : CeilingShare * drug.CeilingCe;

        // Remifentanil's part of the potency.
        private double PreferredRemifentanil(
            double potency, double propofolCompensation, double remifentanilCompensation)
        {
            DrugPlan propofol = _plan.Propofol, remifentanil = _plan.Remifentanil;
            if (_plan.Preference == PreferenceKind.Ratio)
            {
                double p = propofol.SteadyGain / propofol.C50, r = remifentanil.SteadyGain / remifentanil.C50;
                double propofolInput =
                    (potency + p * propofolCompensation + r * remifentanilCompensation) / (p + _plan.Ratio * r);
                return r * (_plan.Ratio * propofolInput - remifentanilCompensation);
            }

            // Cost is linear along the line of equal potency, so the least lies at one end. Drug that fills the
            // tissues comes back, so in the long run a level costs only what is cleared.
            return _plan.Preference == PreferenceKind.Cost && CostOfPotency(remifentanil) < CostOfPotency(propofol)
                ? potency
                : _plan.RemifentanilCe / remifentanil.C50;
        }

        private static double CostOfPotency(DrugPlan drug) => drug.Price * drug.EliminationLitresPerSecond * drug.C50;
    }
}
