using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace NanoTiva.Host.Results;

/// <summary>A metric over the patients that have a value for it.</summary>
/// <param name="Sd">NaN for a single patient.</param>
internal sealed record Spread(
    int Count, double Mean, double Sd, double Min, double P5, double Median, double P95, double Max)
{
    public static Spread? Of(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double Quantile(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
        return sorted.Length == 0 ? null : new(
            sorted.Length,
            sorted.Average(),
            ArrayStatistics.StandardDeviation(sorted),
            sorted[0],
            Quantile(0.05),
            Quantile(0.5),
            Quantile(0.95),
            sorted[^1]);
    }
}

/// <summary>An estimate with its 95 % confidence interval, whose ends are NaN if the data give none.</summary>
internal sealed record Estimate(double Value, double Low, double High);

/// <summary>A controller against the baseline, on the patients that have a value under both.</summary>
/// <param name="Difference">The mean of controller less baseline, with Student's interval.</param>
/// <param name="Ratio">Of the means, by the delta method on its logarithm. Null where it means nothing.</param>
internal sealed record PairedComparison(int Pairs, Estimate Difference, Estimate? Ratio)
{
    public static PairedComparison? Of(IReadOnlyList<(double Value, double Baseline)> pairs)
    {
        if (pairs.Count == 0)
        {
            return null;
        }

        double t = pairs.Count > 1 ? StudentT.InvCDF(0, 1, pairs.Count - 1, 0.975) : double.NaN;
        Estimate Around(double value, Func<(double Value, double Baseline), double> influence)
        {
            double margin = t * pairs.Select(influence).StandardDeviation() / Math.Sqrt(pairs.Count);
            return new(value, value - margin, value + margin);
        }

        double mean = pairs.Average(pair => pair.Value);
        double baseline = pairs.Average(pair => pair.Baseline);
        Estimate log = Around(Math.Log(mean / baseline), pair => pair.Value / mean - pair.Baseline / baseline);
        bool hasRatio = baseline > 0 && pairs.All(pair => pair.Value >= 0 && pair.Baseline >= 0);
        return new(
            pairs.Count,
            Around(mean - baseline, pair => pair.Value - pair.Baseline),
            hasRatio ? new(mean / baseline, Math.Exp(log.Low), Math.Exp(log.High)) : null);
    }
}

/// <summary>A study's statistics for each controller and metric.</summary>
internal sealed class StudyStatistics
{
    private readonly Dictionary<(StudyArm, Metric), Spread?> spreads = [];
    private readonly Dictionary<(StudyArm, Metric), PairedComparison?> comparisons = [];

    public StudyStatistics(StudyResult result)
    {
        Result = result;
        Baseline = result[result.Definition.Baseline];
        Metrics = [.. result.Arms.SelectMany(MetricsOf).Distinct()];
        foreach (Metric metric in Metrics)
        {
            double?[] baseline = Values(Baseline, metric);
            foreach (StudyArm arm in result.Arms)
            {
                double?[] values = Values(arm, metric);
                spreads[(arm, metric)] =
                    Spread.Of(values.Where(value => value is not null).Select(value => value!.Value));
                comparisons[(arm, metric)] = arm == Baseline ? null : PairedComparison.Of(
                [
                    .. from pair in values.Zip(baseline)
                       where pair.First is not null && pair.Second is not null
                       select (pair.First!.Value, pair.Second!.Value),
                ]);
            }
        }
    }

    public StudyResult Result { get; }

    public StudyArm Baseline { get; }

    /// <summary>The arms that are compared with the baseline.</summary>
    public IEnumerable<StudyArm> Challengers => Result.Arms.Where(arm => arm != Baseline);

    /// <summary>Every metric that applies to some controller.</summary>
    public IReadOnlyList<Metric> Metrics { get; }

    public static IEnumerable<Metric> MetricsOf(StudyArm arm) => arm.Cases
        .SelectMany(c => c.Metrics?.Measures ?? [])
        .Select(measure => measure.Metric)
        .Distinct<Metric>(ReferenceEqualityComparer.Instance);

    public Spread? SpreadOf(StudyArm arm, Metric metric) => spreads.GetValueOrDefault((arm, metric));

    public PairedComparison? Compare(StudyArm arm, Metric metric) => comparisons.GetValueOrDefault((arm, metric));

    /// <summary>The study's one figure: the mean over patients, but the largest of a maximum.</summary>
    public double? Overall(StudyArm arm, Metric metric) =>
        metric == Metric.WorkMax ? SpreadOf(arm, metric)?.Max : SpreadOf(arm, metric)?.Mean;

    private static double?[] Values(StudyArm arm, Metric metric) => [.. arm.Cases.Select(c => c.Metrics?[metric])];
}
