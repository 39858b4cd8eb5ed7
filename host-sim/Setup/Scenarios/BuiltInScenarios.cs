using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>The scenarios in the BuiltIn folder, which are embedded in the program and read as any file is.</summary>
internal static class BuiltInScenarios
{
    /// <summary>The scenario of a population that has disturbances, when none is named.</summary>
    public const string Quiet = "quiet";

    /// <summary>The acceptance suite: a short bench test for each main claim of docs/safety.md.</summary>
    public static IReadOnlyList<string> Suite { get; } =
    [
        "suite-stop", "suite-rate-limit", "suite-ceiling", "suite-bolus", "suite-no-catch-up", "suite-too-deep",
        "suite-signal-loss", "suite-stuck-monitor", "suite-blocked-line", "suite-silent-pump", "suite-slipping-pump",
        "suite-stop-key", "suite-lost-contact", "suite-restart", "suite-manual", "suite-end", "suite-induction",
    ];

    public static IReadOnlyList<string> Names { get; } =
    [
        Theatre.Name, "operation", "surgery", "paper", "economic", "benchmark", "thirteen", Quiet, "bench",
        .. EventKeys.Kinds,
        .. Suite,
    ];

    /// <summary>The commented TOML.</summary>
    public static string Text(string name)
    {
        using var reader = new StreamReader(
            typeof(BuiltInScenarios).Assembly.GetManifestResourceStream($"scenarios/{Spelling(name)}")!);
        return reader.ReadToEnd();
    }

    public static Scenario Get(string name) => ScenarioFile.Parse(Text(name), Spelling(name));

    /// <summary>A built-in's name always means the built-in. A file of that name is reached as ./name.</summary>
    public static Scenario GetOrRead(string nameOrPath)
    {
        if (Names.Contains(nameOrPath, StringComparer.OrdinalIgnoreCase))
        {
            return Get(nameOrPath);
        }

        return Path.Exists(nameOrPath) || nameOrPath.AsSpan().ContainsAny(@"./\")
            ? ScenarioFile.Read(nameOrPath)
            : throw new BadInputException(
                $"'{nameOrPath}' is neither a file nor a built-in scenario.{Words.Suggestion(nameOrPath, Names)} "
                + "'nanotiva scenarios' lists them.");
    }

    private static string Spelling(string name) => Names[Words.IndexIn(Names, name)];
}
