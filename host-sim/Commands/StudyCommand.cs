using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

internal sealed class StudyCommand : CliCommand
{
    private readonly ScenarioOptions options;
    private readonly ProgramOptions programs = new();
    private readonly Option<string> outFolder = CliOptions.OutFolder("out/study");
    private readonly Option<bool> traces = new("--traces") { Description = "Also write each case's trace" };

    private readonly Option<bool> figures =
        new("--figures") { Description = "Also write each figure as SVG, and the main table as LaTeX" };

    private readonly Option<string?> baseline =
        CliOptions.Text("--baseline", "NAME", "The arm that the others are paired with; by default a PID");

    private readonly Option<int?> count =
        CliOptions.Integer(
            "--count", "N", "How many patients; all of a population by default", 1, Population.MaxPatients);

    public StudyCommand()
        : base(
            "study",
            "Run many patients, each under every controller with the same noise",
            "study --count 200",
            "study surgery --count 100 --controllers clinical,pid --seed 7",
            "study --population patients.csv --group-by sex --figures",
            "study theatre --count 50 --controllers clinical --vary limits.propofol_mg_s=0.5,1,2",
            "study --count 50 --external \"mine=python3 mine.py\" --controllers mine,gentle.toml,tuned-pid")
    {
        options = ScenarioOptions.ForStudy(this, "benchmark");
        Array.ForEach<Option>(
            [
                count, options.Controllers.External, options.Controllers.Vary, baseline, programs.Plant,
                programs.Timeout, traces, figures, outFolder,
            ],
            Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        Scenario scenario = options.Resolve(line, line.GetValue(programs.Plant));
        int patients = line.GetValue(count) ?? scenario.Table?.Count
            ?? throw new BadInputException("say who is studied, with --count N or --population FILE.");
        StudyDefinition study = options.Study(line, scenario, patients);
        Subject[] subjects =
            [.. Enumerable.Range(0, patients).Select(i => Population.Draw(scenario, scenario.Seed, i))];
        study = study with
        {
            Baseline = line.GetValue(baseline) is { } name ? ArmNamed(name, study.Controllers) : null,
            Groups = scenario.Grouping?.Of(subjects) ?? [],
            WithFigures = line.GetValue(figures),
        };
        using var archive = new StudyArchive(line.GetRequiredValue(outFolder), study, subjects, line.GetValue(traces));
        using ProgramPool pool = programs.Pool(line);
        var runner = new StudyRunner(study, index => subjects[index], (subject, controller) =>
            archive.Keep(subject, controller, VirtualBench.Run(scenario, subject, controller, pool)));
        StudyResult result = StudyProgress.Show(error, patients, "patients", runner.Run);
        pool.Finish();
        foreach (StudyArm arm in result.Arms)
        {
            ProgramOptions.WarnOfCuts(
                error, arm.Controller, arm.Cases.Sum(each => each.Metrics?[Metric.OutOfRangeSteps] ?? 0));
        }

        archive.Write(result, output);
        return ExitCode.Done;
    }

    // Names are not folded here, since arms may differ only by a decimal point.
    private NamedController ArmNamed(string name, IReadOnlyList<NamedController> arms) =>
        arms.Where(arm => arm.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).ToArray() is [var named] ? named
        : arms.Where(arm => arm.Entry == name).ToArray() is [var only] ? only
        : throw new BadInputException($"{baseline.Name}: {Place.Quote(name)} is not one of the study's arms, which are "
            + $"{string.Join(", ", arms.Select(arm => arm.Name))}.");
}
