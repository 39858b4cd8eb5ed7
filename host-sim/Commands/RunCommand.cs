using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly ScenarioOptions options;
    private readonly ProgramOptions programs = new();
    private readonly Option<string> outFolder = CliOptions.OutFolder("out");

    private readonly Option<bool> predictions =
        new("--predictions") { Description = "Also write and draw what the MPC predicted at each step" };

    public RunCommand()
        : base(
            "run",
            "Run the firmware against an emulated patient, monitor and pumps, in virtual time",
            "run",
            "run paper --sex male --age 40 --height 175 --weight 80",
            "run occlusion --controller pid --out out/occlusion",
            "run --external \"mine=python3 mine.py\"")
    {
        options = ScenarioOptions.ForCase(this, "surgery");
        Array.ForEach<Option>(
            [options.Controllers.External, options.Controllers.Vary, programs.Plant, programs.Timeout, outFolder], Add);
        Add(predictions);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        Scenario scenario = options.Resolve(line, line.GetValue(programs.Plant));
        bool predicting = line.GetValue(predictions);
        OutputFolder folder = predicting
            ? CaseOutputs.OpenWithPredictions(line.GetRequiredValue(outFolder), [.. scenario.InputFiles])
            : CaseOutputs.OpenWithLog(line.GetRequiredValue(outFolder), [.. scenario.InputFiles]);
        Subject subject = scenario.SubjectFor();
        var log = new MemoryLog();
        using ProgramPool pool = programs.Pool(line);
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, subject.Demographics);
        if (predicting && !ControllerKinds.IsMpc(settings.Controller))
        {
            throw new BadInputException($"--predictions needs an MPC, and {scenario.Controller.Name} is not one. "
                + "Use clinical, benchmark or paper.");
        }

        var bench = new VirtualBench(scenario, subject, settings, log, programs: pool);
        PredictionRecorder? recorder = predicting ? new(bench) : null;
        CaseResult result = bench.Run();
        pool.Finish();
        ProgramOptions.WarnOfCuts(error, scenario.Controller, result.Cuts?.OutOfRange ?? 0);

        string[] refusals =
        [
            .. bench.Refusals.Select(refusal => Invariant(
                $"At {refusal.AtSeconds:0.#} s the scenario's command was answered with '{refusal.Answer}'.")),
        ];
        Array.ForEach(refusals, refusal => Cli.Print(error, $"warning: {refusal}"));

        IReadOnlyList<Outcome> outcomes = scenario.Expect.Judge(result.Rows, settings);
        List<string> failures = [.. outcomes.Problems()];
        if (bench.StartRefusal is { } refusal)
        {
            failures.Insert(0, $"The controller never started: {refusal}.");
        }

        bool ofPopulation = scenario.PatientIndex is not null || scenario.Table is not null;
        var extras = new CaseExtras
        {
            Scenario = scenario,
            Subject = subject,
            PatientId = ofPopulation ? subject.Id : null,
            Log = log.ToArray(),
            Predictions = recorder?.All,
            Notes = [.. failures, .. refusals],
            Outcomes = outcomes,
        };
        CaseOutputs.Write(result, folder, output, extras);
        failures.ForEach(failure => Cli.Print(error, failure));
        return failures.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
