using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;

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

    /// <summary>With Wilson's interval for a share of patients, and otherwise with Student's.</summary>
    public Estimate MeanWithInterval(Metric metric) => metric.IsShareOfPatients
        ? ScoreIntervals.Share((int)Math.Round(Mean * Count / 100), Count).Times(100)
        : Estimate.Student(Mean, Sd, Count);
}

/// <summary>An estimate with its 95 % confidence interval, whose ends are NaN if the data give none.</summary>
internal sealed record Estimate(double Value, double Low, double High)
{
    /// <param name="sd">Of the values whose mean this is.</param>
    public static Estimate Student(double mean, double sd, int count)
    {
        double margin = count > 1 ? StudentT.InvCDF(0, 1, count - 1, 0.975) * sd / Math.Sqrt(count) : double.NaN;
        return new(mean, mean - margin, mean + margin);
    }

    public Estimate Times(double factor) => new(factor * Value, factor * Low, factor * High);

    public string Show(int decimals) => Display.Number(Value, decimals)
        + (double.IsNaN(Low) ? "" : $" ({Display.Number(Low, decimals)} to {Display.Number(High, decimals)})");
}

/// <summary>A controller against the baseline, on the patients that have a value under both.</summary>
/// <param name="Difference">The mean of controller less baseline.</param>
/// <param name="Ratio">Of the means. Null where it means nothing.</param>
internal sealed record PairedComparison(int Pairs, Estimate Difference, Estimate? Ratio)
{
    /// <summary>For outcomes that are 100 or 0 in each patient, with score intervals.</summary>
    public static PairedComparison? OfShares(IReadOnlyList<(double Value, double Baseline)> pairs)
    {
        int Count(bool arm, bool baseline) =>
            pairs.Count(pair => (pair.Value > 0, pair.Baseline > 0) == (arm, baseline));

        var counts = new PairedCounts(pairs.Count, Count(true, true), Count(true, false), Count(false, true));
        return pairs.Count == 0
            ? null
            : new(pairs.Count, ScoreIntervals.Difference(counts).Times(100), ScoreIntervals.Ratio(counts));
    }

    /// <summary>With Student's interval for the difference, and the delta method's for the ratio's logarithm.</summary>
    public static PairedComparison? Of(IReadOnlyList<(double Value, double Baseline)> pairs)
    {
        if (pairs.Count == 0)
        {
            return null;
        }

        Estimate Around(double value, Func<(double Value, double Baseline), double> influence) =>
            Estimate.Student(value, pairs.Select(influence).StandardDeviation(), pairs.Count);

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
