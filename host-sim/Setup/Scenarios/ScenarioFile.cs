using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Reads a scenario from TOML.</summary>
internal static class ScenarioFile
{
    public const int MaxMegabytes = 1;
    public const double MaxSeconds = Scenario.MaxMinutes * 60;

    public static Scenario Read(string path)
    {
        Scenario scenario = Parse(InputFile.ReadText(path, MaxMegabytes), path);
        return scenario with { InputFiles = [path, .. scenario.InputFiles] };
    }

    /// <param name="file">Names the scenario, whose population and disturbance are looked for beside it.</param>
    public static Scenario Parse(string text, string file)
    {
        TomlSection root = TomlFile.Parse(text, file);
        var stated = new Scenario
        {
            Name = Path.GetFileNameWithoutExtension(file),
            Warnings = string.IsNullOrWhiteSpace(text) ? [$"{file} is empty, so every key has its default."] : [],
        };
        stated = ScenarioKeys.All.OfType<CaseKey>().Aggregate(stated, (before, key) => key.Read(root, before));
        stated = stated with { Choices = ControllerKeys.Read(root) };
        root.RefuseUnknownKeys();
        Scenario scenario = stated.DisturbanceSource is { } disturbance
            ? root.Section("monitor").PlaceOf("disturbance").Check(() => stated.WithDisturbance(disturbance, file))
            : stated;
        if (scenario.PopulationSource is not { } population)
        {
            root.Section("patient").Place.Check(scenario.SubjectFor);
            return scenario;
        }

        return root.PlaceOf("population").Check(
            () => scenario.WithPopulation(population, Path.GetDirectoryName(file) ?? ""));
    }
}
