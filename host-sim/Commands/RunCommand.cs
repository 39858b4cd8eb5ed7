using System.CommandLine;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly ScenarioOptions options;
    private readonly ProgramOptions programs = new();
    private readonly Option<string> outFolder = CliOptions.OutFolder("out");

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
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        Scenario scenario = options.Resolve(line, line.GetValue(programs.Plant));
        OutputFolder folder = CaseOutputs.OpenWithLog(line.GetRequiredValue(outFolder), [.. scenario.InputFiles]);
        Subject subject = scenario.SubjectFor();
        var log = new MemoryLog();
        using ProgramPool pool = programs.Pool(line);
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, subject.Demographics);
        var bench = new VirtualBench(scenario, subject, settings, log, programs: pool);
        CaseResult result = bench.Run();
        pool.Finish();
        ProgramOptions.WarnOfCuts(error, scenario.Controller, result.Cuts?.OutOfRange ?? 0);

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
            Notes = failures,
            Outcomes = outcomes,
        };
        CaseOutputs.Write(result, folder, output, extras);
        failures.ForEach(failure => Cli.Print(error, failure));
        return failures.Count == 0 ? ExitCode.Done : ExitCode.Failed;
    }
}
