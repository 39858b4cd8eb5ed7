using System.CommandLine;
using System.Globalization;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

/// <summary>SCENARIO, and the options that override it.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> source;
    private readonly bool oneCase;
    private readonly PatientOptions patient = new();

    private readonly Option<double?> minutes =
        CliOptions.Number("--minutes", "M", "The length of a case", Scenario.MinMinutes, Scenario.MaxMinutes);

    private readonly Option<double?> target = Target();

    private readonly Option<int?> seed =
        CliOptions.Integer("--seed", "N", "Draws the patients and the noise", 0, int.MaxValue);

    private readonly Option<string?> population =
        CliOptions.Text("--population", "FILE", "A CSV file of patients, or 'thirteen' for the built-in table");

    private readonly Option<bool> skipUnusable = SkipUnusable();
    private readonly Option<SexCoding?> sexCoding = PatientOptions.Coding();

    private readonly Option<bool> varyRows = new("--vary-rows")
    {
        Description = "Draw, from the scenario's cohort, the true parameters that a population's rows leave empty",
    };

    private readonly Option<Grouping?> groupBy = CliOptions.Parsed<Grouping?>(
        Grouping.Option,
        "COLUMN",
        "Also report by sex, age_group, bmi_group or a column of the population. Commas cross several",
        text => new(text.Split(',', StringSplitOptions.TrimEntries)));

    private readonly Option<string?> studyPatient =
        CliOptions.Text("--patient", "ID", "One patient of the study that has the same scenario, seed and population");

    private ScenarioOptions(Command command, string usualScenario, bool oneCase)
    {
        source = new("SCENARIO")
        {
            Description = "A TOML file, or a built-in that 'nanotiva scenarios' lists",
            DefaultValueFactory = _ => usualScenario,
        };
        command.Add(source);
        this.oneCase = oneCase;
        Controllers = oneCase ? ControllerOptions.ForOne() : ControllerOptions.ForSeveral();
        Option[] options = oneCase
            ? [.. patient.All, Controllers.Option, minutes, target, seed, population, skipUnusable, studyPatient]
            : [Controllers.Option, minutes, target, seed, population, skipUnusable, groupBy];
        Array.ForEach([.. options, sexCoding, varyRows], command.Add);
    }

    public ControllerOptions Controllers { get; }

    /// <summary>Adds SCENARIO, PATIENT, --controller, --minutes, --target, --seed, --population, --patient.</summary>
    public static ScenarioOptions ForCase(Command command, string usualScenario) => new(command, usualScenario, true);

    /// <summary>Adds SCENARIO, --controllers, --minutes, --target, --seed and --population.</summary>
    public static ScenarioOptions ForStudy(Command command, string usualScenario) => new(command, usualScenario, false);

    public static Option<double?> Target() =>
        CliOptions.Number("--target", "BIS", "The BIS to hold", Plan.MinTargetBis, Plan.MaxTargetBis);

    public static Option<bool> SkipUnusable() =>
        new(PopulationFile.SkipOption) { Description = "List and leave out the unusable rows of --population" };

    /// <summary>The scenario with the command line's overrides. Its warnings go to standard error.</summary>
    public Scenario Resolve(ParseResult line, ExternalProgram? plant = null)
    {
        Scenario scenario = BuiltInScenarios.GetOrRead(line.GetRequiredValue(source));
        if (line.GetValue(population) is { } file)
        {
            scenario = scenario with { SexCoding = line.GetValue(sexCoding) ?? scenario.SexCoding };
            scenario = scenario.WithPopulation(file, skipUnusable: line.GetValue(skipUnusable));
            if (!IsNamed(line) && scenario.Table!.Any(row => row.Disturbance is not null))
            {
                scenario = BuiltInScenarios.Get(BuiltInScenarios.Quiet) with
                {
                    Table = scenario.Table,
                    PopulationSource = file,
                    PopulationFile = scenario.PopulationFile,
                    SkipUnusable = scenario.SkipUnusable,
                    SexCoding = scenario.SexCoding,
                    InputFiles = scenario.InputFiles,
                    Warnings = scenario.Warnings,
                };
            }
        }

        scenario = (line.GetValue(minutes) is double length ? scenario.Lasting(length) : scenario) with
        {
            TargetBis = line.GetValue(target) ?? scenario.TargetBis,
            Seed = line.GetValue(seed) ?? scenario.Seed,
            Patient = scenario.Patient with { Demographics = patient.Over(line, scenario.Patient.Demographics) },
            Plant = plant,
            VaryRows = line.GetValue(varyRows) || scenario.VaryRows,
        };
        scenario = line.GetValue(groupBy)?.Over(scenario) ?? scenario;
        if (line.GetValue(studyPatient) is { } id)
        {
            scenario = scenario with { PatientIndex = Population.IndexOf(scenario, id) };
        }

        if (patient.AnyGiven(line) && (scenario.Table is not null || scenario.PatientIndex is not null))
        {
            throw new BadInputException(
                "this patient comes from a population, so --sex, --age, --height and --weight do not apply. "
                + "Choose among its patients with --patient ID.");
        }

        Warn(scenario, line.InvocationConfiguration.Error);
        return oneCase ? Controllers.Over(line, scenario) : scenario;
    }

    /// <summary>A study of the resolved scenario, with what it takes to run any of its cases again.</summary>
    public StudyDefinition Study(ParseResult line, Scenario scenario, int count)
    {
        string[] Repeat(Option<double?> option) =>
            line.GetValue(option) is double value ? [option.Name, value.ToString(CultureInfo.InvariantCulture)] : [];

        if (scenario.Table is null)
        {
            IEnumerable<PatientSpec> drawn = Enumerable.Range(0, count).Select(i => Drawn(scenario, i));
            WarnOfModels(scenario, drawn, line.InvocationConfiguration.Error);
        }

        string[] skip = line.GetValue(skipUnusable) ? [skipUnusable.Name] : [];
        string[] coding = line.GetValue(sexCoding) is { } given ? [sexCoding.Name, given.ToString()] : [];
        string[] vary = line.GetValue(varyRows) ? [varyRows.Name] : [];
        string name = IsNamed(line) ? line.GetRequiredValue(source) : scenario.Name;
        return new StudyDefinition(name, scenario.Seed, count, Controllers.Compared(line, scenario))
        {
            Resolved = scenario,
            LongestSeconds = scenario.LongestSeconds,
            PopulationFile = line.GetValue(population),
            RerunArguments = [.. Repeat(minutes), .. Repeat(target), .. skip, .. coding, .. vary],
        };
    }

    public static void Warn(Scenario scenario, TextWriter error)
    {
        foreach (string warning in scenario.Warnings.Concat(Population.Warnings(scenario)))
        {
            Cli.Print(error, $"warning: {warning}");
        }

        if (scenario.HasNoOpioid && scenario.Simulated(scenario.Patient).PropofolModel == PropofolModel.EleveldNoOpioid)
        {
            Cli.Print(error, "note: no remifentanil is given, so propofol follows Eleveld's form without opioids.");
        }

        WarnOfModels(
            scenario,
            scenario.Table ?? [scenario.PatientIndex is int index ? Drawn(scenario, index) : scenario.Patient],
            error);
        int end = scenario.PatientIndex is null
            ? scenario.LongestSeconds
            : scenario.DurationSecondsFor(scenario.SubjectFor());
        if (scenario.Events.FirstOrDefault(e => e.AtSeconds > end) is { } late)
        {
            Cli.Print(error, $"warning: the case ends at {end} s, "
                + FormattableString.Invariant($"before '{late.Label}' at {late.AtSeconds} s."));
        }
    }

    private static PatientSpec Drawn(Scenario scenario, int index) =>
        scenario.Patient with { Demographics = Population.DrawDemographics(scenario, scenario.Seed, index) };

    // Both the simulated patient's models and the controller's may be outside their range.
    private static void WarnOfModels(Scenario scenario, IEnumerable<PatientSpec> patients, TextWriter error)
    {
        ModelledPatient planned = scenario.SettingsFor(scenario.Controller, Demographics.Paper).Models;
        IEnumerable<ModelledPatient> uses = patients.SelectMany(patient =>
            new[] { scenario.Simulated(patient).Models, planned with { Patient = patient.Demographics } });
        Array.ForEach(LeanBodyMass.Warnings(uses), warning => Cli.Print(error, $"warning: {warning}"));
    }

    private bool IsNamed(ParseResult line) => line.GetResult(source) is { Tokens.Count: > 0 };
}
