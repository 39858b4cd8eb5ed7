using MathNet.Numerics.Random;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>A tuning's cost, of which lower is better. It writes the figures behind the cost to the report.</summary>
internal delegate double Objective(Tuning tuning, TextWriter report);

/// <summary>
/// What each tuning is judged by, and on which patients. Figures are taken relative to a PID's on the same patients,
/// which cancels most of the luck of the draw.
/// </summary>
internal static class Objectives
{
    // Reported results use seeds below this.
    private const int Seed = 1000;

    // The least error, for fewer overdoses and little more drug than the published PID.
    public static Objective Benchmark()
    {
        const ControllerKind kind = ControllerKind.Benchmark;
        var cohort = Cohort.Drawn("benchmark", Seed, 300, ControllerKind.Pid);
        return (tuning, report) =>
        {
            (Scores own, Scores pid) = (Run(cohort, kind, tuning, report), cohort.Pid);
            double induction = own.InductionIae / pid.InductionIae;
            double maintenance = own.MaintenanceIae / pid.MaintenanceIae;
            return 10 * (induction + 2 * Over(induction, 0.77) + maintenance + 3 * Over(maintenance, 0.88))
                + 0.2 * Over(own.Below40, 0.7 * pid.Below40) + 3 * Over(own.InductionUgPerKg, 5.4)
                + Forecasts(kind, tuning, report) + Settling.ForBoth.Sum(each => each.Cost(kind, tuning, report));
        };
    }

    /// <param name="twins">
    /// A scenario whose table holds twins, if there are any. Every third twin is left out, to show whether the tuning
    /// has overfitted.
    /// </param>
    public static Objective Clinical(Scenario? twins)
    {
        const ControllerKind kind = ControllerKind.Clinical, yardstick = ControllerKind.TunedPid;
        var theatre = Cohort.Drawn("theatre", Seed, 80, yardstick);
        Cohort real = twins is null ? Cohort.Drawn("theatre", Seed + 1, 160, yardstick) : new(
            "twins",
            twins,
            Enumerable.Range(0, twins.Table!.Count).Where(row => row % 3 != 2)
                .Select(row => Population.Draw(twins, Seed, row)),
            yardstick);
        (Cohort Patients, double DeepPercent, double Weight)[] synthetic =
        [
            (Cohort.Drawn("benchmark", Seed, 200, yardstick), 0.5, 0.8),
            (Cohort.Drawn("surgery", Seed, 30, yardstick), 7, 0.1),
            (Cohort.Drawn("surgery", Seed + 1, 30, yardstick, OtherKinetics), 3, 0.2),
            (Cohort.Drawn("surgery", Seed + 2, 30, yardstick, SteepAndSynergistic), 12, 0.05),
        ];
        Subject[] hardest = Robustness.HardestToStabilise();
        return (tuning, report) =>
        {
            double unstable = Robustness.UnstablePercent(hardest, Robustness.Settings(kind, tuning));
            report.WriteLine($"unstable: {unstable:F2} %, among the {hardest.Length} hardest draws");
            (Scores own, Scores drawn) = (Run(real, kind, tuning, report), Run(theatre, kind, tuning, report));
            return 0.7 * Quality(own, real.Pid) + 0.3 * Quality(drawn, theatre.Pid) + Shortfalls(own, real.Pid)
                + synthetic.Sum(each =>
                {
                    (Scores other, Scores pid) = (Run(each.Patients, kind, tuning, report), each.Patients.Pid);
                    return each.Weight * Over(other.Deep, each.DeepPercent) + 0.3 * Over(pid.InRange, other.InRange + 1)
                        + 0.02 * Over(other.Light, Math.Max(pid.Light, 30));
                })
                + 2 * Over(unstable, 0.5) + Forecasts(kind, tuning, report)
                + Settling.ForClinical.Sum(each => each.Cost(kind, tuning, report));
        };
    }

    private static double Forecasts(ControllerKind controller, Tuning tuning, TextWriter report) =>
        Robustness.ForecastCost(Robustness.Settings(controller, tuning), 0.7, report)
        + Robustness.ForecastCost(Robustness.Settings(controller, tuning), 1.4, report);

    private static double Quality(Scores own, Scores pid) =>
        2 * (pid.InRange - own.InRange) + 0.2 * (own.Light + own.Deep) + 0.5 * Over(own.DeepInInduction, 1.7);

    private static double Shortfalls(Scores own, Scores pid) =>
        0.5 * Over(own.Light, 8.5) + 0.4 * Over(own.Deep, 8.5) + 0.1 * Over(own.SecondsToBand, 182)
        + 3 * Over(pid.InRange + 0.1, own.InRange)
        + 8 * Over(own.PropofolMovement / pid.PropofolMovement, 0.95)
        + 15 * Over(own.RemifentanilMovement / pid.RemifentanilMovement, 0.32) + 0.2 * Over(own.RemifentanilOff, 4);

    private static Scores Run(Cohort cohort, ControllerKind controller, Tuning tuning, TextWriter report)
    {
        Scores scores = cohort.Run(controller, tuning);
        report.WriteLine($"{cohort.Name}: {scores}\n  the PID: {cohort.Pid}");
        return scores;
    }

    // Schnider's and Minto's models fail in the obese, so these patients are given a normal build.
    private static Subject OtherKinetics(Subject subject)
    {
        Demographics drawn = subject.Demographics;
        Demographics patient =
            drawn with { WeightKg = Math.Min(drawn.WeightKg, 30e-4 * drawn.HeightCm * drawn.HeightCm) };
        return subject with
        {
            Demographics = patient,
            Propofol = KineticModels.Propofol(PropofolModel.Schnider, patient),
            Remifentanil = KineticModels.Remifentanil(RemifentanilModel.Minto, patient),
        };
    }

    // The drugs also strengthen each other, on a steep surface. The table of 13 patients is of this kind, and is
    // itself kept out of the search.
    private static Subject SteepAndSynergistic(Subject subject)
    {
        var random = new MersenneTwister(subject.NoiseSeed);
        double Between(double min, double max) => min + (max - min) * random.NextDouble();
        var patient = new Demographics(subject.Demographics.Sex, Between(25, 55), Between(160, 185), Between(50, 85));
        return OtherKinetics(subject with { Demographics = patient }) with
        {
            Response = new(
                C50Propofol: Between(5, 10), C50Remifentanil: Between(8, 16), Gamma: Between(2, 5),
                Beta: Between(1, 2), E0: Between(88, 98), Emax: Between(75, 110)),
        };
    }

    private static double Over(double value, double limit) => Math.Max(0, value - limit);
}
