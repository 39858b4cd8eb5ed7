using NanoTiva.Host.Setup;
using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>The events of a scenario that a bench is known in advance to be unable to cause.</summary>
internal static class Unperformable
{
    public static IEnumerable<Outcome> LateEvents(Scenario scenario, int durationSeconds) => scenario.Events
        .Where(happening => happening.AtSeconds > durationSeconds)
        .Select(happening => Because(happening, $"the case ends at {durationSeconds} s"));

    public static IEnumerable<Outcome> Halts(Scenario scenario) => scenario.Events
        .Where(happening => happening is ControllerFreezeEvent or MainsCutEvent)
        .Select(happening => Because(happening, "no wire can halt a board. It can be tested without one"));

    private static Outcome Because(ScenarioEvent happening, string reason) => Outcome.NotPerformed(
        Invariant($"The event '{happening.Label}' at {happening.AtSeconds} s cannot be caused, because {reason}."));
}
