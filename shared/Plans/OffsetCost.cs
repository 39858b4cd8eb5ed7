using NanoTiva.Numerics;

namespace NanoTiva.Plans
{
    /// <summary>
    /// The paper's V_d before its weight: v_aᵀ·Q·v_a + l·v_a, where v_a holds the steady inputs of propofol and
    /// remifentanil. Every preference is one choice of Q and l.
    /// </summary>
    internal sealed class OffsetCost
    {
        /// <summary>The entries of the symmetric matrix Q.</summary>
        public double PropofolSquared, Cross, RemifentanilSquared;

        /// <summary>The entries of l.</summary>
        public double PropofolLinear, RemifentanilLinear;

        public static OffsetCost Of(Plan plan) => plan.Preference switch
        {
            PreferenceKind.Ratio => ForRatio(plan.Ratio),
            PreferenceKind.Remifentanil => ForRemifentanilInput(plan.RemifentanilCe / plan.Remifentanil.SteadyGain),
            PreferenceKind.Cost => ForPrices(plan.Propofol, plan.Remifentanil),
            _ => plan.CustomCost,
        };

        public void Serialize(PlanCodec codec)
        {
            PropofolSquared = codec.NonNegative(PropofolSquared);
            Cross = codec.Signed(Cross);
            RemifentanilSquared = codec.NonNegative(RemifentanilSquared);
            PropofolLinear = codec.Signed(PropofolLinear);
            RemifentanilLinear = codec.Signed(RemifentanilLinear);
        }

        // For a ratio of 2 this is the paper's (v_a1 − v_a2/2)². The scale gives every other ratio the same curvature.
        private static OffsetCost ForRatio(double ratio)
        {
            double scale = 1.25 / (1 + ratio * ratio);
            return new()
            {
                PropofolSquared = scale * ratio * ratio,
                Cross = -scale * ratio,
                RemifentanilSquared = scale,
            };
        }

        // (v_a2 − input)², without its constant term.
        private static OffsetCost ForRemifentanilInput(double input) =>
            new() { RemifentanilSquared = 1, RemifentanilLinear = -2 * input };

        // The prices count as shares of their sum, so that the weight means the same in any currency.
        private static OffsetCost ForPrices(DrugPlan propofol, DrugPlan remifentanil)
        {
            double sum = Real.Max(propofol.Price + remifentanil.Price, PlanCodec.Small);
            return new()
            {
                PropofolLinear = Spending(propofol) / sum,
                RemifentanilLinear = Spending(remifentanil) / sum,
            };
        }

        // Drug that fills the tissues comes back, so in the long run an input costs only the share that is cleared.
        private static double Spending(DrugPlan drug) => drug.Price * drug.EliminationLitresPerSecond * drug.SteadyGain;
    }
}
