namespace NanoTiva.Host.Results;

/// <summary>A study's statistics over all its patients, and over each of its groups.</summary>
internal sealed class StudyStatistics(StudyResult result)
    : StudyGroup(result, "all patients", [.. Enumerable.Range(0, result.Definition.Count)])
{
    public StudyResult Result { get; } = result;

    /// <summary>In the order of their names. It is empty unless the study groups its patients.</summary>
    public IReadOnlyList<StudyGroup> Groups { get; } =
    [
        .. result.Definition.Groups.Index().GroupBy(patient => patient.Item, patient => patient.Index)
            .OrderBy(group => Input.NumberText.TryParse(group.Key) ?? double.PositiveInfinity)
            .ThenBy(group => group.Key, StringComparer.Ordinal)
            .Select(group => new StudyGroup(result, group.Key, [.. group])),
    ];

    /// <summary>Those of every study, and those that only some scenarios and plants give.</summary>
    public IReadOnlyList<Headline> Headlines { get; } =
    [
        .. Results.Headlines.OfStudy,
        .. Results.Headlines.Further(result.Metrics).Select(metric => new Headline(metric)),
    ];
}
