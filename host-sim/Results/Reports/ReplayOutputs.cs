using MathNet.Numerics.Statistics;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Qp;
using OxyPlot;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>What a replay adds to a case's trace, summary and report.</summary>
/// <param name="log">The case log that was replayed, if it was one. Its decisions take the place of advice.</param>
internal sealed class ReplayOutputs(string name, ReplayedCase replay, PlanSettings settings, LogReplay? log = null)
{
    private const string LogGroup = "Case log";

    private readonly CaseResult result = new(name, Seed: 0, settings, replay.Rows, replay.Recording.Marks, Work: null);
    private readonly Rates?[] asked = log?.Decided ?? replay.Advice;
    private readonly CaseMetrics scores = new([.. ReplayScores.Of(replay)]);
    private readonly Recording recording = replay.Recording;

    private TraceRow[] Rows => replay.Rows;

    public void Write(OutputFolder folder, TextWriter terminal) => CaseOutputs.Write(result, folder, terminal, new()
    {
        Source = CaseSource.Recorded,
        HasDoses = recording.DosingFrom is not null,
        InductionAtSeconds = recording.DosingFrom ?? 0,
        Columns = Columns(log is null ? "advice" : "decided"),
        Measures = [.. scores.Measures, .. LogMeasures()],
        Figures = recording.DosingFrom is null ? []
            : log is null ? [Prediction(), Learnt(), Advice()]
            : [Prediction(), Learnt()],
        Notes = [.. recording.Notes, .. Notes()],
    });

    private Measure[] LogMeasures() => log is null ? [] :
    [
        new(new("logged_decisions", LogGroup, "Decisions in the log", "", 0), log.Decisions),
        new(new("differing_decisions", LogGroup, "Decisions not reproduced", "", 0), log.Disagreements),
    ];

    private CsvColumn[] Columns(string askedAs) =>
    [
        CsvColumn.Number("bis_nominal", t => replay.Nominal[t]),
        CsvColumn.Number("bis_predicted", t => replay.Predicted[t]),
        CsvColumn.Number("bis_persistence", replay.Unchanged),
        CsvColumn.Number("sensitivity", t => replay.Learnt[t]?.Sensitivity),
        CsvColumn.Number("bis_offset", t => replay.Learnt[t]?.Offset),
        CsvColumn.Number($"{askedAs}_propofol_mg_s", t => asked[t]?.PropofolMgPerSecond),
        CsvColumn.Number($"{askedAs}_remifentanil_ug_s", t => asked[t]?.RemifentanilUgPerSecond),
        CsvColumn.Number("propofol_bolus_mg", t => Given(recording.Seconds[t].Propofol.Bolus)),
        CsvColumn.Number("remifentanil_bolus_ug", t => Given(recording.Seconds[t].Remifentanil.Bolus)),
        CsvColumn.Number("recorded_propofol_ce", t => recording.Seconds[t].Propofol.RecordedCe),
        CsvColumn.Number("recorded_remifentanil_ce", t => recording.Seconds[t].Remifentanil.RecordedCe),
    ];

    private static double? Given(double bolus) => bolus > 0 ? bolus : null;

    private IEnumerable<string> Notes()
    {
        if (recording.DosingFrom is not int start)
        {
            yield return "No dose is recorded, so there is no model, prediction or advice. "
                + "The metrics count from the first row.";
            yield break;
        }

        yield return $"Controller: {settings.Controller.Key()}. Kinetics: {Words.Of(settings.PropofolModel)} for "
            + $"propofol, {Words.Of(settings.RemifentanilModel)} for remifentanil."
            + (start > 0 ? $" Learning and metrics start with the first dose, at {Display.Clock(start)}." : "");
        if (log is not null)
        {
            yield break;
        }

        if (Rows.Take(start + 1).Max(row => row.BisMeasured) < CaseSupervisor.AwakeBis)
        {
            yield return "BIS is already low at the first dose. The models take the patient to start free of drugs, "
                + "so they are wrong if the recording began in mid-case.";
        }

        yield return "The controller's rates are open-loop advice: none was given, and none changed what followed.";
        foreach ((QpStatus status, int count) in replay.Steps.Where(step => step != QpStatus.Optimal).CountBy(s => s))
        {
            yield return $"At {count} of {replay.Steps.Count} steps the solver ended in '{Words.Of(status)}', "
                + "and the advice is the supervisor's safe rate.";
        }
    }

    private string Error(Metric metric) => metric.Show(scores[metric]);

    private TimeChart Marked(Axis y, int height) =>
        new TimeChart(Rows.Length - 1, y, height).Mark(new CaseTimeline(result));

    private Figure Prediction() => new(
        "BIS against the model",
        "The nominal model knows the doses and no reading. The prediction is drawn at the time that it is for. It "
        + "was made a minute earlier, from the readings until then and the doses until the time drawn. "
        + $"RMS errors: estimator {Error(ReplayScores.Estimator)}, nominal model {Error(ReplayScores.Nominal)}, "
        + $"the guess that BIS stays as it is {Error(ReplayScores.Persistence)}.",
        Marked(new LinearAxis { Title = "BIS", Minimum = 0, Maximum = 102, MajorStep = 20 }, 300)
            .Line("measured", Palette.Sky, Rows, t => Rows[t].BisMeasured, width: 1.2)
            .Line("predicted 1 min ahead", Palette.Red, Rows, t => replay.Predicted[t], width: 1.2)
            .Line("nominal model", Palette.Ink, Rows, t => replay.Nominal[t], LineStyle.Dash));

    private Figure Learnt() => new(
        "What the estimator learnt",
        "Sensitivity is the drugs' learnt potency over the nominal one: above 1, the patient needs less. The offset "
        + "is the part of BIS that the drugs do not explain, such as stimulation. Steady doses cannot tell the "
        + "two apart.",
        TimeChart.For(result, "Sensitivity")
            .Line("learnt", Palette.Blue, Rows, t => replay.Learnt[t]?.Sensitivity)
            .Line("nominal", Palette.Ink, Rows, _ => 1, LineStyle.Dash, 1.2),
        Marked(new LinearAxis { Title = "Offset, BIS", MinimumRange = 10, MinimumPadding = 0.08 }, 200)
            .Line("offset", Palette.Purple, Rows, t => replay.Learnt[t]?.Offset, width: 1.2));

    private Figure Advice() => new(
        "Open-loop advice, not given",
        "What the controller would have asked for at each step, within its limits, after the doses that were really "
        + "given. It keeps asking for a correction that never comes, so the advice does not add up to a dose. There "
        + "is none without a valid reading. "
        + CaseFigures.CompressedAxisNote,
        Advice(DrugView.Propofol, rates => rates.PropofolMgPerSecond),
        Advice(DrugView.Remifentanil, rates => rates.RemifentanilUgPerSecond));

    private TimeChart Advice(DrugView drug, Func<Rates, double> rateOf)
    {
        double[] given = [.. Rows.Select(row => drug.Sample(row).Rate)];
        double?[] wanted = [.. asked.Select(rates => rates is { } known ? rateOf(known) : (double?)null)];
        double peak = Math.Max(given.Max(), wanted.Max() ?? 0);
        return Marked(TimeChart.AxisFor(drug.RateTitle, given.Median(), peak, DrugView.LeastRate), 240)
            .Line("open-loop advice", Palette.Orange, Rows, t => wanted[t], width: 1.2)
            .Line("given", Palette.Blue, Rows, t => given[t]);
    }
}
