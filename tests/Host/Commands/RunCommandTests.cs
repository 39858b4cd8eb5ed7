using System.Text.Json.Nodes;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class RunCommandTests
{
    [TestMethod]
    public void A_run_writes_its_four_files_and_the_same_ones_each_time()
    {
        using var folder = new ScratchFolder();
        foreach (string name in (string[])["a", "b"])
        {
            CliResult.Of("run", "--minutes", "3", "--out", folder.PathOf(name)).AssertDone();
        }

        Assert.HasCount(182, File.ReadAllLines(folder.PathOf("a/trace.csv")));
        foreach (string file in (string[])["trace.csv", "summary.json", "report.html", "case.log"])
        {
            CollectionAssert.AreEqual(
                File.ReadAllBytes(folder.PathOf("a/" + file)), File.ReadAllBytes(folder.PathOf("b/" + file)), file);
        }
    }

    [TestMethod]
    [DataRow("paper --sex female --age 85 --height 150 --weight 45", "infeasible")]
    [DataRow("--age 5", "age")]
    [DataRow("--height 1.8", "metres")]
    [DataRow("--weight 900", "weight")]
    [DataRow("--wieght 70", "--weight")]
    public void Bad_input_is_refused_by_name_and_writes_nothing(string arguments, string cause)
    {
        using var folder = new ScratchFolder();
        CliResult.Of(["run", .. arguments.Split(' '), "--out", folder.PathOf("o")]).AssertRefused(cause);
        Assert.IsFalse(Directory.Exists(folder.PathOf("o")));
    }

    [TestMethod]
    [DataRow("[expect]\nmax_propofol_mg = 1", "propofol")]
    [DataRow("[[event]]\nat_s = 0\nkind = 'signal-loss'\nfor_s = 600", "never started")]
    public void A_case_that_goes_wrong_exits_1_and_still_writes_its_report(string toml, string cause)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("case.toml"), toml);
        var result = CliResult.Of("run", folder.PathOf("case.toml"), "--minutes", "1", "--out", folder.PathOf("o"));
        Assert.AreEqual(1, result.Code);
        Assert.Contains(cause, result.Error);
        Assert.IsTrue(File.Exists(folder.PathOf("o/report.html")));
    }

    [TestMethod]
    public void A_scenario_s_command_that_is_refused_draws_a_warning_that_is_also_in_the_report()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("case.toml"), """
            minutes = 1
            event = [
                { at_s = 10, kind = 'stop' },
                { at_s = 15, kind = 'signal-loss', for_s = 30 },
                { at_s = 40, kind = 'start' },
            ]
            """);

        var result = CliResult.Of("run", folder.PathOf("case.toml"), "--out", folder.PathOf("o"));

        Assert.AreEqual(0, result.Code);
        Assert.MatchesRegex("warning: At 40 s .* 'refused: ", Assert.ContainsSingle(result.Error.Trim().Split('\n')));
        Assert.Contains("At 40 s", File.ReadAllText(folder.PathOf("o/report.html")));
    }

    [TestMethod]
    public void A_studys_patient_run_alone_gives_the_studys_figure()
    {
        using var folder = new ScratchFolder();
        CliResult.Of("study", "--count", "3", "--controllers", "clinical", "--seed", "9", "--out", folder.PathOf("s"))
            .AssertDone();
        CliResult.Of("run", "benchmark", "--seed", "9", "--patient", "3", "--controller", "clinical", "--out",
            folder.PathOf("r"))
            .AssertDone();

        string[][] table = [.. File.ReadAllLines(folder.PathOf("s/patients.csv")).Select(line => line.Split(','))];
        double inStudy = JsonNode.Parse(table[3][Array.IndexOf(table[0], "induction_iae")])!.GetValue<double>();
        double alone = JsonNode.Parse(
            File.ReadAllText(folder.PathOf("r/summary.json")))!["metrics"]!["induction_iae"]!.GetValue<double>();
        Assert.AreEqual(inStudy, alone, 1e-3);
    }
}
