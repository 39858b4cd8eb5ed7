using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>One patient under one controller: its metrics, or why the controller has no plan for it.</summary>
internal sealed record StudyCase(
    int Index, string PatientId, Demographics Patient, CaseMetrics? Metrics, string? Refusal);

/// <summary>One controller's share of a study. Its cases may be added from any thread, in any order.</summary>
internal sealed class StudyArm(NamedController controller, int count, int longestSeconds)
{
    private readonly StudyCase[] cases = new StudyCase[count];
    private readonly Lock gate = new();

    public NamedController Controller => controller;

    public string Name => controller.Name;

    /// <summary>Those that apply to some of its cases.</summary>
    public IEnumerable<Metric> Metrics => cases
        .SelectMany(c => c.Metrics?.Measures ?? [])
        .Select(measure => measure.Metric)
        .Distinct<Metric>(ReferenceEqualityComparer.Instance);

    /// <summary>By patient index.</summary>
    public IReadOnlyList<StudyCase> Cases => cases;

    public IEnumerable<StudyCase> Refused => cases.Where(c => c.Refusal is not null);

    /// <summary>Null if every patient was refused.</summary>
    public StudyBands? Bands { get; private set; }

    public WorstCases LargestError { get; } = new(m => m[Metric.InductionIae] + (m[Metric.MaintenanceIae] ?? 0));

    public WorstCases Deepest { get; } = new(m => -m[Metric.Nadir]);

    public IEnumerable<WorstCase> Worst =>
        LargestError.Cases.Concat(Deepest.Cases).DistinctBy(worst => worst.Case.Index);

    public void Add(StudyCase refused) => cases[refused.Index] = refused;

    public void Add(StudyCase finished, CaseResult result)
    {
        cases[finished.Index] = finished;
        lock (gate)
        {
            (Bands ??= new StudyBands(result, longestSeconds)).Add(result);
            LargestError.Offer(finished, result.Rows);
            Deepest.Offer(finished, result.Rows);
        }
    }
}

/// <summary>A finished study, with an arm for each controller in the order asked for.</summary>
internal sealed record StudyResult(StudyDefinition Definition, IReadOnlyList<StudyArm> Arms)
{
    public StudyArm this[NamedController controller] => Arms.First(arm => arm.Controller == controller);

    public StudyArm Baseline => this[Definition.Baseline];

    /// <summary>The arms that are compared with the baseline.</summary>
    public IEnumerable<StudyArm> Challengers => Arms.Where(arm => arm != Baseline);

    /// <summary>Every metric that applies to some arm.</summary>
    public IReadOnlyList<Metric> Metrics { get; } = [.. Arms.SelectMany(arm => arm.Metrics).Distinct()];

    /// <summary>Each set of arms under which every patient fared the same, however hard the solver worked.</summary>
    public IEnumerable<StudyArm[]> IdenticalArms()
    {
        Metric[] outcomes = [.. Metrics.Where(metric => !metric.IsOfController)];
        bool AreIdentical(StudyArm first, StudyArm second) => first.Cases.Zip(second.Cases).All(
            pair => outcomes.All(metric => Equals(pair.First.Metrics?[metric], pair.Second.Metrics?[metric])));

        return Arms.Where(arm => arm.Bands is not null).GroupBy(arm => Arms.First(other => AreIdentical(arm, other)))
            .Select(same => same.ToArray()).Where(same => same.Length > 1);
    }
}
