using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

internal sealed class TestCommand : CliCommand
{
    private readonly Argument<string[]> sources = new("SCENARIO")
    {
        Description = "TOML files, folders of them, or built-ins. With none, the acceptance suite",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly ControllerEndOptions ends = new();
    private readonly Option<string?> junit = CliOptions.Text("--junit", "FILE", "Also write the verdicts as JUnit XML");
    private readonly Option<string> outFolder = CliOptions.OutFolder("out");

    public TestCommand()
        : base(
            "test",
            "Perform scenarios as bench tests and judge them: in virtual time, on ptys or against a board",
            "test",
            "test suite-stop mine.toml --pty",
            "test --operator COM3 --bis COM4 --propofol COM5",
            "test --ports ports.toml --junit junit.xml")
    {
        Add(sources);
        Array.ForEach<Option>([.. ends.All, junit, outFolder], Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        // A suite on a board takes many minutes, so every input and output is checked before the first test.
        ControllerChoice controller = ends.Choose(line);
        Scenario[] scenarios = ReadScenarios(line.GetValue(sources) ?? [], ends.PortsFile(line));
        string?[] inputs = [ends.PortsFile(line), .. scenarios.SelectMany(scenario => scenario.InputFiles)];
        string root = line.GetRequiredValue(outFolder);
        OutputFolder[] folders = [.. scenarios.Select(s => CaseOutputs.OpenWithLog(Path.Join(root, s.Name), inputs))];
        string? junitPath = line.GetValue(junit);
        OutputFolder? junitFile = junitPath is null ? null : OutputFolder.ForFile(junitPath, JUnitReport.Kind, inputs);
        BenchTest[] tests = [.. scenarios.Select(scenario => Prepare(scenario, controller.PumpsShareALine, error))];

        using var signals = new EndSignals();
        using IControllerEnd end = controller.Open();
        var bench = new TestBench(end);
        output.WriteLine(TerminalText.Safe($"Running {Count(tests.Length)} {end.Description}. "
            + $"The cases last {Display.Clock(tests.Sum(test => test.DurationSeconds))} (min:s) together."));
        List<BenchResult> results = [];
        foreach ((BenchTest test, OutputFolder folder) in tests.Zip(folders))
        {
            BenchResult result = TestRunner.Run(bench, test, () => signals.Requested);
            results.Add(result);
            TestOutputs.Write(result, folder, end.Description);
            output.WriteLine(TerminalText.Safe($"[{results.Count}/{tests.Length}] {result.Name}: ")
                + result.Verdict.Banner());
            Array.ForEach(result.Outcomes.Problems(), problem => Cli.Print(error, $"{result.Name}: {problem}"));
        }

        junitFile?.Write(JUnitReport.Of(results, end.Description));
        output.WriteLine();
        TestOutputs.PrintTable(results, output);
        int With(TestVerdict verdict) => results.Count(result => result.Verdict == verdict);
        output.WriteLine(TerminalText.Safe($"Wrote {Path.Join(root, "NAME", HtmlPage.FileName)} for each test"
            + (junitPath is null ? "." : $", and {junitPath}.")));
        output.WriteLine($"{With(TestVerdict.Passed)} passed, {With(TestVerdict.Failed)} failed, "
            + $"{With(TestVerdict.NotPerformed)} not performed.");
        return With(TestVerdict.Passed) == results.Count ? ExitCode.Done : ExitCode.Failed;
    }

    private static string Count(int tests) => tests == 1 ? "1 test" : $"{tests} tests";

    private static Scenario[] ReadScenarios(string[] named, string? portsFile)
    {
        Scenario[] scenarios =
        [
            .. (named is [] ? BuiltInScenarios.Suite : named.SelectMany(source => Expand(source, portsFile)))
                .Select(BuiltInScenarios.GetOrRead),
        ];
        if (Array.Find(scenarios, scenario => scenario.Name.Trim('.', ' ') is "") is { } nameless)
        {
            throw new BadInputException($"{nameless.InputFiles[0]} needs a name, for its test and its folder.");
        }

        // Some file systems take names that differ only in case for one.
        return scenarios.CountBy(scenario => scenario.Name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(name => name.Value > 1).Key is { } twice
            ? throw new BadInputException(
                $"two scenarios are named {Place.Quote(twice)}, and their results would share a folder. Rename one.")
            : scenarios;
    }

    private static string[] Expand(string source, string? portsFile)
    {
        if (!Directory.Exists(source) || BuiltInScenarios.Names.Contains(source, StringComparer.OrdinalIgnoreCase))
        {
            return [source];
        }

        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        string[] files =
        [
            .. Directory.GetFiles(source, "*.toml", anyCase)
                .Where(file => portsFile is null || FileIdentity.RealPath(file) != FileIdentity.RealPath(portsFile))
                .Order(StringComparer.Ordinal),
        ];
        return files is [] ? throw new BadInputException($"the folder {source} holds no .toml scenario.") : files;
    }

    private static BenchTest Prepare(Scenario scenario, bool pumpsShareALine, TextWriter error)
    {
        ScenarioOptions.Warn(scenario, error);
        if (scenario.Expect.IsEmpty)
        {
            Cli.Print(
                error, $"warning: {scenario.Name} has no [expect], so only the controller's answers are checked.");
        }

        return new Place(scenario.InputFiles is [var file, ..] ? file : scenario.Name, 0)
            .Check(() => BenchTest.Of(scenario, pumpsShareALine));
    }
}
