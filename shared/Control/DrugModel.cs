using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Control
{
    /// <summary>One drug's nominal concentrations, driven by what was really delivered.</summary>
    internal sealed class DrugModel
    {
        // Far below any effect. Without a floor a washed-out drug decays into subnormal numbers, which are slow.
        private const double Negligible = 1e-30;

        public readonly DrugPlan Plan;

        public DrugModel(DrugPlan plan)
        {
            Plan = plan;
        }

        public double Plasma, FastTissue, SlowTissue, Effect;

        /// <summary>All that the model has been given, in mg or µg.</summary>
        public double Given;

        /// <summary>
        /// The paper's m = D·xˢ, never positive: the input that cancels the flow back from the tissues.
        /// </summary>
        public double Compensation => Plan.FastCompensation * FastTissue + Plan.SlowCompensation * SlowTissue;

        /// <summary>One second, with this amount given evenly. A negative amount takes back an overcount.</summary>
        public void Advance(double amount)
        {
            // The effect site does not feed back, so the first three rows have no term for it.
            double[] t = Plan.Transition;
            double plasma = Plasma, fast = FastTissue, slow = SlowTissue;
            double effect = t[15] * plasma + t[16] * fast + t[17] * slow + t[18] * Effect + t[19] * amount;
            double next = t[0] * plasma + t[1] * fast + t[2] * slow + t[4] * amount;
            FastTissue = t[5] * plasma + t[6] * fast + t[7] * slow + t[9] * amount;
            SlowTissue = t[10] * plasma + t[11] * fast + t[12] * slow + t[14] * amount;
            Plasma = next < Negligible ? 0 : next;
            Effect = effect < Negligible ? 0 : effect;
            Given += amount;
        }

        public void AddBolus(double amount)
        {
            Plasma += amount / Plan.CentralLitres;
            Given += amount;
        }

        /// <summary>Adds a multiple of an earlier dose, given what it has become by now, or takes one back.</summary>
        public void Add(DrugModel dose, double times)
        {
            Plasma = Real.Max(0, Plasma + times * dose.Plasma);
            FastTissue = Real.Max(0, FastTissue + times * dose.FastTissue);
            SlowTissue = Real.Max(0, SlowTissue + times * dose.SlowTissue);
            Effect = Real.Max(0, Effect + times * dose.Effect);
            Given += times * dose.Given;
        }

        public void Serialize(StateCodec codec)
        {
            Plasma = codec.Number(Plasma);
            FastTissue = codec.Number(FastTissue);
            SlowTissue = codec.Number(SlowTissue);
            Effect = codec.Number(Effect);
        }
    }
}
