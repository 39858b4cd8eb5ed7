using System.Collections.Immutable;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Reads a scenario from TOML.</summary>
internal static class ScenarioFile
{
    public const int MaxMegabytes = 1;
    public const double MaxSeconds = Scenario.MaxMinutes * 60;

    private static readonly Scenario Defaults = new();

    public static Scenario Read(string path)
    {
        Scenario scenario = Parse(InputFile.ReadText(path, MaxMegabytes), path);
        return scenario with { InputFiles = [path, .. scenario.InputFiles] };
    }

    /// <param name="file">Names the scenario, whose population and disturbance are looked for beside it.</param>
    public static Scenario Parse(string text, string file)
    {
        TomlSection root = TomlFile.Parse(text, file);
        TomlSection patient = root.Section("patient");
        TomlSection monitor = root.Section("monitor");
        string? population = root.Text("population");
        string? disturbance = monitor.Text("disturbance");
        var scenario = new Scenario
        {
            Name = Path.GetFileNameWithoutExtension(file),
            Warnings = string.IsNullOrWhiteSpace(text) ? [$"{file} is empty, so every key has its default."] : [],
            Description = root.Text("description") ?? "",
            Minutes = root.Number("minutes", Scenario.MinMinutes, Scenario.MaxMinutes) ?? Defaults.Minutes,
            Controller = root.Word("controller", NamedController.ChooseBuiltIn) ?? Defaults.Controller,
            TargetBis = root.Number("target", Plan.MinTargetBis, Plan.MaxTargetBis) ?? Defaults.TargetBis,
            Seed = root.Integer("seed") ?? Defaults.Seed,
            Stimulation = root.Choice<StimulationProfile>("stimulation") ?? Defaults.Stimulation,
            ChangeSyringes = root.Flag("change_syringes") ?? Defaults.ChangeSyringes,
            SkipUnusable = root.Flag("skip_unusable") ?? Defaults.SkipUnusable,
            Patient = ReadPatient(patient),
            Cohort = patient.Choice<Cohort>("cohort") ?? Defaults.Cohort,
            Varied = patient.Flag("varied") ?? Defaults.Varied,
            TruncateSd = patient.NumberOrOff("truncate_sd") is double sd && double.IsFinite(sd)
                ? patient.PlaceOf("truncate_sd").Within(sd, 0.5, 10)
                : Defaults.TruncateSd,
            Protocol = monitor.Choice<MonitorProtocol>("protocol") ?? Defaults.Protocol,
            Noise = monitor.Choice<NoiseModel>("noise") ?? Defaults.Noise,
            DelaySeconds = monitor.Integer("delay_s", 0, Scenario.MaxDelaySeconds) ?? Defaults.DelaySeconds,
            Choices = new ChoiceKeys(root).Read(),
            Expect = ReadExpectations(root.Section("expect")),
            Events = [.. root.Sections("event").Select(EventKeys.Read).OrderBy(e => e.AtSeconds)],
        };
        root.RefuseUnknownKeys();
        if (disturbance is not null)
        {
            scenario = monitor.PlaceOf("disturbance").Check(() => scenario.WithDisturbance(disturbance, file));
        }

        if (population is null)
        {
            patient.Place.Check(scenario.SubjectFor);
            return scenario;
        }

        return root.PlaceOf("population").Check(
            () => scenario.WithPopulation(population, Path.GetDirectoryName(file) ?? ""));
    }

    private static PatientSpec ReadPatient(TomlSection patient)
    {
        double? Field(string key, Func<Place, double, double> check) =>
            patient.Number(key) is double value ? check(patient.PlaceOf(key), value) : null;

        Demographics usual = Defaults.Patient.Demographics;
        return Defaults.Patient with
        {
            Demographics = new Demographics(
                patient.Word("sex", Words.ChooseSex) ?? usual.Sex,
                Field("age", PatientFields.Age) ?? usual.AgeYears,
                Field("height_cm", PatientFields.Height) ?? usual.HeightCm,
                Field("weight_kg", PatientFields.Weight) ?? usual.WeightKg),
            PropofolModel = patient.Choice<PropofolModel>("propofol_model"),
            RemifentanilModel = patient.Choice<RemifentanilModel>("remifentanil_model"),
            Surface = patient.Choice<InteractionForm>("surface"),
            Parameters = TrueParameter.All
                .Select(p => (p.Name, Value: patient.Number(p.Name, p.Min, p.Max, p.Unit)))
                .Where(p => p.Value.HasValue)
                .ToImmutableDictionary(p => p.Name, p => p.Value!.Value),
        };
    }

    private static Expectations ReadExpectations(TomlSection expect)
    {
        double? least = expect.Number("bis_min", 0, 100);
        return new Expectations
        {
            AfterSeconds = expect.Number("after_s", 0, MaxSeconds, "s") ?? 0,
            BisMin = least,
            BisMax = expect.Number("bis_max", least ?? 0, 100),
            MinInRangePercent = expect.Number("min_in_range_percent", 0, 100, "%"),
            MaxPropofolMg = expect.Number("max_propofol_mg", 0, 1e6, "mg"),
            MaxRemifentanilUg = expect.Number("max_remifentanil_ug", 0, 1e6, "µg"),
        };
    }
}
