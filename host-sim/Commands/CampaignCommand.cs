using System.Collections.Concurrent;
using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

internal sealed class CampaignCommand : CliCommand
{
    private const int UsualCount = 2000, MostCases = 1_000_000, ShownOfEachKind = 4, NamedOfEachKind = 50;

    private readonly Func<int, int, Oracle>? setUp;
    private readonly ControllerOptions controllers = ControllerOptions.ForSeveral();
    private readonly ProgramOptions programs = new();
    private readonly Option<string> outFolder = CliOptions.OutFolder("out/campaign");

    private readonly Option<int?> count =
        CliOptions.Integer("--count", "N", $"How many cases; {UsualCount} by default", 1, MostCases);

    private readonly Option<int?> seed =
        CliOptions.Integer("--seed", "N", "Draws the patients and the faults; 1 by default", 0, int.MaxValue);

    private readonly Option<int?> single = CliOptions.Integer(
        "--case", "N", "Run this case alone, and write its report, trace and log", 1, MostCases);

    /// <param name="setUp">Gives the case with a seed and a number, if it is not to be drawn as usual.</param>
    public CampaignCommand(Func<int, int, Oracle>? setUp = null)
        : base(
            "campaign",
            "Run cases with random, overlapping faults, and check the safety invariants in each",
            "campaign --count 200",
            "campaign --seed 7 --case 153",
            "campaign --count 200 --external \"mine=python3 mine.py\"")
    {
        this.setUp = setUp;
        controllers.Option.Aliases.Add("--controller");
        Array.ForEach<Option>(
            [count, seed, single, controllers.Option, controllers.External, programs.Timeout, outFolder], Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        NamedController[] chosen = controllers.Several(line, new Scenario(), usual: given => given);
        using ProgramPool pool = programs.Pool(line);
        var draw = new Draw(line.GetValue(seed) ?? 1, chosen, pool);
        bool passed = line.GetValue(single) is int number
            ? RunOne(draw, number, line.GetRequiredValue(outFolder), output, error)
            : RunMany(draw, line.GetValue(count) ?? UsualCount, output, error);
        return passed ? ExitCode.Done : ExitCode.Failed;
    }

    private bool RunOne(Draw draw, int number, string path, TextWriter output, TextWriter error)
    {
        OutputFolder folder = CaseOutputs.OpenWithLog(path, draw.ControllerOf(number)?.File);
        Oracle oracle = SetUp(draw, number);
        CaseResult? result = oracle.Run();
        draw.Programs.Finish();
        foreach (CaseMark mark in oracle.Bench.Rig.Marks)
        {
            output.WriteLine(Invariant($"{mark.AtSeconds,9:0.000} s  {mark.Label}")
                + (mark.ForSeconds > 0 ? Invariant($" for {mark.ForSeconds} s") : ""));
        }

        string[] notes =
            [.. oracle.Findings.All.Select(found => $"{(found.IsViolation ? "Violated" : "Worst")} {found}.")];
        if (result is not null)
        {
            CaseOutputs.Write(result, folder, output, new()
            {
                Scenario = oracle.Bench.Rig.Scenario,
                Subject = oracle.Bench.Rig.Subject,
                Log = oracle.Log.ToArray(),
                Notes = notes,
            });
        }

        Finding[] violations = [.. oracle.Findings.Violations];
        Array.ForEach(violations, violation => Cli.Print(error, violation.ToString()));
        return violations is [];
    }

    private bool RunMany(Draw draw, int cases, TextWriter output, TextWriter error)
    {
        var findings = new Findings[cases];
        StudyProgress.Show(error, cases, "cases", (done, interrupted) => Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, cases), EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = interrupted },
            index =>
            {
                Oracle oracle = SetUp(draw, index + 1);
                oracle.Run();
                findings[index] = oracle.Findings;
                done();
            }));
        draw.Programs.Finish();

        (int Number, Finding Finding)[] all =
            [.. findings.SelectMany((each, index) => each.All.Select(finding => (index + 1, finding)))];
        int failed = findings.Count(each => each.Violations.Any());
        output.WriteLine(Invariant($"{cases} cases from seed {draw.Seed}; {failed} with a violation."));
        foreach (IGrouping<bool, Check> checks in Check.All.GroupBy(check => check.IsAllowance))
        {
            string heading = checks.Key ? "What no firmware can know" : "Invariant";
            TerminalText.WriteTable(output,
            [
                [heading, "Cases judged", "Violated", "Worst", "Limit", "In case"],
                .. checks.Select(check => Row(check, all)),
            ]);
        }

        foreach ((int Number, Finding Finding)[] kind in all.Where(each => each.Finding.IsViolation)
            .GroupBy(each => (each.Finding.Check, each.Finding.Subject), (_, kind) => kind.ToArray()))
        {
            foreach ((int number, Finding finding) in kind.Take(ShownOfEachKind))
            {
                Cli.Print(error, $"{finding}. See it with: {draw.CommandFor(number)}");
            }

            if (kind.Length > ShownOfEachKind)
            {
                IEnumerable<int> others = kind.Skip(ShownOfEachKind).Select(each => each.Number);
                string more = kind.Length > ShownOfEachKind + NamedOfEachKind ? " and more" : "";
                Cli.Print(error, $"Other cases of that kind: {string.Join(", ", others.Take(NamedOfEachKind))}{more}.");
            }
        }

        return failed == 0;
    }

    private Oracle SetUp(Draw draw, int number) => setUp?.Invoke(draw.Seed, number)
        ?? FaultDraw.Case(draw.Seed, number, draw.ControllerOf(number)).SetUp(programs: draw.Programs);

    private static string[] Row(Check check, (int Number, Finding Finding)[] all)
    {
        (int Number, Finding Finding)[] judged = [.. all.Where(each => each.Finding.Check == check)];
        (int number, Finding? worst) = judged.DefaultIfEmpty().MaxBy(each => each.Finding?.Value);
        string name = check.Unit == "" ? check.Name : $"{check.Name} ({check.Unit})";
        string cases = Display.Short(judged.Length), value = Display.Number(worst?.Value, 2);
        string where = worst is { Value: > 0 } ? Display.Short(number) : Display.Missing;
        string violated = Display.Short(judged.Count(each => each.Finding.IsViolation));
        return [name, cases, violated, value, Display.Short(check.Limit), where];
    }

    /// <param name="Controllers">The cases take them in turn. With none, they take the built-in ones.</param>
    private sealed record Draw(int Seed, NamedController[] Controllers, ProgramPool Programs)
    {
        public NamedController? ControllerOf(int number) =>
            Controllers is [] ? null : Controllers[number % Controllers.Length];

        public string CommandFor(int number) => Invariant($"nanotiva campaign --seed {Seed} --case {number}")
            + string.Concat(ControllerOf(number)?.Arguments.Select(word => " " + TerminalText.ShellWord(word)) ?? []);
    }
}
