namespace NanoTiva.Host.Results;

/// <summary>The statistics of each arm and metric over some of a study's patients, or over all of them.</summary>
internal class StudyGroup
{
    private readonly IReadOnlyList<int> patients;
    private readonly Dictionary<(StudyArm, Metric), Spread?> spreads = [];
    private readonly Dictionary<(StudyArm, Metric), PairedComparison?> comparisons = [];

    /// <param name="patients">Their indices in the study.</param>
    public StudyGroup(StudyResult result, string name, IReadOnlyList<int> patients)
    {
        (Name, this.patients) = (name, patients);
        foreach (Metric metric in result.Metrics)
        {
            double?[] Values(StudyArm arm) => [.. CasesOf(arm).Select(each => each.Metrics?[metric])];

            double?[] baseline = Values(result.Baseline);
            foreach (StudyArm arm in result.Arms)
            {
                double?[] values = Values(arm);
                (double, double)[] pairs =
                [
                    .. from pair in values.Zip(baseline)
                       where pair.First is not null && pair.Second is not null
                       select (pair.First!.Value, pair.Second!.Value),
                ];
                spreads[(arm, metric)] = Spread.Of(values.OfType<double>());
                comparisons[(arm, metric)] = arm == result.Baseline ? null
                    : metric.IsShareOfPatients ? PairedComparison.OfShares(pairs)
                    : PairedComparison.Of(pairs);
            }
        }
    }

    public string Name { get; }

    public int Count => patients.Count;

    public string NameWithCount => $"{Name} (n = {Count})";

    public IEnumerable<StudyCase> CasesOf(StudyArm arm) => patients.Select(index => arm.Cases[index]);

    public Spread? SpreadOf(StudyArm arm, Metric metric) => spreads.GetValueOrDefault((arm, metric));

    public PairedComparison? Compare(StudyArm arm, Metric metric) => comparisons.GetValueOrDefault((arm, metric));

    /// <summary>The one figure for these patients: the mean, but the largest of a maximum.</summary>
    public double? Overall(StudyArm arm, Metric metric) =>
        metric == Metric.WorkMax ? SpreadOf(arm, metric)?.Max : SpreadOf(arm, metric)?.Mean;
}
