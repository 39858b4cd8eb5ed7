namespace NanoTiva.Plans
{
    /// <summary>The prior over patients, how readings are weighed, and how what is learnt becomes a dose.</summary>
    internal sealed class EstimatorPlan
    {
        public const int MaxDelaySeconds = 60;

        /// <summary>The accepted chance that a dose in induction takes the patient too deep.</summary>
        public double Risk;

        /// <summary>How far the monitor is taken to lag.</summary>
        public int DelaySeconds;

        /// <summary>
        /// Propofol's median Ce50 at 35 years, in µg/mL, and the standard deviation of its logarithm.
        /// </summary>
        public double MedianC50, C50Spread;

        /// <summary>How much the logarithm of the median Ce50 falls with each year of age.</summary>
        public double C50FallPerYear;

        /// <summary>The candidates' slowest and fastest ke0 for propofol, as multiples of the nominal one.</summary>
        public double SlowestKe0, FastestKe0;

        /// <summary>The candidates' least and greatest Hill slope.</summary>
        public double FlattestGamma, SteepestGamma;

        /// <summary>The candidates' BIS with no drug, and the BIS that no dose takes them below.</summary>
        public double AwakeBis, FloorBis;

        /// <summary>
        /// The variance of a reading every five seconds, and that of a passing disturbance. Both are multiples of
        /// the noise variance, which the estimator measures in each case.
        /// </summary>
        public double ReadingVariance, TransientVariance;

        /// <summary>
        /// The time constant with which a passing disturbance dies away, and with which noise is measured.
        /// </summary>
        public double TransientSeconds;

        /// <summary>
        /// The noise variance assumed before any reading, and the variance added to the measured one.
        /// </summary>
        public double FirstNoiseVariance, LeastNoiseVariance;

        /// <summary>The variance that the lasting offset gains each second.</summary>
        public double OffsetDrift;

        /// <summary>The share of a passing rise in BIS that the dose answers. A fall is answered in full.</summary>
        public double RiseShare;

        /// <summary>
        /// The share of <see cref="Control.ResponseEstimator.NominalLead"/> that the dose makes up for.
        /// </summary>
        public double LeadShare;

        /// <summary>
        /// How far below the target the law aims at first, and the time constant with which that fades.
        /// </summary>
        public double FirstDepthBis, FirstDepthSeconds;

        /// <summary>A pump keeps its rate while the new one differs by less than this share of it.</summary>
        public double DeadBand;

        public EstimatorPlan Copy() => (EstimatorPlan)MemberwiseClone();

        public void Serialize(PlanCodec codec)
        {
            Risk = codec.Number(Risk, 0, 1);
            DelaySeconds = codec.Whole(DelaySeconds, 0, MaxDelaySeconds);
            MedianC50 = codec.Number(MedianC50, 0.5, 20);
            C50Spread = codec.Number(C50Spread, 0, 1);
            C50FallPerYear = codec.Number(C50FallPerYear, 0, 0.02);
            SlowestKe0 = codec.Number(SlowestKe0, 0.05, 20);
            FastestKe0 = codec.Number(FastestKe0, 0.05, 20);
            FlattestGamma = codec.Number(FlattestGamma, 0.5, 10);
            SteepestGamma = codec.Number(SteepestGamma, 0.5, 10);
            AwakeBis = codec.Number(AwakeBis, 85, 100);
            FloorBis = codec.Number(FloorBis, 0, 25);
            ReadingVariance = codec.Number(ReadingVariance, 0.01, 1000);
            TransientVariance = codec.Number(TransientVariance, 0, 1000);
            TransientSeconds = codec.Number(TransientSeconds, 10, 3600);
            FirstNoiseVariance = codec.Number(FirstNoiseVariance, 0, 1000);
            LeastNoiseVariance = codec.Number(LeastNoiseVariance, 0.01, 1000);
            OffsetDrift = codec.Number(OffsetDrift, 0, 100);
            RiseShare = codec.Number(RiseShare, 0, 1);
            LeadShare = codec.Number(LeadShare, 0, 1);
            FirstDepthBis = codec.Number(FirstDepthBis, 0, 25);
            FirstDepthSeconds = codec.Number(FirstDepthSeconds, 1, 3600);
            DeadBand = codec.Number(DeadBand, 0, 0.5);
        }
    }
}
