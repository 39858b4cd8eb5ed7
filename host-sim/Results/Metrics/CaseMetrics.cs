using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>Every metric of one case. Those about BIS are on the measured BIS, as in the field's benchmark.</summary>
internal sealed class CaseMetrics(IReadOnlyList<Measure> measures)
{
    /// <summary>Induction is the time before this, and maintenance the rest until waking.</summary>
    public const int InductionSeconds = 600;

    private const double RemifentanilOffUgPerKgMinute = 0.02;

    public IReadOnlyList<Measure> Measures => measures;

    /// <summary>Null when the value is missing, or the metric does not apply to the case.</summary>
    public double? this[Metric metric]
    {
        get
        {
            for (int i = 0; i < measures.Count; i++)
            {
                if (ReferenceEquals(measures[i].Metric, metric))
                {
                    return measures[i].Value;
                }
            }

            return null;
        }
    }

    public static CaseMetrics Of(CaseResult result) => new(
    [
        .. BisMetrics.Of(result, BisSource.Measured),
        .. Dosing(result, Metric.Propofol, row => row.Propofol),
        .. Dosing(result, Metric.Remifentanil, row => row.Remifentanil),
        new(Metric.RemifentanilOff, RemifentanilOffPercent(result)),
        .. Supervision(result.Rows),
        .. Solver(result.Work),
        .. Program(result.Cuts),
        .. result.Rows.SignalNames().SelectMany(name => Signal(result.Rows, name)),
    ]);

    /// <summary>Where maintenance ends: at the end of the case, or where waking begins.</summary>
    public static int MaintenanceEnd(CaseResult result) => (int)Math.Ceiling(
        Math.Min(CaseMark.WakingFrom(result.Marks) ?? int.MaxValue, result.Rows[^1].TimeSeconds));

    private static Measure[] Dosing(CaseResult result, DrugMetrics metrics, Func<TraceRow, DrugSample> drugOf)
    {
        IReadOnlyList<TraceRow> rows = result.Rows;
        double inductionDose = 0, dose = 0, movement = 0, maintenanceMovement = 0, peak = 0;
        TraceRow first = rows[0];
        double waking = CaseMark.WakingFrom(result.Marks) ?? double.PositiveInfinity;
        (int time, double rate) = (first.TimeSeconds, drugOf(first).Rate);
        foreach (TraceRow row in rows)
        {
            DrugSample drug = drugOf(row);
            dose += rate * (row.TimeSeconds - time);
            inductionDose += rate * Math.Max(0, Math.Min(row.TimeSeconds, InductionSeconds) - time);
            movement += Math.Abs(drug.Rate - rate);
            bool inMaintenance = row.TimeSeconds > InductionSeconds && row.TimeSeconds + 1 <= waking;
            maintenanceMovement += inMaintenance ? Math.Abs(drug.Rate - rate) : 0;
            peak = Math.Max(peak, drug.Effect);
            (time, rate) = (row.TimeSeconds, drug.Rate);
        }

        return
        [
            new(metrics.InductionDose, inductionDose / result.Settings.Patient.WeightKg),
            new(metrics.TotalDose, dose),
            new(metrics.PeakEffect, peak),
            new(metrics.Movement, PerMinute(movement, time - first.TimeSeconds)),
            new(metrics.MaintenanceMovement, PerMinute(maintenanceMovement, MaintenanceEnd(result) - InductionSeconds)),
        ];
    }

    private static double? RemifentanilOffPercent(CaseResult result)
    {
        IReadOnlyList<TraceRow> rows = result.Rows;
        double leastUgPerSecond = RemifentanilOffUgPerKgMinute * result.Settings.Patient.WeightKg / 60;
        int known = 0, off = 0, end = MaintenanceEnd(result);
        for (int i = 0; i < rows.Count; i++)
        {
            TraceRow row = rows[i];
            if (row.TimeSeconds >= InductionSeconds && row.TimeSeconds < end && double.IsFinite(row.Remifentanil.Rate))
            {
                known += rows.SecondsFrom(i);
                off += row.Remifentanil.Rate < leastUgPerSecond ? rows.SecondsFrom(i) : 0;
            }
        }

        return known > 0 ? 100.0 * off / known : null;
    }

    private static double? PerMinute(double total, int seconds) => seconds > 0 ? total * 60 / seconds : null;

    private static Measure[] Supervision(IReadOnlyList<TraceRow> rows)
    {
        int valid = 0, fallbackSeconds = 0, alarmSeconds = 0;
        bool modeKnown = false;
        for (int i = 0; i < rows.Count; i++)
        {
            TraceRow row = rows[i];
            valid += row.BisMeasured is null ? 0 : 1;
            fallbackSeconds += row.Mode == "fallback" ? rows.SecondsFrom(i) : 0;
            alarmSeconds += row.Alarms.Length > 0 ? rows.SecondsFrom(i) : 0;
            modeKnown |= row.Mode.Length > 0;
        }

        Measure signal = new(Metric.ValidSignal, 100.0 * valid / rows.Count);
        return modeKnown
            ? [signal, new(Metric.FallbackTime, fallbackSeconds), new(Metric.AlarmTime, alarmSeconds)]
            : [signal];
    }

    private static Measure[] Signal(IReadOnlyList<TraceRow> rows, string name)
    {
        double[] values = [.. rows.Select(row => row.Signal(name)).OfType<double>()];
        SignalMetrics metrics = Metric.OfSignal(name);
        return [new(metrics.Min, values.Min()), new(metrics.Mean, values.Average()), new(metrics.Max, values.Max())];
    }

    private static Measure[] Program(CutAnswers? cuts) => cuts is (int steps, int outOfRange)
        ? [new(Metric.CutSteps, steps), new(Metric.OutOfRangeSteps, outOfRange)]
        : [];

    private static Measure[] Solver(SolverWork? work) => work is { Steps: > 0 }
        ?
        [
            new(Metric.WorkMean, (double)work.Total / work.Steps),
            new(Metric.WorkMax, work.Max),
            new(Metric.CappedSteps, 100.0 * work.CappedSteps / work.Steps),
        ]
        : [];
}
