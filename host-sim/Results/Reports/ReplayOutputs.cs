using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Qp;
using OxyPlot;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>What a replay adds to a case's trace, summary and report.</summary>
/// <param name="log">The case log that was replayed, if it was one. Its decisions take the place of advice.</param>
internal sealed class ReplayOutputs(string name, ReplayedCase replay, PlanSettings settings, LogReplay? log = null)
{
    private const string LogGroup = "Case log";

    private readonly CaseResult result = new(
        name,
        Seed: 0,
        log is null ? AsRecorded(settings, replay.Recording) : AsPlanned(settings, log.Plan),
        [
            .. replay.Rows.Zip(replay.Learnt, (row, learnt) =>
                row with { Sensitivity = learnt?.Sensitivity, BisOffset = learnt?.Offset }),
        ],
        replay.Recording.Marks,
        Work: null);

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
            : !replay.HasReadings ? [NominalAlone()]
            : log is null ? [Prediction(), Advice()]
            : [Prediction()],
        Notes = [.. recording.Notes, .. Notes()],
    });

    // So that the scale of mL/h is that of the syringes which were really used.
    private static PlanSettings AsRecorded(PlanSettings settings, Recording recording)
    {
        static DrugSettings Drug(DrugSettings usual, double? perMl) =>
            usual with { AmountPerMl = perMl ?? usual.AmountPerMl };

        return settings with
        {
            Propofol = Drug(settings.Propofol, recording.PropofolMgPerMl),
            Remifentanil = Drug(settings.Remifentanil, recording.RemifentanilUgPerMl),
        };
    }

    // A log has the plan, and not the tuning or scenario that it was made from.
    private static PlanSettings AsPlanned(PlanSettings settings, Plan plan)
    {
        static DrugSettings Drug(DrugSettings usual, DrugPlan drug) => usual with
        {
            AmountPerMl = drug.AmountPerMl,
            SyringeMl = drug.SyringeMl,
            BoreMm = drug.BoreMm,
            PumpAddress = drug.PumpAddress,
            CeilingCe = drug.CeilingCe > 0 ? drug.CeilingCe : null,
            Price = drug.Price,
            PlasmaWeight = double.NaN,
            RateWeight = double.NaN,
        };

        return settings with
        {
            Propofol = Drug(settings.Propofol, plan.Propofol),
            Remifentanil = Drug(settings.Remifentanil, plan.Remifentanil),
            TargetBis = plan.TargetBis,
            Horizon = plan.Horizon,
            PeriodSeconds = plan.PeriodSeconds,
            RemifentanilFloorCe = plan.RemifentanilFloorCe,
            AssumedDelaySeconds = plan.Estimator.DelaySeconds,
            Risk = plan.Estimator.Risk,
            PreferenceWeight = plan.PreferenceWeight,
            CustomPreference = CustomPreference.Of(plan.CustomCost),
            AcceptSimulatorSensor = plan.AcceptSimulatorSensor,
            Pid = PidSettings.Of(plan.Pid),
        };
    }

    private Measure[] LogMeasures() => log is null ? [] :
    [
        new(new("logged_decisions", LogGroup, "Decisions in the log", "", 0), log.Decisions),
        new(new("differing_decisions", LogGroup, "Decisions not reproduced", "", 0), log.Disagreements),
    ];

    private CsvColumn[] Columns(string askedAs) =>
    [
        CsvColumn.Number("bis_nominal", t => replay.Nominal[t]),
        CsvColumn.Number("bis_predicted", t => replay.Predicted[t]?.Bis),
        CsvColumn.Number("bis_persistence", replay.Unchanged),
        CsvColumn.Number("sensitivity", t => replay.Learnt[t]?.Sensitivity),
        CsvColumn.Number("bis_offset", t => replay.Learnt[t]?.Offset),
        CsvColumn.Number($"{askedAs}_propofol_mg_s", t => asked[t]?.PropofolMgPerSecond),
        CsvColumn.Number($"{askedAs}_remifentanil_ug_s", t => asked[t]?.RemifentanilUgPerSecond),
        CsvColumn.Number("propofol_bolus_mg", t => Given(recording.Seconds[t].Propofol.Bolus)),
        CsvColumn.Number("remifentanil_bolus_ug", t => Given(recording.Seconds[t].Remifentanil.Bolus)),
        CsvColumn.Number("recorded_propofol_ce", t => recording.Seconds[t].Propofol.RecordedCe),
        CsvColumn.Number("recorded_remifentanil_ce", t => recording.Seconds[t].Remifentanil.RecordedCe),
        CsvColumn.Number("bis_predicted_low", t => replay.Predicted[t]?.Low),
        CsvColumn.Number("bis_predicted_high", t => replay.Predicted[t]?.High),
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

    private Figure Prediction() => new(
        "BIS against the model",
        "The nominal model knows the doses and no reading. The prediction is drawn at the time that it is for. It "
        + "was made a minute earlier, from the readings until then and the doses until the time drawn. "
        + $"RMS errors: estimator {Error(ReplayScores.Estimator)}, nominal model {Error(ReplayScores.Nominal)}, "
        + $"the guess that BIS stays as it is {Error(ReplayScores.Persistence)}. "
        + $"The 90 % interval holds {Error(ReplayScores.Coverage)} % of the readings.",
        IntervalChart()
            .Line("measured", Palette.Sky, Rows, t => Rows[t].BisMeasured, width: 1.2)
            .Line("predicted 1 min ahead", Palette.Red, Rows, t => replay.Predicted[t]?.Bis, width: 1.2)
            .Line("nominal model", Palette.Ink, Rows, t => replay.Nominal[t], LineStyle.Dash));

    private Figure NominalAlone() => new(
        "BIS by the model",
        "The file has no valid reading, so nothing is learnt. This is the typical patient's BIS under its doses.",
        TimeChart.Over(new(result), BisAxis(), 230)
            .Line("nominal model", Palette.Ink, Rows, t => replay.Nominal[t], LineStyle.Dash));

    private static LinearAxis BisAxis() => new() { Title = "BIS", Minimum = 0, Maximum = 102, MajorStep = 20 };

    private TimeChart IntervalChart()
    {
        IEnumerable<(double, double)> Edge(Func<Forecast, double> edge) => replay.Predicted.Index()
            .Where(second => second.Index % (1 + Rows.Length / 1500) == 0)
            .Select(second => ((double)second.Index, second.Item is { } known ? edge(known) : double.NaN));

        var chart = TimeChart.Over(new(result), BisAxis(), 230);
        chart.Band("90 % interval", Palette.Red.Faint(45), Edge(known => known.Low), Edge(known => known.High));
        return chart;
    }

    private Figure Advice() => new(
        "Open-loop advice, not given",
        "What the controller would have asked for, within its limits, after the doses that were really given. It "
        + "keeps asking for a correction that never comes, so the advice does not add up to a dose. The axis fits the "
        + "real doses, and advice beyond it is cut off. There is none without a valid reading.",
        Advice(DrugView.Propofol, rates => rates.PropofolMgPerSecond),
        Advice(DrugView.Remifentanil, rates => rates.RemifentanilUgPerSecond));

    private TimeChart Advice(DrugView drug, Func<Rates, double> rateOf)
    {
        double?[] given = drug.ClinicalRates(result, t => drug.Sample(Rows[t]).Rate);
        double?[] wanted = BlockMeans.Of(drug.ClinicalRates(result, t => asked[t] is { } rates ? rateOf(rates) : null));
        return drug.RateChart(result, new(result))
            .Line($"advice, {BlockMeans.Name(Rows.Length)}", Palette.Orange.Faint(170), Rows, t => wanted[t], width: 1)
            .Line("given", Palette.Blue, Rows, t => given[t], width: 2);
    }
}
