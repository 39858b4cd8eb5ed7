namespace NanoTiva.Plans
{
    /// <summary>
    /// One drug's syringe, limits and nominal model. Propofol is in mg and µg/mL, remifentanil in µg and ng/mL.
    /// The state is (plasma, fast tissue, slow tissue, effect site).
    /// </summary>
    internal sealed class DrugPlan
    {
        public const int States = 4;

        /// <summary>A response row holds a weight for each state, then one for the rate.</summary>
        public const int RowLength = States + 1;

        public const int MaxPeakRows = 32;
        public const int MaxPumpAddress = 99;

        /// <summary>
        /// A pump is set to stop by itself when it has heard nothing for this long. Every margin for a pump that is out
        /// of reach is derived from this number.
        /// </summary>
        public const int PumpTimeOutSeconds = 5;

        /// <summary>How long a rate can outlast its period: one keep-alive interval, then the time-out.</summary>
        public const int OverrunSeconds = 1 + PumpTimeOutSeconds;

        private const double SecondsPerHour = 3600;

        public readonly TrackingPlan Tracking = new();

        public double AmountPerMl, SyringeMl, BoreMm;
        public int PumpAddress;
        public double MaxRatePerSecond;

        /// <summary>Zero when there is none.</summary>
        public double CeilingCe;

        public double Price;
        public double C50;

        public double CentralLitres, EliminationLitresPerSecond, Ke0PerSecond;

        /// <summary>The compensation gain D: the paper's m is D times the two tissue concentrations.</summary>
        public double FastCompensation, SlowCompensation;

        /// <summary>The exact step over one second, a response row for each state.</summary>
        public double[] Transition;

        /// <summary>
        /// Response rows for the effect site at a spread of later times, when the rate runs for a period and
        /// <see cref="OverrunSeconds"/> more and then stops.
        /// </summary>
        public double[] PeakRows;

        /// <summary>The paper's (I − Aᶠ)⁻¹B: the level at which a unit of input holds both fast compartments.</summary>
        public double SteadyGain => 1 / (EliminationLitresPerSecond - FastCompensation - SlowCompensation);

        public double ToMlPerHour(double amountPerSecond) => amountPerSecond * SecondsPerHour / AmountPerMl;

        /// <summary>The most of a rate that keeps the effect site's peak under a level, from this state.</summary>
        public double RateUnderPeak(double rate, double peakCe, double plasma, double fast, double slow, double effect)
        {
            double[] rows = PeakRows;
            for (int i = 0; i < rows.Length; i += RowLength)
            {
                double level = rows[i] * plasma + rows[i + 1] * fast + rows[i + 2] * slow + rows[i + 3] * effect;
                double room = peakCe - level, perRate = rows[i + 4];

                // Written so that a NaN gives nothing.
                if (!(0 < room))
                {
                    return 0;
                }

                if (room < rate * perRate)
                {
                    rate = room / perRate;
                }
            }

            return rate;
        }

        public void Serialize(PlanCodec codec)
        {
            AmountPerMl = codec.Positive(AmountPerMl);
            SyringeMl = codec.Positive(SyringeMl);
            BoreMm = codec.Number(BoreMm, 0.1, 50);
            PumpAddress = codec.Whole(PumpAddress, 0, MaxPumpAddress);
            MaxRatePerSecond = codec.Positive(MaxRatePerSecond);
            CeilingCe = codec.NonNegative(CeilingCe);
            Price = codec.NonNegative(Price);
            C50 = codec.Positive(C50);
            CentralLitres = codec.Positive(CentralLitres);
            EliminationLitresPerSecond = codec.Positive(EliminationLitresPerSecond);
            Ke0PerSecond = codec.Number(Ke0PerSecond, PlanCodec.Small, 1);
            FastCompensation = codec.Number(FastCompensation, -PlanCodec.Large, 0);
            SlowCompensation = codec.Number(SlowCompensation, -PlanCodec.Large, 0);
            Transition = codec.Numbers(Transition, States * RowLength);
            int peaks = codec.Whole(PeakRows == null ? 0 : PeakRows.Length / RowLength, 1, MaxPeakRows);
            PeakRows = codec.Numbers(PeakRows, peaks * RowLength);
        }
    }
}
