namespace NanoTiva.Plans
{
    /// <summary>
    /// One drug's share of the condensed QP. With v_k = K(x_k − x_a) + v_a + c_k the variables are c_0 … c_(N−1) and
    /// v_a, and the cost is MoveWeight·Σc² + e₀ᵀPe₀ + the offset cost, where e₀ = x₀ − x_a. Every constraint but the
    /// last is a bound on some v_k = KΦᵏe₀ + v_a + Σ Impulse[k − j]·c_j: the steps before N are the horizon, and
    /// those from N on, where c is zero, are the facets of the terminal set. The last row bounds v_a itself.
    /// </summary>
    internal sealed class TrackingPlan
    {
        public const int MaxRows = 128;
        public const int MaxStep = 255;

        /// <summary>The step k of each row, rising. The row for v_a has none.</summary>
        public int[] Steps;

        /// <summary>The two entries of KΦᵏ for each of those rows.</summary>
        public double[] PlasmaGain, EffectGain;

        /// <summary>1, KB, KΦB, KΦ²B, … up to the last step.</summary>
        public double[] Impulse;

        /// <summary>R + BᵀPB.</summary>
        public double MoveWeight;

        /// <summary>The two entries of MᵀP, where x_a = M·v_a: the pull of the state on the steady input.</summary>
        public double PlasmaPull, EffectPull;

        /// <summary>
        /// This drug's diagonal entry of S, the inverse of the Hessian's block for the steady inputs.
        /// </summary>
        public double SteadyCompliance;

        public double MinInput, MaxInput, MinSteadyInput, MaxSteadyInput;

        public void Serialize(PlanCodec codec, int horizon)
        {
            int rows = codec.Whole(Steps == null ? 0 : Steps.Length, horizon, MaxRows - 1);
            Steps ??= new int[rows];
            for (int i = 0; i < rows; i++)
            {
                Steps[i] = i < horizon ? i : codec.Whole(Steps[i], Steps[i - 1] + 1, MaxStep);
            }

            PlasmaGain = codec.Numbers(PlasmaGain, rows);
            EffectGain = codec.Numbers(EffectGain, rows);
            Impulse = codec.Numbers(Impulse, Steps[rows - 1] + 1);
            MoveWeight = codec.Positive(MoveWeight);
            PlasmaPull = codec.Signed(PlasmaPull);
            EffectPull = codec.Signed(EffectPull);
            SteadyCompliance = codec.NonNegative(SteadyCompliance);
            MinInput = codec.NonNegative(MinInput);
            MinSteadyInput = codec.Number(MinSteadyInput, MinInput, PlanCodec.Large);
            MaxSteadyInput = codec.Number(MaxSteadyInput, MinSteadyInput, PlanCodec.Large);
            MaxInput = codec.Number(MaxInput, MaxSteadyInput, PlanCodec.Large);
        }
    }
}
