using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Results;

/// <summary>
/// How well BIS was controlled, after Ionescu et al. 2008, Varvel et al. 1992 and Aubouin-Pairault et al. 2024.
/// Their thresholds are for a target of 50; here they keep the same distance from each row's target.
/// </summary>
internal static class BisMetrics
{
    public const double BandHalfWidth = 10;
    private const double NarrowHalfWidth = 5;
    private const double DeepBis = 40;
    private const double EpisodeError = 20;
    private const double AwakeBis = 80;
    private const int EpisodeSeconds = 60;

    public static List<Measure> Of(CaseResult result, BisSource source)
    {
        ReadOnlySpan<BisPoint> samples = BisPoints.Of(result.Rows, source);
        int endSeconds = result.Rows[^1].TimeSeconds;

        // A patient who is meant to wake is not too light, so the control of BIS is scored until then.
        double? waking = CaseMark.WakingFrom(result.Marks);
        ReadOnlySpan<BisPoint> scored = samples.Between(0, waking ?? double.PositiveInfinity);
        ReadOnlySpan<BisPoint> maintenance = scored.Between(CaseMetrics.InductionSeconds);
        bool sparse = source == BisSource.Measured && result.Settings.Monitor == MonitorProtocol.Ascii;
        int readingSeconds = sparse ? BisRecordReader.IntervalSeconds : 1;
        double toBand = FirstTime(samples, s => s.Error < BandHalfWidth) ?? endSeconds;
        bool light = HasEpisode(scored.Between(toBand), readingSeconds, s => s.Error > EpisodeError);
        return
        [
            new(Metric.TimeToBand, toBand),
            new(Metric.LightEpisode, scored.IsEmpty ? null : light ? 100 : 0),
            new(Metric.DeepEpisode, DeepEpisode(scored, readingSeconds)),
            .. Induction(samples.Between(0, CaseMetrics.InductionSeconds)),
            new(Metric.InductionDeepEpisode,
                DeepEpisode(scored.Between(0, CaseMetrics.InductionSeconds), readingSeconds)),
            // A case of exactly ten minutes has one row here, and no maintenance to speak of.
            .. Maintenance(maintenance.Length > 1 ? maintenance : []),
            .. Step(scored, result.Marks.Where(mark => mark.IsStepStimulus).MinBy(mark => mark.AtSeconds)),
            .. TargetChanges(samples, result.Rows, Math.Min(waking ?? endSeconds, endSeconds)),
            .. Waking(samples, waking, endSeconds),
        ];
    }

    private static Measure[] Waking(ReadOnlySpan<BisPoint> samples, double? waking, int endSeconds) =>
        waking is not double from || from > endSeconds ? []
        : [new(Metric.WakeTime, (FirstTime(samples.Between(from), s => s.Bis >= AwakeBis) ?? endSeconds) - from)];

    /// <summary>A target that is never reached counts all the time for which it stood.</summary>
    private static Measure[] TargetChanges(ReadOnlySpan<BisPoint> samples, IReadOnlyList<TraceRow> rows, double until)
    {
        double[] changes =
        [
            .. Enumerable.Range(1, rows.Count - 1)
                .Where(i => rows[i].Target != rows[i - 1].Target && rows[i].TimeSeconds < until)
                .Select(i => rows[i].TimeSeconds),
        ];
        double total = 0;
        foreach ((double from, double to) in changes.Zip([.. changes.Skip(1), until]))
        {
            total += (FirstTime(samples.Between(from, to), s => Math.Abs(s.Error) <= NarrowHalfWidth) ?? to) - from;
        }

        return changes is [] ? [] : [new(Metric.TargetChange, total / changes.Length)];
    }

    private static double? DeepEpisode(ReadOnlySpan<BisPoint> samples, int readingSeconds) =>
        samples.IsEmpty ? null : HasEpisode(samples, readingSeconds, s => s.Error < -EpisodeError) ? 100 : 0;

    /// <param name="readingSeconds">How long a reading stands. One that is missed ends an episode.</param>
    private static bool HasEpisode(ReadOnlySpan<BisPoint> samples, int readingSeconds, Func<BisPoint, bool> holds)
    {
        int from = 0, until = int.MinValue;
        foreach (BisPoint sample in samples)
        {
            if (!holds(sample))
            {
                until = int.MinValue;
                continue;
            }

            from = sample.TimeSeconds > until ? sample.TimeSeconds : from;
            until = sample.TimeSeconds + Math.Max(sample.LastsSeconds, readingSeconds);
            if (until - from >= EpisodeSeconds)
            {
                return true;
            }
        }

        return false;
    }

    private static Measure[] Induction(ReadOnlySpan<BisPoint> samples)
    {
        double? nadir = Least(samples, s => s.Bis);
        return
        [
            new(Metric.InductionIae, Iae(samples)),
            new(Metric.TimeToTarget, FirstTime(samples, s => s.Error < NarrowHalfWidth)),
            new(Metric.Nadir, nadir),
            new(Metric.Below40, nadir is null ? null : nadir < DeepBis ? 100 : 0),
            new(Metric.Undershoot, 0 - Least(samples, s => Math.Min(0, s.Error + NarrowHalfWidth))),
            new(Metric.Settling5, StartOfFinalStay(samples, s => Math.Abs(s.Error) < NarrowHalfWidth)),
            new(Metric.Settling10, StartOfFinalStay(samples, s => Math.Abs(s.Error) < BandHalfWidth)),
            new(Metric.SleepTime, StartOfFinalStay(samples, s => s.Error <= BandHalfWidth)),
            new(Metric.InductionLowTime, Seconds(samples, s => s.Error < -BandHalfWidth)),
        ];
    }

    private static Measure[] Maintenance(ReadOnlySpan<BisPoint> samples)
    {
        double? outside = Seconds(samples, s => Math.Abs(s.Error) > BandHalfWidth);
        double? inRange = 1 - outside / Seconds(samples, _ => true);
        double? mdpe = Median(samples, PerformanceError);
        double? mdape = Median(samples, s => Math.Abs(PerformanceError(s)));
        double? wobble = Median(samples, s => Math.Abs(PerformanceError(s) - mdpe.GetValueOrDefault()));
        double? divergence = samples.IsEmpty
            ? null
            : Fit.Line(Map(samples, s => s.TimeSeconds / 3600.0), Map(samples, s => Math.Abs(PerformanceError(s)))).B;
        return
        [
            new(Metric.MaintenanceIae, Iae(samples)),
            new(Metric.InRange, 100 * inRange),
            new(Metric.OutOfRangeTime, outside),
            new(Metric.MaintenanceLowTime, Seconds(samples, s => s.Error < -BandHalfWidth)),
            new(Metric.Mdpe, mdpe),
            new(Metric.Mdape, mdape),
            new(Metric.Wobble, wobble),
            new(Metric.Divergence, divergence),
            new(Metric.GlobalScore, inRange > 0 ? (mdape + wobble) / inRange : null),
        ];
    }

    private static Measure[] Step(ReadOnlySpan<BisPoint> samples, CaseMark? step)
    {
        if (step is null)
        {
            return [];
        }

        double end = step.AtSeconds + step.ForSeconds;
        ReadOnlySpan<BisPoint> during = samples.Between(step.AtSeconds, end);
        ReadOnlySpan<BisPoint> after = samples.Between(end);
        return
        [
            new(Metric.StepRecovery, Recovery(during, step.AtSeconds, s => s.Error < NarrowHalfWidth)),
            new(Metric.StepNadir, Least(during, s => s.Bis)),
            new(Metric.ReleaseRecovery, Recovery(after, end, s => s.Error > -NarrowHalfWidth)),
            new(Metric.ReleasePeak, -Least(after, s => -s.Bis)),
        ];
    }

    /// <summary>Waits for BIS to leave first: a delayed monitor would otherwise score zero.</summary>
    private static double? Recovery(ReadOnlySpan<BisPoint> samples, double fromSeconds, Func<BisPoint, bool> isNear)
    {
        if (FirstTime(samples, s => !isNear(s)) is { } left)
        {
            return FirstTime(samples.Between(left), isNear) - fromSeconds;
        }

        return samples.IsEmpty ? null : 0;
    }

    private static double PerformanceError(BisPoint sample) => 100 * sample.Error / sample.Target;

    /// <summary>Trapezoidal. A gap in the signal is bridged, so that losing it does not lower the error.</summary>
    private static double? Iae(ReadOnlySpan<BisPoint> samples)
    {
        double sum = 0;
        for (int i = 1; i < samples.Length; i++)
        {
            (BisPoint from, BisPoint to) = (samples[i - 1], samples[i]);
            sum += (Math.Abs(from.Error) + Math.Abs(to.Error)) / 2 * (to.TimeSeconds - from.TimeSeconds);
        }

        return samples.Length > 1 ? sum : null;
    }

    private static double? FirstTime(ReadOnlySpan<BisPoint> samples, Func<BisPoint, bool> holds)
    {
        foreach (BisPoint sample in samples)
        {
            if (holds(sample))
            {
                return sample.TimeSeconds;
            }
        }

        return null;
    }

    private static double? StartOfFinalStay(ReadOnlySpan<BisPoint> samples, Func<BisPoint, bool> holds)
    {
        int start = samples.Length;
        while (start > 0 && holds(samples[start - 1]))
        {
            start--;
        }

        return start < samples.Length ? samples[start].TimeSeconds : null;
    }

    private static double? Seconds(ReadOnlySpan<BisPoint> samples, Func<BisPoint, bool> holds) =>
        samples.IsEmpty ? null : Map(samples, s => holds(s) ? s.LastsSeconds : 0).Sum();

    private static double? Least(ReadOnlySpan<BisPoint> samples, Func<BisPoint, double> value) =>
        samples.IsEmpty ? null : ArrayStatistics.Minimum(Map(samples, value));

    private static double? Median(ReadOnlySpan<BisPoint> samples, Func<BisPoint, double> value) =>
        samples.IsEmpty ? null : ArrayStatistics.MedianInplace(Map(samples, value));

    private static double[] Map(ReadOnlySpan<BisPoint> samples, Func<BisPoint, double> value)
    {
        double[] values = new double[samples.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = value(samples[i]);
        }

        return values;
    }
}
