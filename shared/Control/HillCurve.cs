using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>The inverse of BIS = E0 − Emax·U^γ / (1 + U^γ).</summary>
    internal static class HillCurve
    {
        /// <summary>The potency U that lowers BIS by a depth between 0 and Emax.</summary>
        public static double Potency(double depth, double emax, double gamma) =>
            Real.Exp(Real.Log(depth / (emax - depth)) / gamma);

        /// <summary>The potency at which the nominal patient has a target BIS.</summary>
        public static double NominalPotency(Plan plan, double targetBis) =>
            Potency(plan.E0 - targetBis, plan.Emax, plan.Gamma);
    }
}
