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
    public static Func<PlanSettings, double> For(ControllerKind controller, int seed, int patients) =>
        controller == ControllerKind.Benchmark ? Benchmark(seed, patients) : Clinical(seed, patients);

    // The least error, for no more overdoses and little more drug than the PID.
    private static Func<PlanSettings, double> Benchmark(int seed, int patients)
    {
        var benchmark = new Cohort("benchmark", seed, patients);
        return tuning =>
        {
            Outcome o = benchmark.Run(tuning);
            double maintenance = o.Relative(Metric.MaintenanceIae);
            return o.Relative(Metric.InductionIae) + 0.3 * maintenance + Over(maintenance, 0.905)
                + 0.6 * o.TooDeep + 1.5 * Over(o.TooDeep, 0.75 * o.Pid.TooDeep)
                + Over(o.Relative(Metric.Propofol.InductionDose), 1.02)
                + 0.6 * Over(o.Relative(Metric.Remifentanil.InductionDose), 1.14);
        };
    }

    // Few overdoses and quiet pumps, with and without a monitor delay, and on patients unlike the model.
    private static Func<PlanSettings, double> Clinical(int seed, int patients)
    {
        Cohort benchmark = new("benchmark", seed, patients), surgery = new("surgery", seed, patients / 4);
        Cohort unlike = new("surgery", seed, patients / 12 + 1, UnlikeTheModel);
        return tuning =>
        {
            Outcome b = benchmark.Run(tuning), s = surgery.Run(tuning), t = unlike.Run(tuning);
            return 0.5 * b.Relative(Metric.InductionIae) + 0.3 * b.Relative(Metric.MaintenanceIae)
                + 3 * Over(b.TooDeep, 0.38 * b.Pid.TooDeep)
                + 0.9 * s.Relative(Metric.InductionIae) + s.Relative(Metric.MaintenanceIae)
                + s.TooDeep + s.Relative(Metric.OutOfRangeTime)
                + 2 * Over(s.Relative(Metric.Propofol.MaintenanceMovement), 0.88)
                + 2 * Over(s.Relative(Metric.Remifentanil.MaintenanceMovement), 0.88)
                + 0.3 * t.Relative(Metric.OutOfRangeTime) + 0.015 * Over(38, t.Mean(Metric.Nadir))
                + Over(t.Relative(Metric.Remifentanil.MaintenanceMovement), 0.95);
        };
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
