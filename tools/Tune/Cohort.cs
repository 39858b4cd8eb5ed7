using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>A tuning's cases, beside the PID's on the same patients.</summary>
internal sealed class Outcome(CaseMetrics[] cases, Outcome? pid)
{
    public Outcome Pid => pid ?? this;

    /// <summary>
    /// The share who went below BIS 40 in induction, with the edge softened so that near misses count.
    /// </summary>
    public double TooDeep => cases.Average(metrics => 1 / (1 + Math.Exp(metrics[Metric.Nadir]!.Value - 40)));

    public double Mean(Metric metric) => cases.Average(metrics => metrics[metric]!.Value);

    public double Relative(Metric metric) => Mean(metric) / Pid.Mean(metric);
}

/// <summary>
/// The patients of one scenario and seed, run through the firmware and the wires as a study runs them.
/// </summary>
internal sealed class Cohort
{
    private readonly Scenario scenario;
    private readonly Subject[] subjects;
    private readonly Outcome pid;

    /// <param name="alter">Changes each patient that the scenario draws.</param>
    public Cohort(string scenarioName, int seed, int count, Func<Subject, Subject>? alter = null)
    {
        scenario = BuiltInScenarios.Get(scenarioName);
        subjects = [.. Enumerable.Range(0, count)
            .Select(index => Population.Draw(scenario, seed, index))
            .Select(alter ?? (subject => subject))];
        pid = new Outcome(Cases(Tunings.For(ControllerKind.Pid, Demographics.Paper)), null);
    }

    public Outcome Run(PlanSettings tuning) => new(Cases(tuning), pid);

    private CaseMetrics[] Cases(PlanSettings tuning) =>
        [.. subjects.AsParallel().AsOrdered().Select(subject => Case(tuning, subject))];

    private CaseMetrics Case(PlanSettings tuning, Subject subject)
    {
        PlanSettings usual = scenario.SettingsFor(tuning.Controller, subject.Demographics);
        PlanSettings settings = tuning with { Patient = usual.Patient, RemifentanilModel = usual.RemifentanilModel };
        return CaseMetrics.Of(new VirtualBench(scenario, subject, settings).Run());
    }
}
