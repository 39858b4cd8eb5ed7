namespace NanoTiva.Plans
{
    /// <summary>
    /// One drug's share of the condensed QP. With v_k = K(x_k − x_a) + v_a + c_k the variables are c_0 … c_(N−1) and
    /// v_a, and the cost is MoveWeight·Σc² + e₀ᵀPe₀ + the offset cost, where e₀ = x₀ − x_a. The constraints bound v_a
    /// and every v_k: the steps before N are the horizon, and those from N on, where c is zero, are the terminal set.
    /// </summary>
    internal sealed class TrackingPlan
    {
        /// <summary>The two entries of K.</summary>
        public double PlasmaGain, EffectGain;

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
            if (codec.Format == 1)
            {
                ReadGainsOfFormat1(codec, horizon);
            }
            else
            {
                PlasmaGain = codec.Signed(PlasmaGain);
                EffectGain = codec.Signed(EffectGain);
            }

            MoveWeight = codec.Positive(MoveWeight);
            PlasmaPull = codec.Signed(PlasmaPull);
            EffectPull = codec.Signed(EffectPull);
            SteadyCompliance = codec.NonNegative(SteadyCompliance);
            MinInput = codec.NonNegative(MinInput);
            MinSteadyInput = codec.Number(MinSteadyInput, MinInput, PlanCodec.Large);
            MaxSteadyInput = codec.Number(MaxSteadyInput, MinSteadyInput, PlanCodec.Large);
            MaxInput = codec.Number(MaxInput, MaxSteadyInput, PlanCodec.Large);
        }

        // It lists the terminal set's steps, KΦᵏ for each row, and the impulse response. All of that follows from K.
        private void ReadGainsOfFormat1(PlanCodec codec, int horizon)
        {
            int rows = codec.Whole(0, horizon, byte.MaxValue), lastStep = horizon - 1;
            for (int i = horizon; i < rows; i++)
            {
                lastStep = codec.Whole(0, lastStep + 1, byte.MaxValue);
            }

            PlasmaGain = codec.Numbers(null, rows)[0];
            EffectGain = codec.Numbers(null, rows)[0];
            codec.Numbers(null, lastStep + 1);
        }
    }
}
