namespace NanoTiva.Host.Results;

/// <summary>Says why a metric has no value, in a few words that can stand in its place.</summary>
internal static class MissingValues
{
    /// <summary>The metrics that some kinds of case do not have at all. Reports list them all the same.</summary>
    public static IReadOnlyList<Metric> Optional { get; } =
    [
        Metric.StepRecovery, Metric.StepNadir, Metric.ReleaseRecovery, Metric.ReleasePeak,
        Metric.FallbackTime, Metric.AlarmTime, Metric.WorkMean, Metric.WorkMax, Metric.CappedSteps,
    ];

    /// <param name="seconds">The length of the case, from its induction.</param>
    public static string Why(this CaseMetrics metrics, Metric metric, int seconds)
    {
        bool Is(params Metric[] any) => any.Contains(metric);
        bool Beside(Metric other) => metric.Group == other.Group;

        bool dosed = metrics[Metric.Propofol.TotalDose] is not null;
        bool ofMaintenance = Beside(Metric.InRange) || Is(
            Metric.RemifentanilOff, Metric.Propofol.MaintenanceMovement, Metric.Remifentanil.MaintenanceMovement);
        return metric switch
        {
            _ when metric.IsOfPlant => "the plant gave none",
            _ when Is(Metric.WakeTime) && metrics[Metric.ValidSignal] is not 0 => "no waking was begun",
            _ when Is(Metric.TargetChange) && metrics[Metric.ValidSignal] is not 0 => "the target was not changed",
            _ when Beside(Metric.RemifentanilOff) && !dosed => "no doses were recorded",
            _ when ofMaintenance && seconds <= CaseMetrics.InductionSeconds => "the case ended before maintenance",
            _ when ofMaintenance && metrics[Metric.WakeTime] is not null && metrics[Metric.InRange] is null =>
                "no maintenance to score before waking",
            _ when Is(Metric.Propofol.PeakEffect, Metric.Remifentanil.PeakEffect) => "no concentrations were given",
            _ when Beside(Metric.RemifentanilOff) => "the case is too short",
            _ when Is(Metric.FallbackTime, Metric.AlarmTime) => "the controller was not seen",
            _ when Is(Metric.WorkMean, Metric.WorkMax, Metric.CappedSteps) => "no MPC solver seen",
            _ when Beside(Metric.WorkMean) => "does not apply to this controller",
            _ when Beside(Metric.StepRecovery) => WhyNoStep(metrics, metric),
            _ when dosed && metric.Key.Contains("_ce_", StringComparison.Ordinal) => "the file has no concentrations",
            _ when metrics[Metric.ValidSignal] is 0 => "no valid BIS",
            _ when Beside(Metric.InRange) =>
                metrics[Metric.InRange] is null ? "no valid BIS in maintenance" : "BIS was never in range",
            _ when Beside(Metric.Nadir) && metrics[Metric.InductionIae] is null => "no valid BIS in induction",
            _ when Is(Metric.TimeToTarget) => "not reached in induction",
            _ when Is(Metric.SleepTime) => "induction ended above the band",
            _ when Beside(Metric.Nadir) => "induction ended unsettled",
            _ when !dosed => "no doses were recorded",
            _ when metric.Group == ReplayScores.Estimator.Group => "no valid readings a minute apart",
            _ => "no valid BIS after the first dose",
        };
    }

    /// <summary>For a metric that no patient of a group has: the commonest reason.</summary>
    public static string Why(this StudyArm arm, Metric metric, StudyGroup group) => group.CasesOf(arm)
        .Select(each => each.Metrics?.Why(metric, arm.Bands!.Target[^1].Seconds)).OfType<string>()
        .DefaultIfEmpty("no patient could be run").CountBy(reason => reason).MaxBy(reason => reason.Value).Key;

    private static string WhyNoStep(CaseMetrics metrics, Metric metric)
    {
        bool during = metric == Metric.StepRecovery || metric == Metric.StepNadir;
        return !metrics.Measures.Any(measure => measure.Metric == metric) ? "no step stimulus"
            : metrics[during ? Metric.StepNadir : Metric.ReleasePeak] is null
                ? $"no valid BIS {(during ? "during" : "after")} it"
            : $"not back before the {(during ? "stimulus" : "case")} ended";
    }
}
