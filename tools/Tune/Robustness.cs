using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>Costs that guard patients who are too rare, or too unlike the rest, to show in a cohort's means.</summary>
internal static class Robustness
{
    // Judging stability at several gains gives the search a slope to follow.
    private static readonly double[] Gains = [0.85, 1, 1.15];

    private static readonly Demographics Adult = new(Sex.Male, 40, 175, 80);

    /// <summary>The draws nearest to instability, from beyond those that <c>plan</c> checks.</summary>
    public static Subject[] HardestToStabilise()
    {
        Plan plan = PlanSynthesis.Make(Tunings.For(ControllerKind.Pid, Adult));
        LinearLaw law = LinearLaw.Of(plan)!;
        return
        [
            .. Enumerable.Range(Guarantee.Draws, Guarantee.Draws).Select(i => Guarantee.Draw(plan, i))
                .Where(patient => MaintenanceLoop.Of(plan, law, patient)?.IsStable(0.4) == false),
        ];
    }

    /// <summary>The per cent of all draws for which the loop is unstable.</summary>
    public static double UnstablePercent(Subject[] hardest, PlanSettings settings)
    {
        Plan plan = PlanSynthesis.Make(settings);
        LinearLaw law = LinearLaw.Of(plan)!;
        return 100.0 / Guarantee.Draws / Gains.Length * hardest.AsParallel().Sum(patient =>
            MaintenanceLoop.Of(plan, law, patient) is { } loop ? Gains.Count(gain => !loop.IsStable(gain)) : 0);
    }

    public static PlanSettings Settings(ControllerKind controller, Tuning tuning) =>
        tuning(Tunings.For(controller, Adult));

    /// <summary>
    /// The prior must also cover the published response. This replays a clinician's doses for a patient who has it,
    /// scaled, and costs a forecast that is no better than the last reading, or a wrong sensitivity.
    /// </summary>
    public static double ForecastCost(PlanSettings settings, double sensitivity, TextWriter report)
    {
        var patient = new SimulatedPatient(new PatientSpec("published", Adult).ToSubject(null, noiseSeed: 0));
        List<RecordedSecond> seconds = [];
        for (int t = 0; t <= 1800; t++)
        {
            double mg = t switch { < 30 => 5, < 900 => 0.15, < 920 => 3, < 1300 => 0.2, _ => 0 };
            double bis = ResponseSurface.Bouillon.Bis(
                sensitivity * patient.PropofolEffect, sensitivity * patient.RemifentanilEffect);
            (double? reading, int readingSeconds) = t % 10 == 0 ? (bis, 10) : (seconds[^1].Bis, 0);
            seconds.Add(new(reading, null, readingSeconds, null, new(mg, 0, null), new(0.3, 0, null)));
            patient.Advance(1, mg, 0.3);
        }

        var replay =
            ReplayedCase.Of(new(seconds, 0, []), PlanSynthesis.Make(settings with { AssumedDelaySeconds = 0 }));
        CaseMetrics scores = new([.. ReplayScores.Of(replay)]);
        double share = scores[ReplayScores.Estimator]!.Value / scores[ReplayScores.Persistence]!.Value;
        double learnt = replay.Learnt[900]!.Value.Sensitivity;
        report.WriteLine($"sensitivity {sensitivity}: learnt {learnt:F2}, forecast error {share:F2} of persistence");
        return 3 * Math.Max(0, share - 0.95) + 3 * Math.Max(0, Math.Abs(learnt - sensitivity) - 0.15);
    }
}
