using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using OxyPlot;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>The time plots of a study, for the controllers that ran at least one case.</summary>
internal sealed class StudyFigures(StudyResult result)
{
    private const int MaxNamedEvents = 8;

    // The patient for whom the scale of mL/h is drawn.
    private const int UsualKg = 70;

    private List<StudyArm> Arms { get; } = [.. result.Arms.Where(arm => arm.Bands is not null)];

    public static Figure Worst(StudyArm arm)
    {
        TimeChart chart = BisChart(arm.Bands!, "True BIS");
        foreach ((int index, WorstCase worst) in arm.Worst.Index())
        {
            chart.Line(Chart.Shorten(worst.Case.PatientId, 12), Palette.Nth(index), worst.TrueBis, width: 1.3);
        }

        return new(
            $"Worst patients under {arm.Controller.Name}",
            $"True BIS of up to {WorstCases.Kept} patients with the largest IAE over the whole case, and as many " +
            "with the lowest BIS in induction. Each command below runs one of them alone.",
            chart);
    }

    /// <summary>BIS and both rates under an arm that has cases. Every arm gets the same axes.</summary>
    public Figure Course(StudyArm arm)
    {
        StudyBands bands = arm.Bands!;
        TimeChart WithSpread(TimeChart chart, IBand signal, OxyColor? own = null)
        {
            OxyColor colour = own ?? Palette.Nth(Arms.IndexOf(arm));
            chart.Band("90 % of patients", colour.Faint(45), bands.Curve(signal, 5), bands.Curve(signal, 95));
            chart.Band("50 %", colour.Faint(80), bands.Curve(signal, 25), bands.Curve(signal, 75));
            return chart.Line("median", colour, bands.Curve(signal, 50));
        }

        string? added = (bands.IsStimulated, bands.IsDisturbed) switch
        {
            (true, true) => "Stimulation and disturbance",
            (true, false) => "Stimulation",
            (false, true) => "Disturbance",
            _ => null,
        };
        TimeChart?[] charts =
        [
            bands.IsDisturbed ? WithSpread(BisChart(bands, "Measured BIS"), bands.MeasuredBis) : null,
            WithSpread(BisChart(bands, "True BIS"), bands.TrueBis),
            added is null ? null : WithSpread(
                Small(bands, TimeChart.AroundZero($"{added}, added to BIS"), 80), bands.Added, Palette.Grey),
            WithSpread(RateChart(DrugView.Propofol, any => any.PropofolRate), bands.PropofolRate),
            WithSpread(RateChart(DrugView.Remifentanil, any => any.RemifentanilRate), bands.RemifentanilRate),
            .. bands.Signals.Select(signal => WithSpread(SignalChart(bands, signal.Key), signal.Value)),
        ];
        return new(
            $"All patients under {arm.Name}",
            "The dark band holds the 25th to 75th percentiles of the patients, and the light one the 5th to 95th. "
            + (bands.IsDisturbed ? "The disturbance is part of the measured BIS, and not of the true one. " : "")
            + (result.Definition.Resolved.Table?.DistinctBy(row => row.Minutes).Count() > 1
                ? "Cases differ in length, so later times have fewer patients. "
                : "")
            + $"{CaseFigures.CompressedAxisNote}{EventsNote(bands.Events)}",
            [.. charts.OfType<Chart>()]);
    }

    private static string EventsNote(IReadOnlyList<Episode> events)
    {
        var named = events.Take(MaxNamedEvents).Select(e => $"{e.Name} at {Display.Clock(e.FromSeconds)}");
        string more = events.Count > MaxNamedEvents ? " and more" : "";
        return events.Count == 0 ? "" : $" Dotted lines: {string.Join(", ", named)}{more}.";
    }

    private static TimeChart BisChart(StudyBands bands, string title) =>
        TimeChart.ForBis(bands.Target, 200, title).Mark(bands.Events);

    private static TimeChart Small(StudyBands bands, Axis axis, int height)
    {
        var chart = new TimeChart(bands.Target[^1].Seconds, axis, height);
        chart.Model.IsLegendVisible = false;
        return chart.Mark(bands.Events);
    }

    private TimeChart SignalChart(StudyBands own, string name)
    {
        double[] values =
        [
            .. Arms.Select(arm => arm.Bands!).Where(bands => bands.Signals.ContainsKey(name))
                .SelectMany(bands => bands.Curve(bands.Signals[name], 5).Concat(bands.Curve(bands.Signals[name], 95)))
                .Select(point => point.Value),
        ];
        return Small(own, TimeChart.Spanning(name, values), 110);
    }

    private TimeChart RateChart(DrugView drug, Func<StudyBands, PercentileBand> signal)
    {
        IEnumerable<List<(double Seconds, double Value)>> Curves(int percent) =>
            Arms.Select(arm => arm.Bands!.Curve(signal(arm.Bands), percent));
        double usual = Curves(50).Average(curve => curve.Skip(curve.Count / 2).Average(point => point.Value));
        double peak = Curves(95).Max(curve => curve.Max(point => point.Value));
        Axis axis = TimeChart.AxisFor(drug.ClinicalTitle, usual, peak, drug.Clinical(DrugView.LeastRate, UsualKg));
        PlanSettings pumps = result.Definition.Resolved.SettingsFor(Arms[0].Controller, Demographics.Paper);
        return drug.WithVolumes(Small(Arms[0].Bands!, axis, 130), pumps, UsualKg, $", {UsualKg} kg");
    }
}
