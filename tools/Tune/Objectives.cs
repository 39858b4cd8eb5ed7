using NanoTiva.Design;
using NanoTiva.Host.Metrics;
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
                + 0.3 * o.TooDeep + 0.7 * Over(o.TooDeep, 0.85 * o.Pid.TooDeep)
                + Over(o.Relative(Metric.Propofol.InductionDose), 1.02)
                + 0.6 * Over(o.Relative(Metric.Remifentanil.InductionDose), 1.14);
        };
    }

    // Few overdoses and quiet pumps, with and without a monitor delay, and on patients unlike the model.
    private static Func<PlanSettings, double> Clinical(int seed, int patients)
    {
        Cohort benchmark = new("benchmark", seed, patients), surgery = new("surgery", seed, patients / 4);
        Cohort thirteen = new("thirteen", seed, 13);
        return tuning =>
        {
            Outcome b = benchmark.Run(tuning), s = surgery.Run(tuning), t = thirteen.Run(tuning);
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

    private static double Over(double value, double limit) => Math.Max(0, value - limit);
}
