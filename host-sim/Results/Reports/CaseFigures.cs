using MathNet.Numerics.Statistics;
using NanoTiva.Host.Simulation;
using OxyPlot;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>The time plots of one case.</summary>
internal sealed class CaseFigures(CaseSummary summary)
{
    public const string CompressedAxisNote =
        "Where a bolus would flatten the rest, the axis is linear near zero and logarithmic above.";

    private const int MaxEventLanes = 12;
    private const int MaxLabelLength = 60;
    private const int LanePixels = 28;

    private readonly IReadOnlyList<TraceRow> rows = summary.Result.Rows;
    private readonly CaseTimeline timeline = summary.Timeline;

    private bool HasMpc => rows.Any(row => row.Propofol.SteadyInput is not null);

    public Figure Bis()
    {
        bool simulated = summary.TrueBisMetrics is not null;
        TimeChart chart = TimeChart.ForBis([.. rows.Select(row => (row.TimeSeconds, row.Target))]).Mark(timeline)
            .Line("measured", simulated ? Palette.Sky : Palette.Blue, rows, i => rows[i].BisMeasured, width: 1.2)
            .Line("true", Palette.Ink, rows, i => rows[i].BisTrue, width: 1.4);
        string caption = simulated
            ? "True BIS is the patient's, with stimulation. Measured BIS is what the monitor sent."
            : "A gap is time without a valid reading.";
        return Lanes() is { } lanes
            ? new(
                "BIS, events and alarms",
                caption + " On every time plot a dotted line starts an event, shading is time outside automatic " +
                "mode, and a strip along the top is time with an alarm.",
                chart,
                lanes)
            : new("BIS", caption, chart);
    }

    public Figure Rates() => new(
        "Infusion rates",
        "u is what the pump delivered. " +
        (HasMpc ? "v is the MPC's first move, hidden where u equals it, and vₐ its steady input. " : "") +
        CompressedAxisNote,
        [.. DrugView.Both.Select(Rates)]);

    public Figure Concentrations() => new(
        HasMpc ? "Fast states" : "Concentrations",
        (summary.Extras.Source == CaseSource.Recorded
            ? "The model's concentrations for the recorded doses."
            : "The simulated patient's concentrations.") +
        (HasMpc
            ? " The steady value xₐ and any ceiling belong to the controller's model, so a patient who differs from " +
              "that model settles elsewhere."
            : ""),
        [.. DrugView.Both.Select(Concentrations)]);

    private TimeChart Rates(DrugView drug)
    {
        DrugSample[] samples = [.. rows.Select(drug.Sample)];
        double usual = samples[(samples.Length / 2)..].Average(s => s.Rate);
        double peak = samples.Max(s => Math.Max(s.Rate, Math.Max(s.Move ?? 0, s.SteadyInput ?? 0)));
        return Marked(TimeChart.AxisFor(drug.RateTitle, usual, peak, DrugView.LeastRate))
            .Line("v, first move", Palette.Orange, rows, i => samples[i].Move, width: 1.2)
            .Line("u, delivered", Palette.Blue, rows, i => samples[i].Rate)
            .Line("vₐ, steady input", Palette.Ink, rows, i => samples[i].SteadyInput, LineStyle.Dash, 1.2);
    }

    private TimeChart Concentrations(DrugView drug)
    {
        DrugSample[] samples = [.. rows.Select(drug.Sample)];
        double? ceiling = summary.Controller is null ? null : drug.Settings(summary.Result.Settings).CeilingCe;
        double usual = samples.Select(s => s.Effect).Median();
        double peak = Math.Max(
            samples.Max(s => Math.Max(s.Plasma, Math.Max(s.Effect, s.SteadyLevel ?? 0))), ceiling ?? 0);
        return Marked(TimeChart.AxisFor(drug.ConcentrationTitle, usual, peak, DrugView.LeastConcentration))
            .Line("plasma", Palette.Sky, rows, i => samples[i].Plasma, width: 1.2)
            .Line("effect site", Palette.Blue, rows, i => samples[i].Effect, width: 2)
            .Line("xₐ, steady value", Palette.Ink, rows, i => samples[i].SteadyLevel, LineStyle.Dash, 1.2)
            .Line("effect-site ceiling", Palette.Red, rows, _ => ceiling, LineStyle.DashDot, 1.2);
    }

    private TimeChart Marked(Axis y) => new TimeChart(timeline.EndSeconds, y).Mark(timeline);

    /// <summary>A named lane for each event, mode and alarm; null for a case in which nothing happened.</summary>
    private TimeChart? Lanes()
    {
        HashSet<string> named = [.. timeline.Events.Select(e => e.Name).Distinct().Take(MaxEventLanes)];
        List<(IGrouping<string, Episode> Episodes, OxyColor Colour)> lanes =
        [
            .. timeline.Events.GroupBy(e => named.Contains(e.Name) ? e.Name : "other events")
                .Select(lane => (lane, Palette.Grey)),
            .. timeline.Modes.Where(m => m.Name != "automatic").GroupBy(m => $"mode: {m.Name}")
                .Select(lane => (lane, TimeChart.ColourOfMode(lane.First().Name))),
            .. timeline.Alarms.GroupBy(a => $"alarm: {a.Name}").Select(lane => (lane, Palette.Red)),
        ];
        if (lanes.Count == 0)
        {
            return null;
        }

        var axis = new LinearAxis { Minimum = -lanes.Count - 0.1, Maximum = 0, IsAxisVisible = false };
        var chart = new TimeChart(timeline.EndSeconds, axis, 52 + LanePixels * lanes.Count);
        foreach ((int lane, (IGrouping<string, Episode> episodes, OxyColor colour)) in lanes.Index())
        {
            chart.Bars(episodes, colour, -lane - 0.92, -lane - 0.64);
            Episode first = episodes.First();
            bool late = first.FromSeconds > 0.55 * timeline.EndSeconds;
            chart.Label(
                Chart.Shorten(episodes.Key, MaxLabelLength),
                new DataPoint((late ? first.ToSeconds : first.FromSeconds) / 60, -lane - 0.36),
                late ? HorizontalAlignment.Right : HorizontalAlignment.Left,
                VerticalAlignment.Middle);
        }

        return chart;
    }
}
