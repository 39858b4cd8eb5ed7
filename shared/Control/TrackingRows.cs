using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Control
{
    /// <summary>One drug's constraint rows in the tracking QP, as <see cref="TrackingPlan"/> lays them out.</summary>
    internal sealed class TrackingRows
    {
        public readonly RowBlock Block;
        public readonly TrackingPlan Plan;
        public readonly double SteadyGain;

        public TrackingRows(DrugPlan drug, int horizon)
        {
            Plan = drug.Tracking;
            SteadyGain = drug.SteadyGain;
            int last = Plan.Steps.Length, rows = last + 1;
            Block = new RowBlock(
                Matrices.Triangle(rows), new double[rows], new double[rows], new double[rows], horizon + 1);
            for (int i = 0; i <= last; i++)
            {
                // A row's link is its coefficient for v_a, through which alone the two drugs meet.
                Block.Link[i] = i == last ? 1 : 1 - (Plan.PlasmaGain[i] + Plan.EffectGain[i]) * SteadyGain;
                Block.Lower[i] = i == last ? Plan.MinSteadyInput : Plan.MinInput;
                Block.Upper[i] = i == last ? Plan.MaxSteadyInput : Plan.MaxInput;
                for (int j = 0; j <= i; j++)
                {
                    double moves = i == last ? 0 : MoveProduct(Plan.Steps[i], Plan.Steps[j], horizon);
                    Block.Gram[i][j] =
                        moves / Plan.MoveWeight + Plan.SteadyCompliance * Block.Link[i] * Block.Link[j];
                }
            }
        }

        /// <summary>v₀ at the last optimum.</summary>
        public double FirstMove => Block.Values[0];

        /// <summary>v_a at the last optimum.</summary>
        public double SteadyInput => Block.Values[Block.Values.Length - 1];

        /// <summary>The highest level that a steady input can hold.</summary>
        public double HighestLevel => SteadyGain * Plan.MaxSteadyInput;

        /// <summary>The multiply-adds of <see cref="Pull"/> and <see cref="SetFree"/> together.</summary>
        public int SetUpWork => 2 * Plan.Steps.Length + 6;

        /// <summary>MᵀP·(x − M·reference): how hard the state pulls the steady input away from its reference.</summary>
        public double Pull(double plasma, double effect, double reference)
        {
            double level = SteadyGain * reference;
            return Plan.PlasmaPull * (plasma - level) + Plan.EffectPull * (effect - level);
        }

        /// <summary>The unconstrained optimum has c = 0, so its inputs are those of the LQR law around v_a.</summary>
        public void SetFree(double plasma, double effect, double steadyInput)
        {
            double[] free = Block.Free, plasmaGain = Plan.PlasmaGain, effectGain = Plan.EffectGain;
            double level = SteadyGain * steadyInput, plasmaError = plasma - level, effectError = effect - level;
            int last = plasmaGain.Length;
            for (int i = 0; i < last; i++)
            {
                free[i] = steadyInput + plasmaGain[i] * plasmaError + effectGain[i] * effectError;
            }

            free[last] = steadyInput;
        }

        // The dot product of two rows' coefficients for c. The later step comes first.
        private double MoveProduct(int later, int earlier, int horizon)
        {
            double[] impulse = Plan.Impulse;
            double sum = 0;
            for (int j = earlier < horizon ? earlier : horizon - 1; j >= 0; j--)
            {
                sum += impulse[later - j] * impulse[earlier - j];
            }

            return sum;
        }
    }
}
