namespace NanoTiva.Plans
{
    /// <summary>
    /// All that was precomputed for one patient, with the drugs, syringes and limits that it was made for.
    /// <c>nanotiva plan</c> writes one.
    /// </summary>
    public sealed class Plan
    {
        internal const double MinTargetBis = 30;
        internal const double MaxTargetBis = 80;
        internal const int MinHorizon = 2;
        internal const int MaxHorizon = 40;
        internal const int MaxPeriodSeconds = 10;

        internal readonly DrugPlan Propofol = new();
        internal readonly DrugPlan Remifentanil = new();
        internal readonly PidPlan Pid = new();
        internal readonly OffsetCost CustomCost = new();
        internal EstimatorPlan Estimator = new();

        internal uint Checksum;
        internal Sex Sex;
        internal double AgeYears, HeightCm, WeightKg;
        internal MonitorProtocol Monitor;
        internal bool AcceptSimulatorSensor;

        // The nominal Hill curve. Each drug's Ce50 is in its own part.
        internal double Gamma, E0, Emax;

        internal PreferenceKind Preference;
        internal double Ratio, RemifentanilCe, RemifentanilFloorCe;
        internal int Horizon;

        /// <summary>Multiplies the <see cref="OffsetCost"/>.</summary>
        internal double PreferenceWeight;

        internal Plan()
        {
        }

        /// <summary>The control law.</summary>
        public ControllerKind Controller { get; internal set; }

        /// <summary>The time between control steps.</summary>
        public int PeriodSeconds { get; internal set; }

        /// <summary>The BIS to hold until the operator asks for another.</summary>
        public double TargetBis { get; internal set; }

        /// <summary>A ratio of 0 rules remifentanil out, even where propofol is at its ceiling.</summary>
        internal bool IsPropofolAlone => Preference == PreferenceKind.Ratio && Ratio == 0;

        /// <summary>Reads a plan, checking its checksum and the range of every field.</summary>
        /// <param name="bytes">The whole of a plan file.</param>
        /// <exception cref="PlanException">The bytes are not a whole, intact plan.</exception>
        public static Plan FromBytes(byte[] bytes) => PlanReader.Read(bytes);

        internal void Serialize(PlanCodec codec)
        {
            Controller = (ControllerKind)codec.Whole((int)Controller, 0, (int)ControllerKind.External);
            Sex = codec.Whole((int)Sex, (int)Sex.Female, (int)Sex.Male) == (int)Sex.Male ? Sex.Male : Sex.Female;
            AgeYears = codec.Positive(AgeYears);
            HeightCm = codec.Positive(HeightCm);
            WeightKg = codec.Positive(WeightKg);
            Monitor = (MonitorProtocol)codec.Whole((int)Monitor, 0, (int)MonitorProtocol.Ascii);
            AcceptSimulatorSensor = codec.Whole(AcceptSimulatorSensor ? 1 : 0, 0, 1) == 1;
            PeriodSeconds = codec.Whole(PeriodSeconds, 1, MaxPeriodSeconds);
            Horizon = codec.Whole(Horizon, MinHorizon, MaxHorizon);
            TargetBis = codec.Number(TargetBis, MinTargetBis, MaxTargetBis);
            Gamma = codec.Number(Gamma, 0.5, 10);
            E0 = codec.Number(E0, 85, 100);
            Emax = codec.Number(Emax, 85, 200);
            Preference = (PreferenceKind)codec.Whole((int)Preference, 0, (int)PreferenceKind.Custom);
            Ratio = codec.NonNegative(Ratio);
            RemifentanilCe = codec.NonNegative(RemifentanilCe);
            RemifentanilFloorCe = codec.Format == 1 ? 0 : codec.NonNegative(RemifentanilFloorCe);
            Propofol.Serialize(codec);
            Remifentanil.Serialize(codec);
            if (codec.Format < 3)
            {
                EarlierPlans.ReadEstimator(codec, this);
                PreferenceWeight = MpcDefaults.PreferenceWeight(Controller);
            }
            else
            {
                SerializeSteadyStateChoice(codec);
            }

            if (ControllerKinds.IsPid(Controller) && 1 < codec.Format)
            {
                Pid.Serialize(codec);
            }

            if (ControllerKinds.IsMpc(Controller))
            {
                SerializeQp(codec);
            }
        }

        private void SerializeSteadyStateChoice(PlanCodec codec)
        {
            PreferenceWeight = codec.NonNegative(PreferenceWeight);
            if (Preference == PreferenceKind.Custom)
            {
                CustomCost.Serialize(codec);
            }

            if (ControllerKinds.Learns(Controller))
            {
                Estimator.Serialize(codec);
            }
        }

        private void SerializeQp(PlanCodec codec)
        {
            bool earlier = codec.Format < 3;
            if (earlier)
            {
                // An entry of the inverse Hessian, which now follows from V_d.
                codec.Signed(0);
            }

            Propofol.Tracking.Serialize(codec, Horizon);
            Remifentanil.Tracking.Serialize(codec, Horizon);
            if (earlier)
            {
                EarlierPlans.Complete(this);
            }
        }
    }
}
