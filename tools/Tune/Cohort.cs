using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>Changes a controller's settings for one patient.</summary>
internal delegate PlanSettings Tuning(PlanSettings shipped);

/// <summary>A tuning's cases, beside a PID's on the same patients.</summary>
internal sealed class Outcome(CaseMetrics[] cases, Outcome? pid)
{
    public Outcome Pid => pid ?? this;

    /// <summary>
    /// The share who went below BIS 40 in induction, with the edge softened so that near misses count.
    /// </summary>
    public double TooDeep => cases.Average(metrics => 1 / (1 + Math.Exp(metrics[Metric.Nadir]!.Value - 40)));

    public double Mean(Metric metric) => cases.Average(metrics => metrics[metric]) ?? 0;

    /// <summary>The sum of these means, as a share of the PID's.</summary>
    public double Relative(params Metric[] metrics) => metrics.Sum(Mean) / Math.Max(1e-3, metrics.Sum(Pid.Mean));
}

/// <summary>Some patients of one scenario, run through the firmware and the wires as a study runs them.</summary>
internal sealed class Cohort
{
    private readonly Scenario scenario;
    private readonly Subject[] subjects;
    private readonly Outcome pid;

    public Cohort(Scenario scenario, IEnumerable<Subject> subjects, ControllerKind yardstick)
    {
        (this.scenario, this.subjects) = (scenario, [.. subjects]);
        pid = new Outcome(Cases(yardstick, shipped => shipped), null);
    }

    /// <param name="alter">Changes each patient that the scenario draws.</param>
    public static Cohort Drawn(
        string name, int seed, int count, ControllerKind yardstick, Func<Subject, Subject>? alter = null)
    {
        Scenario scenario = BuiltInScenarios.Get(name);
        IEnumerable<Subject> drawn = Enumerable.Range(0, count).Select(i => Population.Draw(scenario, seed, i));
        return new(scenario, alter is null ? drawn : drawn.Select(alter), yardstick);
    }

    public Outcome Run(ControllerKind controller, Tuning tuning) => new(Cases(controller, tuning), pid);

    private CaseMetrics[] Cases(ControllerKind controller, Tuning tuning) =>
    [
        .. subjects.AsParallel().AsOrdered().Select(subject => CaseMetrics.Of(
            new VirtualBench(scenario, subject, tuning(scenario.SettingsFor(controller, subject.Demographics))).Run())),
    ];
}
