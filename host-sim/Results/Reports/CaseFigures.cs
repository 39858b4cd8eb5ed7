using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Protocols;
using OxyPlot;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>The time plots of one case, in clinical units. One that has nothing to show is null.</summary>
internal sealed class CaseFigures(CaseSummary summary)
{
    public const string CompressedAxisNote =
        "Where a bolus would flatten the rest, the axis is linear near zero and logarithmic above.";

    private const int MaxEventLanes = 12;
    private const int MaxLabelLength = 40;
    private const int LanePixels = 28;

    // A shorter case is drawn wide enough for each change of rate to be read.
    private const int SmoothedFromSeconds = 20 * 60;

    private readonly IReadOnlyList<TraceRow> rows = summary.Result.Rows;
    private readonly CaseTimeline timeline = summary.Timeline;

    private bool Stimulated { get; } = summary.Result.Rows.Any(row => row.Stimulation is not (null or 0));

    private bool Disturbed { get; } = summary.Result.Rows.Any(row => row.Disturbance is not (null or 0));

    public Figure Bis()
    {
        bool simulated = summary.TrueBisMetrics is not null;
        OxyColor measured = simulated ? Palette.Sky : Palette.Blue;
        TimeChart bis = TimeChart.ForBis([.. rows.Select(row => (row.TimeSeconds, row.Target))]).Mark(timeline)
            .Line("measured", measured, rows, i => Reading(i, row => row.BisMeasured), width: 1.2)
            .Line("true", Palette.Ink, rows, i => rows[i].BisTrue, width: 1.4);
        TimeChart? lanes = Lanes(), eeg = SuppressionAndEmg();
        string?[] caption =
        [
            simulated ? "Measured BIS is the monitor's. True BIS is the patient's, with no delay or noise." : null,
            "A gap is time without a valid reading.",
            Stimulated ? "Stimulation stands for surgery: it moves the true BIS, whatever the controller does." : null,
            Disturbed ? "The disturbance is added to the reading alone, and the controller answers it too." : null,
            eeg is null ? null : "The suppression ratio (SR) is the share of time for which the EEG is flat. Muscle "
                + "activity (EMG) can raise BIS.",
            lanes is null ? null : "On every time plot a dotted line starts an event, shading is time outside "
                + "automatic mode, and a strip along the top is time with an alarm.",
        ];
        return new(
            lanes is null ? "BIS" : "BIS, events and alarms",
            string.Join(' ', caption.OfType<string>()),
            [.. new[] { bis, Added(), eeg, lanes }.OfType<Chart>()]);
    }

    public Figure Rates() => new(
        "Infusion rates",
        $"What the pumps delivered. Read mL/h on the right. {CompressedAxisNote}",
        [.. DrugView.Both.Select(Rates)]);

    public Figure? Concentrations() => !rows.Any(row => DrugView.Both.Any(drug => drug.Sample(row).Effect >= 0))
        ? null
        : new(
            "Effect-site concentrations",
            summary.Extras.Source == CaseSource.Recorded
                ? "By the population's model, for the recorded doses."
                : "The simulated patient's." + (DrugView.Both.All(drug => Ceiling(drug) is null) ? ""
                    : " A ceiling bounds the controller's model, from which the patient can differ."),
            [.. DrugView.Both.Select(Concentration)]);

    public Figure? Signals() => rows.SignalNames() is not [_, ..] names ? null : new(
        "The plant's other signals",
        "As the plant answered them, in its own units.",
        [.. names.Select(Signal)]);

    public Figure? Learnt() => rows.All(row => row.Sensitivity is null) ? null : new(
        "What the estimator learnt",
        "Sensitivity is the nominal patient's need for drug over this one's: above 1, the patient needs less. "
        + "The offset is the part of BIS that the drugs do not explain, such as stimulation. Steady doses cannot tell "
        + "the two apart.",
        TimeChart.For(summary.Result, "Sensitivity")
            .Line("learnt", Palette.Blue, rows, i => rows[i].Sensitivity)
            .Line("nominal", Palette.Ink, rows, _ => 1, LineStyle.Dash, 1.2),
        TimeChart.Over(timeline, TimeChart.AroundZero("Offset, BIS"))
            .Line("true stimulation", Palette.Orange, rows, i => Stimulated ? rows[i].Stimulation : null, width: 1.2)
            .Line("learnt", Palette.Purple, rows, i => rows[i].BisOffset));

    // An ASCII monitor's reading stands until the next is due.
    private double? Reading(int row, Func<TraceRow, double?> value)
    {
        int stands = summary.Result.Settings.Monitor == MonitorProtocol.Ascii ? BisRecordReader.IntervalSeconds : 1;
        return Enumerable.Range(0, Math.Min(stands, row + 1)).Select(back => value(rows[row - back]))
            .FirstOrDefault(reading => reading is not null);
    }

    // With no suppression and a constant EMG, as the emulator gives in a quiet case, there is nothing to show.
    private TimeChart? SuppressionAndEmg() =>
        !rows.Any(row => row.SuppressionPercent > 0) && rows.Min(row => row.EmgDb) == rows.Max(row => row.EmgDb)
            ? null
            : TimeChart.Over(timeline, new LinearAxis { Title = "SR, %; EMG, dB", Minimum = -2, Maximum = 102 }, 130)
                .Line("EMG", Palette.Orange, rows, i => Reading(i, row => row.EmgDb), width: 1.2)
                .Line("SR", Palette.Blue, rows, i => Reading(i, row => row.SuppressionPercent));

    private TimeChart? Added() => !Stimulated && !Disturbed ? null
        : TimeChart.Over(timeline, TimeChart.AroundZero("Added to BIS"), 110)
            .Line("disturbance", Palette.Purple, rows, i => Disturbed ? rows[i].Disturbance : null, width: 1)
            .Line("stimulation", Palette.Orange, rows, i => Stimulated ? rows[i].Stimulation : null, width: 2);

    private TimeChart Rates(DrugView drug)
    {
        double?[] rates = drug.ClinicalRates(summary.Result, i => drug.Sample(rows[i]).Rate);
        TimeChart chart = drug.RateChart(summary.Result, timeline);
        if (timeline.EndSeconds <= SmoothedFromSeconds || summary.Extras.Source == CaseSource.Recorded)
        {
            return chart.Line("delivered", Palette.Blue, rows, i => rates[i]);
        }

        double?[] means = BlockMeans.Of(rates);
        return chart.Line("delivered", Palette.Sky.Faint(150), rows, i => rates[i], width: 1)
            .Line(BlockMeans.Name(rates.Length), Palette.Blue, rows, i => means[i]);
    }

    private TimeChart Signal(string name) => TimeChart
        .Over(timeline, TimeChart.Spanning(name, rows.Select(row => row.Signal(name) ?? double.NaN)), 110)
        .Line("plant", Palette.Blue, rows, i => rows[i].Signal(name));

    private double? Ceiling(DrugView drug) =>
        summary.Controller is null ? null : drug.Settings(summary.Result.Settings).CeilingCe;

    private TimeChart Concentration(DrugView drug)
    {
        double[] levels = [.. rows.Select(row => drug.Sample(row).Effect)];
        double? ceiling = Ceiling(drug);
        return TimeChart.Over(timeline, drug.ConcentrationAxis(levels.Append(ceiling ?? 0)), 130)
            .Line("effect site", Palette.Blue, rows, i => levels[i], width: 2)
            .Line("ceiling", Palette.Red, rows, _ => ceiling, LineStyle.Dash, 1.2);
    }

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
        var chart = new TimeChart(timeline.EndSeconds, axis, LanePixels * lanes.Count);
        foreach ((int lane, (IGrouping<string, Episode> episodes, OxyColor colour)) in lanes.Index())
        {
            chart.Bars([new("", 0, timeline.EndSeconds)], colour.Faint(25), -lane - 0.92, -lane - 0.64);
            chart.Bars(episodes, colour, -lane - 0.92, -lane - 0.64);
            chart.Label(
                Chart.Shorten(episodes.Key, MaxLabelLength),
                new DataPoint(0, -lane - 0.36),
                HorizontalAlignment.Left,
                VerticalAlignment.Middle);
        }

        return chart;
    }
}
