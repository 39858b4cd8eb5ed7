namespace NanoTiva.Plans
{
    /// <summary>
    /// The MPC's default settings that a plan of an earlier format lacks. They are in the core, and not with the rest
    /// of the tunings, so that a board can complete such a plan too. <c>tools/Tune</c> finds the tuned ones.
    /// </summary>
    internal static class MpcDefaults
    {
        // The drugs' labels halve their speeds for the elderly.
        private const double ElderlyYears = 65;

        /// <summary>The paper's weight is too weak to move the steady state far within an operation.</summary>
        public static double PreferenceWeight(ControllerKind kind) => kind switch
        {
            ControllerKind.Paper => 10,
            ControllerKind.Benchmark => 8740,
            _ => 1e6,
        };

        /// <summary>The label's 40 mg in 10 s, and less in proportion for a patient under 60 kg.</summary>
        public static double LabelledPropofolMgPerSecond(double ageYears, double weightKg) =>
            (ageYears < ElderlyYears ? 4 : 2) * (weightKg < 60 ? weightKg / 60 : 1);

        /// <summary>The label's 2 µg/kg in a minute.</summary>
        public static double LabelledRemifentanilUgPerSecond(double ageYears, double weightKg) =>
            (ageYears < ElderlyYears ? 2 : 1) * weightKg / 60;

        public static EstimatorPlan Estimator(ControllerKind kind) =>
            kind == ControllerKind.Benchmark ? BenchmarkEstimator() : ClinicalEstimator();

        private static EstimatorPlan ClinicalEstimator() => new()
        {
            Risk = 0.05,
            DelaySeconds = 30,
            MedianC50 = 3.37,
            C50Spread = 0.326,
            C50FallPerYear = 0.00635,
            SlowestKe0 = 0.769,
            FastestKe0 = 5.11,
            FlattestGamma = 1.23,
            SteepestGamma = 4.22,
            AwakeBis = 95,
            FloorBis = 20.2,
            ReadingVariance = 5.98,
            TransientVariance = 4.93,
            TransientSeconds = 416,
            FirstNoiseVariance = 20.9,
            LeastNoiseVariance = 0.6,
            OffsetDrift = 0.00987,
            RiseShare = 0.281,
            LeadShare = 0.444,
            FirstDepthBis = 7.41,
            FirstDepthSeconds = 242,
            DeadBand = 0.1,
        };

        private static EstimatorPlan BenchmarkEstimator() => new()
        {
            Risk = 1,
            MedianC50 = 2.67,
            C50Spread = 0.538,
            SlowestKe0 = 0.52,
            FastestKe0 = 5.41,
            FlattestGamma = 0.932,
            SteepestGamma = 2.37,
            AwakeBis = 97.4,
            ReadingVariance = 2.65,
            TransientVariance = 10.6,
            TransientSeconds = 435,
            FirstNoiseVariance = 3.09,
            LeastNoiseVariance = 0.3,
            OffsetDrift = 0.545,
            RiseShare = 0.562,
            LeadShare = 0.691,
            FirstDepthBis = 0.985,
            FirstDepthSeconds = 320,
        };
    }
}
