using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.Json.Nodes;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Results;

/// <summary>What a study was asked for.</summary>
/// <param name="Scenario">A built-in's name or a file's path, as <c>run</c> would take it.</param>
internal sealed record StudyDefinition(string Scenario, int Seed, int Count, IReadOnlyList<NamedController> Controllers)
{
    /// <summary>The scenario with the command line's overrides.</summary>
    public Scenario Resolved { get; init; } = new();

    public string? PopulationFile { get; init; }

    /// <summary>The length of the longest case, where they differ.</summary>
    public int LongestSeconds { get; init; }

    /// <summary>Further arguments that <c>run</c> needs to repeat a case, such as <c>--minutes 5</c>.</summary>
    public IReadOnlyList<string> RerunArguments { get; init; } = [];

    /// <summary>The arm that the others are compared with. Unless it is chosen: a built-in PID, or the first.</summary>
    [AllowNull]
    public NamedController Baseline
    {
        get => field
            ?? new NamedController[] { ControllerKind.TunedPid, ControllerKind.Pid }
                .FirstOrDefault(Controllers.Contains)
            ?? Controllers[0];
        init;
    }

    public Grouping? Grouping => Resolved.Grouping;

    /// <summary>The name of each patient's group, by index. It is empty without a <see cref="Grouping"/>.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>Whether the figures and the main table are also written as files of their own.</summary>
    public bool WithFigures { get; init; }

    /// <summary>The varied settings that have more than one value.</summary>
    public IEnumerable<string> SweptKeys => Controllers.SelectMany(controller => controller.Varied)
        .GroupBy(setting => setting.Key, setting => setting.Text)
        .Where(values => values.Distinct().Count() > 1).Select(values => values.Key);

    /// <summary>The command that runs one of the study's cases alone.</summary>
    public string RerunCommand(string patientId, NamedController controller)
    {
        // A value that starts with a dash would be read as another option.
        static string[] Option(string name, string? value) =>
            value is null ? [] : value.StartsWith('-') ? [$"{name}={value}"] : [name, value];

        string[] words =
        [
            "nanotiva", "run", Scenario,
            .. Option("--seed", Seed.ToString(CultureInfo.InvariantCulture)),
            .. Option("--patient", patientId),
            .. Option("--population", PopulationFile),
            .. controller.Arguments,
            .. Option("--plant", Resolved.Plant?.Command),
            .. RerunArguments,
        ];
        return string.Join(' ', words.Select(TerminalText.ShellWord));
    }

    /// <summary>The scenario's keys as they were in force. None depends on the patient, so any will do.</summary>
    public JsonObject SettingsOf(NamedController controller) =>
        new ScenarioSettings(Resolved, Resolved.SettingsFor(controller, Demographics.Paper)).ToJson();
}
