using NanoTiva.Host.Output;
using NanoTiva.Host.Studies;
using OxyPlot;

namespace NanoTiva.Host.Reports;

/// <summary>The time plots of a study, for the controllers that ran at least one case.</summary>
internal sealed class StudyFigures(StudyResult result)
{
    private static readonly LineStyle[] Styles = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.Dot];

    public IReadOnlyList<StudyArm> Arms { get; } = [.. result.Arms.Where(arm => arm.Bands is not null)];

    public static Figure Worst(StudyArm arm)
    {
        TimeChart chart = BisChart(arm.Bands!);
        foreach ((int index, WorstCase worst) in arm.Worst.Index())
        {
            chart.Line(Chart.Shorten(worst.Case.PatientId, 12), Palette.Nth(index), worst.TrueBis, width: 1.3);
        }

        return new(
            $"Worst patients under {arm.Controller.Key()}",
            $"True BIS of up to {WorstCases.Kept} patients with the largest IAE over the whole case, and as many " +
            "with the lowest BIS in induction. Each command below runs one of them alone.",
            chart);
    }

    public Figure Bis(int index)
    {
        StudyBands bands = Arms[index].Bands!;
        OxyColor colour = Palette.Nth(index);
        TimeChart chart = BisChart(bands);
        chart.Band(null, colour.Faint(45), bands.Curve(bands.TrueBis, 5), bands.Curve(bands.TrueBis, 95));
        chart.Band(null, colour.Faint(80), bands.Curve(bands.TrueBis, 25), bands.Curve(bands.TrueBis, 75));
        chart.Line("median", colour, bands.Curve(bands.TrueBis, 50), width: 2);
        string events =
            string.Join(", ", bands.Events.Take(8).Select(e => $"{e.Name} at {Display.Clock(e.FromSeconds)}"));
        return new(
            $"BIS under {Arms[index].Controller.Key()}",
            "True BIS over patients. The bands hold the 25th to 75th and the 5th to 95th percentiles." +
            (events.Length == 0 ? "" : $" Dotted lines: {events}{(bands.Events.Count > 8 ? " and more" : "")}."),
            chart);
    }

    public Figure Rates() => new(
        "Infusion rates",
        "Medians over patients, with the 5th to 95th percentiles shaded. " + CaseFigures.CompressedAxisNote,
        Rates(DrugView.Propofol, bands => bands.PropofolRate),
        Rates(DrugView.Remifentanil, bands => bands.RemifentanilRate));

    private static TimeChart BisChart(StudyBands bands) => TimeChart.ForBis(bands.Target, 270).Mark(bands.Events);

    private TimeChart Rates(DrugView drug, Func<StudyBands, PercentileBand> signal)
    {
        List<(double Seconds, double Value)>[] Curves(int percent) =>
            [.. Arms.Select(arm => arm.Bands!.Curve(signal(arm.Bands), percent))];
        var (low, median, high) = (Curves(5), Curves(50), Curves(95));
        double usual = median.Average(curve => curve.Skip(curve.Count / 2).Average(point => point.Value));
        double peak = high.Max(curve => curve.Max(point => point.Value));
        var chart = new TimeChart(
            median[0][^1].Seconds, TimeChart.AxisFor(drug.RateTitle, usual, peak, DrugView.LeastRate));
        for (int i = 0; i < Arms.Count; i++)
        {
            chart.Band(null, Palette.Nth(i).Faint(), low[i], high[i]);
        }

        for (int i = 0; i < Arms.Count; i++)
        {
            chart.Line(Arms[i].Controller.Key(), Palette.Nth(i), median[i], Styles[i % Styles.Length]);
        }

        return chart.Mark(Arms[0].Bands!.Events);
    }
}
