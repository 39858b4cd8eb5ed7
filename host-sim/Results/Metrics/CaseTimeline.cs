using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>A stretch of time in which an event, a mode or an alarm held.</summary>
internal sealed record Episode(string Name, double FromSeconds, double ToSeconds);

/// <summary>What happened when in a case. Each list is in order of time.</summary>
internal sealed class CaseTimeline
{
    public CaseTimeline(CaseResult result)
    {
        EndSeconds = result.Rows[^1].TimeSeconds;
        Events =
        [
            .. result.Marks.Where(mark => mark.AtSeconds <= EndSeconds).OrderBy(mark => mark.AtSeconds).Select(
                mark => new Episode(
                    mark.Label, mark.AtSeconds, Math.Min(mark.AtSeconds + mark.ForSeconds, EndSeconds))),
        ];
        Modes = Episodes(result.Rows, row => row.Mode);
        Alarms = Episodes(result.Rows, row => row.Alarms);
    }

    public int EndSeconds { get; }

    public IReadOnlyList<Episode> Events { get; }

    /// <summary>Empty when the supervisor could not be seen.</summary>
    public IReadOnlyList<Episode> Modes { get; }

    public IReadOnlyList<Episode> Alarms { get; }

    private List<Episode> Episodes(IReadOnlyList<TraceRow> rows, Func<TraceRow, string> namesOf)
    {
        List<Episode> episodes = [];
        Dictionary<string, int> open = [];
        foreach (TraceRow row in rows)
        {
            string[] names = namesOf(row).Split(' ', StringSplitOptions.RemoveEmptyEntries);
            foreach (string ended in open.Keys.Except(names).ToList())
            {
                open.Remove(ended, out int index);
                episodes[index] = episodes[index] with { ToSeconds = row.TimeSeconds };
            }

            foreach (string begun in names.Where(name => open.TryAdd(name, episodes.Count)))
            {
                episodes.Add(new(begun, row.TimeSeconds, EndSeconds));
            }
        }

        return episodes;
    }
}
