using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>The beginnings and ends of a case's events in order of time, and which events are in force.</summary>
internal sealed class EventSchedule
{
    private readonly PriorityQueue<(ScenarioEvent Event, bool Begins), (long AtUs, int Order)> edges = new();
    private readonly List<ScenarioEvent> active = [];
    private int added;

    public IReadOnlyList<ScenarioEvent> Active => active;

    public long NextUs { get; private set; } = long.MaxValue;

    public void Add(ScenarioEvent happening, long caseStartUs)
    {
        Enqueue(happening, true, caseStartUs + (long)Math.Round(happening.AtSeconds * Rig.SecondUs));
        if (happening.ForSeconds > 0)
        {
            Enqueue(happening, false, caseStartUs + (long)Math.Round(happening.EndSeconds * Rig.SecondUs));
        }
    }

    /// <summary>Takes the edge at <see cref="NextUs"/>.</summary>
    public (ScenarioEvent Event, bool Begins) Take()
    {
        (ScenarioEvent happening, bool begins) = edges.Dequeue();
        NextUs = edges.TryPeek(out _, out (long AtUs, int Order) next) ? next.AtUs : long.MaxValue;
        if (!begins)
        {
            active.Remove(happening);
        }
        else if (happening.ForSeconds > 0)
        {
            active.Add(happening);
        }

        return (happening, begins);
    }

    private void Enqueue(ScenarioEvent happening, bool begins, long atUs)
    {
        edges.Enqueue((happening, begins), (atUs, added++));
        NextUs = Math.Min(NextUs, atUs);
    }
}
