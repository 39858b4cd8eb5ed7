using MathNet.Numerics.Random;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>
/// What each tuning is judged by; lower is better. Figures are taken relative to the PID's on the same patients, which
/// cancels most of the luck of the draw. Limits sit inside the project's goals, to leave room for new patients.
/// </summary>
internal static class Objectives
{
    /// <param name="twins">A scenario whose table holds twins, if there are any.</param>
    public static Func<Tuning, double> For(ControllerKind controller, int seed, int patients, Scenario? twins) =>
        controller == ControllerKind.Benchmark ? Benchmark(seed, patients) : Clinical(seed, patients, twins);

    // The least error, for no more overdoses and little more drug than the published PID.
    private static Func<Tuning, double> Benchmark(int seed, int patients)
    {
        var benchmark = Cohort.Drawn("benchmark", seed, patients, ControllerKind.Pid);
        return tuning =>
        {
            Outcome o = benchmark.Run(ControllerKind.Benchmark, tuning);
            double maintenance = o.Relative(Metric.MaintenanceIae);
            return o.Relative(Metric.InductionIae) + 0.3 * maintenance + Over(maintenance, 0.905)
                + 0.6 * o.TooDeep + 1.5 * Over(o.TooDeep, 0.75 * o.Pid.TooDeep)
                + Over(o.Relative(Metric.Propofol.InductionDose), 1.02)
                + 0.6 * Over(o.Relative(Metric.Remifentanil.InductionDose), 1.14);
        };
    }

    // Ahead of the tuned PID on patients like the real ones, and not far behind it on the synthetic ones.
    private static Func<Tuning, double> Clinical(int seed, int patients, Scenario? twins)
    {
        const ControllerKind yardstick = ControllerKind.TunedPid;
        Cohort[] real =
        [
            Cohort.Drawn("theatre", seed, patients / 2, yardstick),
            .. twins is null ? (Cohort[])[] : [new(twins, ForTuning(twins, seed).Take(patients), yardstick)],
        ];
        Cohort[] synthetic =
        [
            Cohort.Drawn("benchmark", seed, patients, yardstick),
            Cohort.Drawn("surgery", seed, patients / 4, yardstick),
            Cohort.Drawn("surgery", seed, patients / 12 + 1, yardstick, UnlikeTheModel),
        ];
        return tuning => real.Average(cohort => OnRealPatients(cohort.Run(ControllerKind.Clinical, tuning)))
            + synthetic.Select(cohort => cohort.Run(ControllerKind.Clinical, tuning))
                .Sum(o => 0.03 * Over(o.Pid.Mean(Metric.InRange), o.Mean(Metric.InRange) + 1) + 0.05 * o.TooDeep);
    }

    private static double OnRealPatients(Outcome o)
    {
        double outside = o.Relative(Metric.OutOfRangeTime), slowness = o.Relative(Metric.TimeToBand);
        return 1.5 * outside + 3 * Over(outside, 0.965) + 0.2 * slowness + 4 * Over(slowness, 0.865)
            + 2.2 * o.Relative(Metric.LightEpisode, Metric.DeepEpisode)
            + 2 * Over(o.Relative(Metric.Propofol.MaintenanceMovement), 0.93)
            + 3 * Over(o.Relative(Metric.Remifentanil.MaintenanceMovement), 0.29)
            + 0.05 * Over(o.Mean(Metric.RemifentanilOff), 3.5);
    }

    // Every third twin is kept aside, to show whether the tuning has overfitted.
    private static IEnumerable<Subject> ForTuning(Scenario twins, int seed)
    {
        int[] rows = [.. Enumerable.Range(0, twins.Table!.Count).Where(row => row % 3 != 2)];
        new MersenneTwister(seed).Shuffle(rows);
        return rows.Select(row => Population.Draw(twins, seed, row));
    }

    // Other kinetics, and a steep surface on which the drugs strengthen each other. The 13-patient table is of this
    // kind, and is itself kept out of the search.
    private static Subject UnlikeTheModel(Subject subject)
    {
        var random = new MersenneTwister(subject.NoiseSeed);
        double Between(double min, double max) => min + (max - min) * random.NextDouble();
        return subject with
        {
            Propofol = KineticModels.Propofol(PropofolModel.Schnider, subject.Demographics),
            Remifentanil = KineticModels.Remifentanil(RemifentanilModel.Minto, subject.Demographics),
            Response = new(
                C50Propofol: Between(5, 10), C50Remifentanil: Between(8, 16), Gamma: Between(2, 5),
                Beta: Between(1, 2), E0: Between(88, 98), Emax: Between(75, 110)),
        };
    }

    private static double Over(double value, double limit) => Math.Max(0, value - limit);
}
