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
    private const int UsualCount = 2000, MostCases = 1_000_000, ShownOfEachKind = 4;

    private readonly Func<int, int, Oracle> setUp;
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
            "campaign --seed 7 --case 153")
    {
        this.setUp = setUp ?? ((drawSeed, number) => FaultDraw.Case(drawSeed, number).SetUp());
        Array.ForEach<Option>([count, seed, single, outFolder], Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        int drawSeed = line.GetValue(seed) ?? 1;
        bool passed = line.GetValue(single) is int number
            ? RunOne(drawSeed, number, CaseOutputs.OpenWithLog(line.GetRequiredValue(outFolder)), output, error)
            : RunMany(drawSeed, line.GetValue(count) ?? UsualCount, output, error);
        return passed ? ExitCode.Done : ExitCode.Failed;
    }

    private bool RunOne(int drawSeed, int number, OutputFolder folder, TextWriter output, TextWriter error)
    {
        Oracle oracle = setUp(drawSeed, number);
        CaseResult? result = oracle.Run();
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
        Array.ForEach(violations, violation => Cli.Tell(error, violation.ToString()));
        return violations is [];
    }

    private bool RunMany(int drawSeed, int cases, TextWriter output, TextWriter error)
    {
        var findings = new Findings[cases];
        StudyProgress.Show(error, cases, "cases", (done, interrupted) => Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, cases), EnumerablePartitionerOptions.NoBuffering),
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = interrupted },
            index =>
            {
                Oracle oracle = setUp(drawSeed, index + 1);
                oracle.Run();
                findings[index] = oracle.Findings;
                done();
            }));

        (int Number, Finding Finding)[] all =
            [.. findings.SelectMany((each, index) => each.All.Select(finding => (index + 1, finding)))];
        int failed = findings.Count(each => each.Violations.Any());
        output.WriteLine(Invariant($"{cases} cases from seed {drawSeed}; {failed} with a violation."));
        TerminalText.WriteTable(output,
        [
            ["Invariant", "Cases judged", "Violated", "Worst", "Limit", "In case"],
            .. Check.All.Where(check => check.Limit is not null).Select(check => Row(check, all)),
        ]);
        output.WriteLine("What the firmware cannot know:");
        TerminalText.WriteTable(output,
        [
            ["", "Cases", "Worst", "In case"],
            .. Check.All.Where(check => check.Limit is null).Select(check => Row(check, all)),
        ]);
        foreach ((int number, Finding finding) in all.Where(each => each.Finding.IsViolation)
            .GroupBy(each => (each.Finding.Check, each.Finding.Subject)).SelectMany(kind => kind.Take(ShownOfEachKind)))
        {
            Cli.Tell(error, Invariant($"{finding}. See it with: nanotiva campaign --seed {drawSeed} --case {number}"));
        }

        return failed == 0;
    }

    private static string[] Row(Check check, (int Number, Finding Finding)[] all)
    {
        (int Number, Finding Finding)[] judged = [.. all.Where(each => each.Finding.Check == check)];
        (int number, Finding? worst) = judged.DefaultIfEmpty().MaxBy(each => each.Finding?.Value);
        string name = check.Unit == "" ? check.Name : $"{check.Name} ({check.Unit})";
        string cases = Display.Short(judged.Length), value = Display.Number(worst?.Value, 2);
        string where = worst is { Value: > 0 } ? Display.Short(number) : Display.Missing;
        string violated = Display.Short(judged.Count(each => each.Finding.IsViolation));
        return check.Limit is double limit
            ? [name, cases, violated, value, Display.Short(limit), where]
            : [name, cases, value, where];
    }
}
