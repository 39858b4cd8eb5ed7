using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

internal sealed class ScenariosCommand : CliCommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "Print this built-in as commented TOML",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string?> check =
        CliOptions.Text("--check", "FILE", "Read a scenario, and say how it was understood");

    private readonly Option<string?> population =
        CliOptions.Text("--population", "FILE", "Read a population, and say how it was understood");

    private readonly Option<bool> skipUnusable = ScenarioOptions.SkipUnusable();
    private readonly Option<SexCoding?> sexCoding = PatientOptions.Coding();

    public ScenariosCommand()
        : base(
            "scenarios",
            "List the built-in scenarios, print one to start from, or check your own",
            "scenarios",
            "scenarios surgery > case.toml",
            "scenarios --check case.toml",
            "scenarios --population patients.csv")
    {
        Add(name);
        Add(check);
        Add(population);
        Add(skipUnusable);
        Add(sexCoding);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        switch (line.GetValue(name), line.GetValue(check), line.GetValue(population))
        {
            case (null, null, null):
                List(output);
                break;
            case ({ } builtIn, null, null):
                output.Write(BuiltInScenarios.Text(builtIn));
                break;
            case (null, var file, var patients):
                Scenario scenario = file is null ? new Scenario() : BuiltInScenarios.GetOrRead(file);
                scenario = scenario with { SexCoding = line.GetValue(sexCoding) ?? scenario.SexCoding };
                scenario = patients is null
                    ? scenario
                    : scenario.WithPopulation(patients, skipUnusable: line.GetValue(skipUnusable));
                ScenarioOptions.Warn(scenario, error);
                if (scenario.PopulationAccount is { } account)
                {
                    Cli.Print(error, account);
                }

                string[] facts = [.. file is null ? [] : Describe(scenario), .. DescribePatients(scenario)];
                Array.ForEach(facts, fact => output.WriteLine(TerminalText.Safe(fact)));
                break;
            default:
                throw new BadInputException("give either a NAME to print, or files to check.");
        }

        return ExitCode.Done;
    }

    private static void List(TextWriter output)
    {
        int width = BuiltInScenarios.Names.Max(each => each.Length) + 2;
        foreach (string each in BuiltInScenarios.Names)
        {
            output.WriteLine(each.PadRight(width) + BuiltInScenarios.Get(each).Description);
        }
    }

    private static IEnumerable<string> Describe(Scenario scenario)
    {
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, scenario.SubjectFor().Demographics);
        return
        [
            Invariant($"{scenario.Minutes} minutes, seed {scenario.Seed}, ")
                + $"stimulation {Words.Of(scenario.Stimulation)}",
            $"monitor noise {Words.Of(scenario.Noise)}, delay {scenario.DelaySeconds} s",
            .. PlanText.Lines(PlanSynthesis.Make(settings)),
            .. scenario.Events.Select(e => Invariant($"at {e.AtSeconds} s: {e.Label}")
                + (e.ForSeconds > 0 ? Invariant($" for {e.ForSeconds} s") : "")),
            .. scenario.Expect.Checks.Select(check => $"check: {check}"),
        ];
    }

    private static IEnumerable<string> DescribePatients(Scenario scenario) =>
        (scenario.Table ?? [scenario.Patient]).Select(row => row.Over(scenario.Patient)).Select(patient =>
            $"simulated {patient.Id}: {patient.Demographics}"
            + ((scenario.Table is null ? scenario.Varied : scenario.VaryRows) ? ", varied" : "")
            + string.Concat(TrueParameter.All.Where(p => patient.Parameters.ContainsKey(p.Name))
                .Select(p => Invariant($", {p.Name} {patient.Parameters[p.Name]}"))));
}
