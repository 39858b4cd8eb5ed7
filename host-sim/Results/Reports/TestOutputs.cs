using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>Writes one bench test's folder, and the table of them all.</summary>
internal static class TestOutputs
{
    /// <param name="where">How the test ran.</param>
    public static void Write(BenchResult result, OutputFolder folder, string where)
    {
        Scenario scenario = result.Test.Scenario;
        if (result.Case is null)
        {
            WriteVerdictAlone(result, folder);
            return;
        }

        CaseOutputs.Write(result.Case, folder, TextWriter.Null, new()
        {
            Source = CaseSource.Bench,
            Scenario = scenario,
            Subject = result.Test.Subject,
            PatientId = scenario.PatientIndex is null && scenario.Table is null ? null : result.Test.Subject.Id,
            Log = result.Log,
            Verdict = result.Verdict,
            Outcomes = result.Outcomes,
            Notes = [.. scenario.Description is [_, ..] text ? [text] : (string[])[], $"The test ran {where}."],
        });
    }

    public static void PrintTable(IReadOnlyList<BenchResult> results, TextWriter terminal)
    {
        static string[] Row(BenchResult result) =>
        [
            result.Name,
            result.Verdict.Banner(),
            $"{result.Outcomes.Count(outcome => outcome.Verdict == TestVerdict.Passed)} of {result.Outcomes.Count}",
            Display.Clock(Math.Round(result.Seconds)),
        ];

        TerminalText.WriteTable(terminal, [["Test", "Verdict", "Checks passed", "min:s"], .. results.Select(Row)]);
    }

    // There is no trace, but the folder must not go on showing an earlier run's verdict.
    private static void WriteVerdictAlone(BenchResult result, OutputFolder folder)
    {
        var page = new HtmlPage($"NanoTiva bench case: {result.Name}", "the case did not get under way");
        page.AddOutcomes(result.Verdict, result.Outcomes);
        var summary = new JsonObject
        {
            ["version"] = Display.Version,
            ["source"] = Words.Of(CaseSource.Bench),
            ["scenario"] = result.Name,
            ["verdict"] = Words.Of(result.Verdict),
            ["checks"] = result.Outcomes.ToJson(),
        };
        OutputFile[] log = result.Log is [] ? [] : [new(CaseOutputs.LogFileName, file => file.Write(result.Log))];
        folder.Write([SummaryJson.File(summary), page.ToFile(), .. log]);
    }
}
