using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>Announces a rig's events to a person, and asks for those that no device's wire can cause.</summary>
internal sealed class Prompts
{
    private readonly List<string> asked = [];

    /// <param name="announce">Is given each event, in a sentence.</param>
    public Prompts(WiredBench bench, Action<string> announce) => bench.Rig.Happened += (happening, begins) =>
    {
        string what = begins ? happening.Label : $"end of {happening.Label}";
        string? task = TaskFor(happening, begins);
        asked.AddRange(task is null ? [] : [$"{what} at {bench.Seconds:0} s"]);
        announce($"{bench.Seconds:0} s: {what}{(task is null ? "" : $". NOW {task}.")}");
    };

    /// <summary>The events that the person was asked to carry out.</summary>
    public IReadOnlyList<string> Asked => asked;

    public static bool NeedsAPerson(ScenarioEvent happening) =>
        (TaskFor(happening, begins: true) ?? TaskFor(happening, begins: false)) is not null;

    // What a person must do at the controller as an event begins or ends.
    private static string? TaskFor(ScenarioEvent happening, bool begins) => happening switch
    {
        ControllerFreezeEvent => begins ? "halt the controller" : "let the controller go on",
        MainsCutEvent => begins ? "switch the controller off" : "switch the controller on",
        ControllerResetEvent => "reset the controller",
        _ => OperatorLines.For(happening, begins).ToArray() is [_, ..] lines
            ? $"tell the controller '{string.Join("' and '", lines)}'"
            : null,
    };
}
