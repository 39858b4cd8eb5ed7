namespace NanoTiva.Plans
{
    /// <summary>The tuning of the filter that learns the patient's response, and of how its result is used.</summary>
    internal sealed class EstimatorPlan
    {
        // What is learnt. All but the offset, which is in BIS points, are logarithms of a ratio to the nominal value.
        public const int PropofolPotency = 0;
        public const int RemifentanilPotency = 1;
        public const int PropofolSpeed = 2;
        public const int RemifentanilSpeed = 3;
        public const int Slope = 4;
        public const int Offset = 5;
        public const int Parameters = 6;

        public const int MaxDelaySeconds = 60;

        public double[] PriorVariance;

        /// <summary>Variance added each second. The offset's entry applies after <see cref="StiffSeconds"/>.</summary>
        public double[] Drift;

        /// <summary>
        /// The offset's drift in induction, when a high BIS says more of sensitivity than of surgery.
        /// </summary>
        public double StiffOffsetDrift;

        public double StiffSeconds;

        /// <summary>Of one reading a second.</summary>
        public double ReadingVariance;

        /// <summary>How far the monitor is taken to lag.</summary>
        public int DelaySeconds;

        /// <summary>How far ahead learnt and nominal potency are compared.</summary>
        public double LookAheadSeconds;

        /// <summary>The potency asked for starts at this share and reaches the whole after the ramp.</summary>
        public double StartShare, RampSeconds;

        public void Serialize(PlanCodec codec)
        {
            PriorVariance ??= new double[Parameters];
            Drift ??= new double[Parameters];
            for (int i = 0; i < Parameters; i++)
            {
                PriorVariance[i] = codec.NonNegative(PriorVariance[i]);
                Drift[i] = codec.NonNegative(Drift[i]);
            }

            StiffOffsetDrift = codec.NonNegative(StiffOffsetDrift);
            StiffSeconds = codec.NonNegative(StiffSeconds);
            ReadingVariance = codec.Positive(ReadingVariance);
            DelaySeconds = codec.Whole(DelaySeconds, 0, MaxDelaySeconds);
            LookAheadSeconds = codec.Number(LookAheadSeconds, 0, 600);
            StartShare = codec.Number(StartShare, 0, 2);
            RampSeconds = codec.Positive(RampSeconds);
        }
    }
}
