namespace NanoTiva.Host.Results;

/// <summary>A figure that leads a study's results: a metric's mean over the patients, or its 5th percentile.</summary>
internal sealed record Headline(Metric Metric, bool IsFifthPercentile = false)
{
    public string Label =>
        IsFifthPercentile ? $"{Metric.Label}, 5th percentile of patients, {Metric.Unit}" : Metric.LabelWithUnit;

    public double? Of(Spread? spread) => IsFifthPercentile ? spread?.P5 : spread?.Mean;

    /// <summary>With the standard deviation, where that means something.</summary>
    public string Show(Spread spread) => IsFifthPercentile || Metric.IsShareOfPatients || spread.Count < 2
        ? Metric.Show(Of(spread))
        : $"{Metric.Show(spread.Mean)} ± {Metric.Show(spread.Sd)}";
}

/// <summary>What the terminal and the reports show first: how well BIS was held, and then what that took.</summary>
internal static class Headlines
{
    public static IReadOnlyList<Metric> OfCase { get; } =
    [
        Metric.InRange, Metric.TimeToBand, Metric.LightEpisode, Metric.DeepEpisode,
        Metric.Nadir, Metric.InductionIae, Metric.MaintenanceIae,
        Metric.Propofol.InductionDose, Metric.Remifentanil.InductionDose,
    ];

    public static IReadOnlyList<Headline> OfStudy { get; } =
    [
        new(Metric.InRange), new(Metric.InRange, IsFifthPercentile: true), new(Metric.TimeToBand),
        new(Metric.LightEpisode), new(Metric.DeepEpisode),
        new(Metric.Below40), new(Metric.InductionIae), new(Metric.MaintenanceIae),
        new(Metric.Propofol.InductionDose), new(Metric.Remifentanil.InductionDose), new(Metric.RemifentanilOff),
        new(Metric.Propofol.MaintenanceMovement), new(Metric.Remifentanil.MaintenanceMovement),
    ];

    /// <summary>The few by which arms are compared in figures and in groups.</summary>
    public static IReadOnlyList<(Metric Metric, string ShortLabel)> Main { get; } =
    [
        (Metric.InRange, "In range, %"), (Metric.TimeToBand, "To the band, s"),
        (Metric.LightEpisode, "Light episode, %"), (Metric.DeepEpisode, "Deep episode, %"),
    ];

    /// <summary>What the labels' words mean, to print beneath them.</summary>
    public static IReadOnlyList<string> Legend { get; } =
    [
        "Induction is the first 10 min, and maintenance the rest until waking. In range, or the band, is target ± 10.",
        "Light episodes count once BIS has reached the band. If it never does, the time to it is the case's length.",
    ];

    public static IEnumerable<Metric> Of(CaseMetrics metrics) =>
        OfCase.Concat(Further(metrics.Measures.Select(measure => measure.Metric)));

    /// <summary>Those of a result's metrics that lead it too, although most results do not have them.</summary>
    public static IEnumerable<Metric> Further(IEnumerable<Metric> metrics) =>
        metrics.Where(metric => metric == Metric.WakeTime || metric == Metric.TargetChange || metric.IsOfPlant);
}
