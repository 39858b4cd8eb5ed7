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

        public double MinInput, MaxInput, MinSteadyInput, MaxSteadyInput;

        /// <summary>
        /// The <see cref="TerminalSet"/>. Besides the bounds on v_a, its facets are that the LQR law keeps to MinInput,
        /// or to MaxInput, in each of this many first steps.
        /// </summary>
        public int LowerFacets, UpperFacets;

        public void Serialize(PlanCodec codec, int horizon)
        {
            if (codec.Format == 1)
            {
                EarlierPlans.ReadGainsOfFormat1(codec, this, horizon);
            }
            else
            {
                PlasmaGain = codec.Signed(PlasmaGain);
                EffectGain = codec.Signed(EffectGain);
            }

            MoveWeight = codec.Positive(MoveWeight);
            PlasmaPull = codec.Signed(PlasmaPull);
            EffectPull = codec.Number(EffectPull, PlanCodec.Small - PlasmaPull, PlanCodec.Large);
            if (codec.Format < 3)
            {
                // An entry of the inverse Hessian, which now follows from V_d.
                codec.NonNegative(0);
            }

            MinInput = codec.NonNegative(MinInput);
            MinSteadyInput = codec.Number(MinSteadyInput, MinInput, PlanCodec.Large);
            MaxSteadyInput = codec.Number(MaxSteadyInput, MinSteadyInput, PlanCodec.Large);
            MaxInput = codec.Number(MaxInput, MaxSteadyInput, PlanCodec.Large);
            if (codec.Format >= 3)
            {
                LowerFacets = (int)codec.Number(LowerFacets, 2, TerminalSet.MostFacets);
                UpperFacets = (int)codec.Number(UpperFacets, 2, TerminalSet.MostFacets);
            }
        }
    }
}
