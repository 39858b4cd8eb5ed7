using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

internal sealed class StudyCommand : CliCommand
{
    private readonly ScenarioOptions options;
    private readonly Option<IReadOnlyList<ControllerKind>?> controllers = CliOptions.Controllers();
    private readonly Option<string> outFolder = CliOptions.OutFolder("out/study");

    private readonly Option<int?> count =
        CliOptions.Integer(
            "--count", "N", "How many patients; all of a population by default", 1, Population.MaxPatients);

    public StudyCommand()
        : base(
            "study",
            "Run many patients, each under every controller with the same noise",
            "study --count 200",
            "study surgery --count 100 --controllers clinical,pid --seed 7",
            "study --population patients.csv")
    {
        options = ScenarioOptions.ForStudy(this, "benchmark");
        Array.ForEach<Option>([count, controllers, outFolder], Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        Scenario scenario = options.Resolve(line);
        int patients = line.GetValue(count) ?? scenario.Table?.Count
            ?? throw new BadInputException("say who is studied, with --count N or --population FILE.");
        IReadOnlyList<ControllerKind> compared =
            line.GetValue(controllers) ?? [.. new[] { scenario.Controller, ControllerKind.Pid }.Distinct()];
        StudyDefinition study = options.Study(line, scenario, patients, compared);
        OutputFolder folder = StudyOutputs.Open(line.GetRequiredValue(outFolder), [.. scenario.InputFiles]);
        var runner = new StudyRunner(
            study,
            index => Population.Draw(scenario, scenario.Seed, index),
            (subject, controller) => VirtualBench.Run(scenario, subject, controller));
        StudyOutputs.Write(StudyProgress.Show(error, patients, "patients", runner.Run), folder, output);
        return ExitCode.Done;
    }
}
