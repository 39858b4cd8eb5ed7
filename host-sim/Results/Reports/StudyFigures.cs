using NanoTiva.Host.Input;
using OxyPlot;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>The time plots of a study, for the controllers that ran at least one case.</summary>
internal sealed class StudyFigures(StudyResult result)
{
    private const int MaxNamedEvents = 8;

    public IReadOnlyList<StudyArm> Arms { get; } = [.. result.Arms.Where(arm => arm.Bands is not null)];

    public static Figure Worst(StudyArm arm)
    {
        TimeChart chart = BisChart(arm.Bands!);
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

    /// <summary>BIS and both rates under one of <see cref="Arms"/>. Every controller gets the same axes.</summary>
    public Figure Course(int index)
    {
        StudyBands bands = Arms[index].Bands!;
        TimeChart WithSpread(TimeChart chart, PercentileBand signal)
        {
            OxyColor colour = Palette.Nth(index);
            chart.Band(null, colour.Faint(45), bands.Curve(signal, 5), bands.Curve(signal, 95));
            chart.Band(null, colour.Faint(80), bands.Curve(signal, 25), bands.Curve(signal, 75));
            return chart.Line("median", colour, bands.Curve(signal, 50));
        }

        return new(
            $"All patients under {Arms[index].Controller.Name}",
            "True BIS and delivered rates over patients. The dark band holds the 25th to 75th percentiles, and the " +
            $"light one the 5th to 95th. {CaseFigures.CompressedAxisNote}{EventsNote(bands.Events)}",
            WithSpread(BisChart(bands), bands.TrueBis),
            WithSpread(RateChart(DrugView.Propofol, any => any.PropofolRate), bands.PropofolRate),
            WithSpread(RateChart(DrugView.Remifentanil, any => any.RemifentanilRate), bands.RemifentanilRate));
    }

    private static string EventsNote(IReadOnlyList<Episode> events)
    {
        var named = events.Take(MaxNamedEvents).Select(e => $"{e.Name} at {Display.Clock(e.FromSeconds)}");
        string more = events.Count > MaxNamedEvents ? " and more" : "";
        return events.Count == 0 ? "" : $" Dotted lines: {string.Join(", ", named)}{more}.";
    }

    private static TimeChart BisChart(StudyBands bands) => TimeChart.ForBis(bands.Target, 270).Mark(bands.Events);

    private TimeChart RateChart(DrugView drug, Func<StudyBands, PercentileBand> signal)
    {
        IEnumerable<List<(double Seconds, double Value)>> Curves(int percent) =>
            Arms.Select(arm => arm.Bands!.Curve(signal(arm.Bands), percent));
        double usual = Curves(50).Average(curve => curve.Skip(curve.Count / 2).Average(point => point.Value));
        double peak = Curves(95).Max(curve => curve.Max(point => point.Value));
        StudyBands any = Arms[0].Bands!;
        Axis axis = TimeChart.AxisFor(drug.RateTitle, usual, peak, DrugView.LeastRate);
        var chart = new TimeChart(any.Target[^1].Seconds, axis, 180);
        chart.Model.IsLegendVisible = false;
        return chart.Mark(any.Events);
    }
}
