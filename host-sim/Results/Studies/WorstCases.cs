using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

internal sealed record WorstCase(StudyCase Case, double Badness, IReadOnlyList<(double Seconds, double Bis)> TrueBis);

/// <summary>The few worst cases by one measure: the only ones whose traces a study keeps.</summary>
internal sealed class WorstCases(Func<CaseMetrics, double?> badnessOf)
{
    public const int Kept = 3;

    private readonly List<WorstCase> cases = [];

    /// <summary>Worst first. Ties go to the lower index, so the order of arrival does not matter.</summary>
    public IReadOnlyList<WorstCase> Cases => cases;

    public void Offer(StudyCase candidate, IReadOnlyList<TraceRow> rows)
    {
        if (badnessOf(candidate.Metrics!) is not { } badness)
        {
            return;
        }

        int rank = cases.Count(c => c.Badness > badness || (c.Badness == badness && c.Case.Index < candidate.Index));
        if (rank < Kept)
        {
            (double, double)[] bis = [.. rows.Select(row => ((double)row.TimeSeconds, row.BisTrue ?? double.NaN))];
            cases.Insert(rank, new(candidate, badness, bis));
            if (cases.Count > Kept)
            {
                cases.RemoveAt(Kept);
            }
        }
    }
}
