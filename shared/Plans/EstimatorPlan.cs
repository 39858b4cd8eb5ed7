namespace NanoTiva.Plans
{
    /// <summary>The tuning of the filter that learns the patient's response, and of how its result is used.</summary>
    internal sealed class EstimatorPlan
    {
        // What is learnt. The first five are logarithms of a ratio to the nominal value. The rest are in BIS points:
        // the rise of the curve's floor, a lasting offset, and a swing that dies away.
        public const int PropofolPotency = 0;
        public const int RemifentanilPotency = 1;
        public const int PropofolSpeed = 2;
        public const int RemifentanilSpeed = 3;
        public const int Slope = 4;
        public const int Floor = 5;
        public const int Offset = 6;
        public const int Swing = 7;
        public const int Parameters = 8;

        public const int MaxDelaySeconds = 60;
        public const int OpeningLegs = 4;

        /// <summary>Each estimate before the first reading, and its variance.</summary>
        public readonly double[] Start = new double[Parameters], PriorVariance = new double[Parameters];

        /// <summary>Variance added each second. The offset's entry applies after <see cref="EarlySeconds"/>.</summary>
        public readonly double[] Drift = new double[Parameters];

        /// <summary>The offset's drift in induction, when the reading says most about the response.</summary>
        public double EarlyOffsetDrift;

        public double EarlySeconds;

        /// <summary>Of one reading a second.</summary>
        public double ReadingVariance;

        /// <summary>How far the monitor is taken to lag.</summary>
        public int DelaySeconds;

        /// <summary>How far ahead learnt and nominal potency are compared.</summary>
        public double LookAheadSeconds;

        /// <summary>
        /// The share of the needed potency that is asked for at the start of each leg of the induction, and the leg's
        /// length. The share runs in straight lines, and ends at 1.
        /// </summary>
        public readonly double[] OpeningShare = { 1, 1, 1, 1 }, OpeningSeconds = { 1, 1, 1, 1 };

        /// <summary>The time constant of a swing's decay, and the share of it that the dose answers.</summary>
        public double SwingSeconds = 1, RiseShare, FallShare;

        /// <summary>The time constant with which remifentanil follows its preferred level.</summary>
        public double RemifentanilLagSeconds;

        /// <summary>The share of an excess of propofol by which remifentanil gives way.</summary>
        public double GiveWayShare = 1;

        /// <summary>A pump keeps its rate while the new one differs by less than this share of it.</summary>
        public double KeptRateShare;

        public void Serialize(PlanCodec codec)
        {
            // Format 1 learns neither floor nor swing and starts from the nominal patient, as the defaults here do.
            for (int i = 0; i < Parameters; i++)
            {
                if (1 < codec.Format || (i != Floor && i != Swing))
                {
                    PriorVariance[i] = codec.NonNegative(PriorVariance[i]);
                    Drift[i] = codec.NonNegative(Drift[i]);
                }
            }

            EarlyOffsetDrift = codec.NonNegative(EarlyOffsetDrift);
            EarlySeconds = codec.NonNegative(EarlySeconds);
            ReadingVariance = codec.Positive(ReadingVariance);
            DelaySeconds = codec.Whole(DelaySeconds, 0, MaxDelaySeconds);
            LookAheadSeconds = codec.Number(LookAheadSeconds, 0, 3600);
            for (int i = 0; i < (codec.Format == 1 ? 1 : OpeningLegs); i++)
            {
                OpeningShare[i] = codec.Number(OpeningShare[i], 0, 2);
                OpeningSeconds[i] = codec.Positive(OpeningSeconds[i]);
            }

            if (codec.Format == 1)
            {
                return;
            }

            for (int i = 0; i < Offset; i++)
            {
                Start[i] = codec.Number(Start[i], -Limit(i), Limit(i));
            }

            SwingSeconds = codec.Number(SwingSeconds, 1, 3600);
            RiseShare = codec.Number(RiseShare, 0, 2);
            FallShare = codec.Number(FallShare, 0, 2);
            RemifentanilLagSeconds = codec.Number(RemifentanilLagSeconds, 0, 3600);
            GiveWayShare = codec.Number(GiveWayShare, 0, 1);
            KeptRateShare = codec.Number(KeptRateShare, 0, 0.5);
        }

        /// <summary>How far an estimate may move, so that nonsense readings leave a state that recovers.</summary>
        public static double Limit(int parameter) =>
            parameter < Slope ? 2.5 : parameter == Slope ? 1.2 : parameter == Floor ? 25 : 100;
    }
}
