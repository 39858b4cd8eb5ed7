using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Host.Simulation;

/// <summary>A rate for each drug.</summary>
internal readonly record struct Rates(double PropofolMgPerSecond, double RemifentanilUgPerSecond);

/// <summary>
/// A recording put through the firmware's own drug models, estimator and control law, an entry for each second.
/// The models are driven by the recorded doses. What the law asks for is noted, and never given.
/// </summary>
internal sealed class ReplayedCase
{
    private const int AheadSeconds = Forecaster.AheadSeconds;

    private ReplayedCase(Recording recording, double targetBis)
    {
        Recording = recording;
        HasReadings = recording.Seconds.Any(second => second.Bis is not null);

        // Without a drug history the doses are unknown, which is not zero. Before its start they are zero.
        double none = recording.DosingFrom is null ? double.NaN : 0;
        var drug = new DrugSample(none, none, none, null, null, null);
        Rows =
        [
            .. recording.Seconds.Select((second, t) =>
                new TraceRow(t, second.Target ?? targetBis, "", "", null, second.Bis, second.Sqi, drug, drug)
                {
                    SuppressionPercent = second.SuppressionPercent,
                    EmgDb = second.EmgDb,
                }),
        ];
        (Nominal, Predicted) = (new double?[Rows.Length], new Forecast?[Rows.Length]);
        (Learnt, Advice) = (new LearntResponse?[Rows.Length], new Rates?[Rows.Length]);
    }

    public Recording Recording { get; }

    /// <summary>Without any, the estimator has only its prior, and nothing is shown as learnt.</summary>
    public bool HasReadings { get; }

    public TraceRow[] Rows { get; }

    /// <summary>BIS by the population model, which uses no reading.</summary>
    public double?[] Nominal { get; }

    /// <summary>The estimator's prediction for each second, made a minute before it.</summary>
    public Forecast?[] Predicted { get; }

    public LearntResponse?[] Learnt { get; }

    /// <summary>Null without a valid reading to act on.</summary>
    public Rates?[] Advice { get; }

    /// <summary>How each step ended. Where it is not optimal, the advice is the supervisor's safe rate.</summary>
    public List<QpStatus> Steps { get; } = [];

    public static ReplayedCase WithoutDrugs(Recording recording, double targetBis) => new(recording, targetBis);

    public static ReplayedCase Of(Recording recording, Plan plan)
    {
        var replay = new ReplayedCase(recording, plan.TargetBis);
        if (recording.DosingFrom is int start)
        {
            // The other laws learn nothing, so the clinical estimator runs beside them on their drug models.
            Plan learner = ControllerKinds.Learns(plan.Controller) ? plan : ClinicalLearner(plan);
            replay.Follow(plan, learner, start);
        }

        return replay;
    }

    /// <summary>The guess that BIS stays as it was a minute before.</summary>
    public double? Unchanged(int t) => t < AheadSeconds ? null : Rows[t - AheadSeconds].BisMeasured;

    // The controller starts with the first dose, as it does in a case of its own: its tuning counts from induction.
    private void Follow(Plan plan, Plan learner, int start)
    {
        var controller = new Controller(plan);
        var dosing = new Dosing(plan, controller);
        dosing.Propofol.BeginInduction();
        dosing.Remifentanil.BeginInduction();
        var nominal = ResponseSurface.NominalOf(plan);
        ResponseEstimator? own = (controller.Law as LearningMpc)?.Estimator;
        ResponseEstimator? beside = own is null ? new(learner, controller.Propofol, controller.Remifentanil) : null;
        ResponseEstimator estimator = own ?? beside!;
        var forecaster = new Forecaster(Recording, plan, learner, estimator, Predicted);
        Nominal.AsSpan(0, start).Fill(plan.E0);
        for (int t = start; t < Rows.Length; t++)
        {
            RecordedSecond second = Recording.Seconds[t];
            dosing.SetTarget((int)Math.Round(1000 * Rows[t].Target));
            if (second.NewBis is { } bis)
            {
                controller.Observe(bis, second.ReadingSeconds);
                beside?.Observe(bis, second.ReadingSeconds);
            }

            controller.AnnounceBolus(second.Propofol.Bolus, second.Remifentanil.Bolus);
            Nominal[t] = nominal.Bis(controller.PropofolCe, controller.RemifentanilCe);
            Advise(dosing, t, due: (t - start) % plan.PeriodSeconds == 0);
            if (HasReadings)
            {
                Learnt[t] = new(estimator.Sensitivity, estimator.Offset);
                forecaster.ForecastFrom(t);
            }

            Rows[t] = Rows[t] with
            {
                Propofol = Sample(controller.Propofol, second.Propofol),
                Remifentanil = Sample(controller.Remifentanil, second.Remifentanil),
            };
            controller.Advance(second.Propofol.Pumped, second.Remifentanil.Pumped);
            beside?.Advance();
        }
    }

    private static Plan ClinicalLearner(Plan plan) => PlanSynthesis.Make(
        Tunings.For(ControllerKind.Clinical, Demographics.Of(plan)));

    private static DrugSample Sample(DrugModel model, RecordedDose dose) =>
        new(dose.Pumped, model.Plasma, model.Effect, null, null, null);

    private void Advise(Dosing dosing, int t, bool due)
    {
        if (Rows[t].BisMeasured is not { } bis)
        {
            return;
        }

        if (due || Advice[t - 1] is null)
        {
            dosing.Follow(bis, fresh: true, induced: true);
            Steps.Add(dosing.Status);
        }

        Advice[t] = new Rates(dosing.Propofol.Rate, dosing.Remifentanil.Rate);
    }
}
