namespace NanoTiva.Plans
{
    /// <summary>
    /// One drug's fast compartments under the LQR law, seen through the law's deviation y_k = v_k − v_a. The closed
    /// loop Φ = A + BK has two states, so y_(k+2) = Trace·y_(k+1) − Determinant·y_k, by the Cayley-Hamilton theorem.
    /// </summary>
    internal sealed class LqrLoop
    {
        /// <summary>Of Φ.</summary>
        public readonly double Trace, Determinant;

        /// <summary>KΦ, which gives y₁ from the first error as K gives y₀.</summary>
        public readonly double NextPlasmaGain, NextEffectGain;

        /// <summary>Euler's model for one period is A = [1 − Drain, 0; Ke0, 1 − Ke0] and B = [Feed; 0].</summary>
        public readonly double Feed, Drain, Ke0;

        public LqrLoop(DrugPlan drug, int periodSeconds)
        {
            TrackingPlan law = drug.Tracking;
            Feed = periodSeconds / drug.CentralLitres;
            Drain = Feed / drug.SteadyGain;
            Ke0 = periodSeconds * drug.Ke0PerSecond;
            double plasmaKept = 1 - Drain + Feed * law.PlasmaGain, fromEffect = Feed * law.EffectGain;
            Trace = plasmaKept + 1 - Ke0;
            Determinant = plasmaKept * (1 - Ke0) - fromEffect * Ke0;
            NextPlasmaGain = law.PlasmaGain * plasmaKept + law.EffectGain * Ke0;
            NextEffectGain = law.PlasmaGain * fromEffect + law.EffectGain * (1 - Ke0);
        }

        /// <summary>Writes offset + y_k for the first steps, from y₀ and y₁.</summary>
        public void Fill(double[] values, int count, double offset, double y, double next)
        {
            double trace = Trace, determinant = Determinant;
            for (int k = 0; k < count; k++)
            {
                values[k] = offset + y;
                double after = trace * next - determinant * y;
                y = next;
                next = after;
            }
        }

        /// <summary>The sequence y_k that starts with these two values.</summary>
        public double[] Sequence(int count, double y, double next)
        {
            var values = new double[count];
            Fill(values, count, 0, y, next);
            return values;
        }
    }
}
