using System.Globalization;
using System.Text.Json.Nodes;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

/// <summary><c>plan --export</c>, <c>plan --report</c> and <c>run --predictions</c>.</summary>
[TestClass]
internal sealed class InsideTheMpcTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void A_plan_exports_the_same_matrices_when_it_is_made_and_when_it_is_shown()
    {
        Run("plan --scenario paper --out ~a.plan --export ~a.json").AssertDone();
        string made = File.ReadAllText(folder.PathOf("a.json"));
        Run("plan --show ~a.plan --export ~a.json").AssertDone();
        Assert.AreEqual(made, File.ReadAllText(folder.PathOf("a.json")));

        JsonNode propofol = JsonNode.Parse(made)!["propofol"]!;
        DrugSettings weights = Tunings.For(ControllerKind.Paper, Demographics.Paper).Propofol;
        var system = new FastSystem(KineticModels.Propofol(default, Demographics.Paper), weights, 5);
        Assert.AreEqual(system.A[1, 0], (double)propofol["A"]![1]![0]!, 1e-14);
        Assert.AreEqual(system.B[0], (double)propofol["B"]![0]!, 1e-14);
        Assert.AreEqual(system.K[1], (double)propofol["K"]![1]!, 1e-14);
        Assert.AreEqual(system.P[1, 1], (double)propofol["P"]![1]![1]!, 1e-9);
        Assert.AreSequenceEqual([0.12, 6.67], propofol["input_bounds"]!.AsArray().GetValues<double>());
        JsonNode set = propofol["terminal_set"]!;
        Assert.HasCount(set["g"]!.AsArray().Count, set["F"]!.AsArray().Where(row => row!.AsArray().Count == 3));
    }

    [TestMethod]
    [DataRow("plan --scenario paper --controller pid --out ~a.plan --export ~a.json", "pid is not one")]
    [DataRow("plan --scenario paper --controller tci --report ~a.html", "tci is not one")]
    [DataRow("plan --scenario paper --out ~a.plan --export ~mine.json", "would be lost")]
    [DataRow("plan --scenario paper --report ~mine.json", "would be lost")]
    [DataRow("plan --scenario paper --export ~a --report ~a", "--export and --report both name")]
    [DataRow("run quiet --controller pid --predictions --out ~out", "--predictions needs an MPC")]
    public void A_refusal_names_its_cause_and_changes_no_file(string line, string cause)
    {
        string mine = folder.Write("mine.json", "{}");
        Run(line).AssertRefused(cause);
        Assert.AreSequenceEqual([mine], Directory.GetFileSystemEntries(folder.Path));
        Assert.AreEqual("{}", File.ReadAllText(mine));
    }

    [TestMethod]
    public void A_report_draws_both_drugs_and_replaces_an_earlier_one()
    {
        Run("plan --scenario paper --out ~a.plan --report ~a.html").AssertDone();
        Run("plan --show ~a.plan --report ~a.html").AssertDone();
        string page = File.ReadAllText(folder.PathOf("a.html"));
        Assert.Contains("Propofol: terminal set and feasible states", page);
        Assert.Contains("Remifentanil: terminal set and feasible states", page);
    }

    [TestMethod]
    public void An_outline_follows_the_set_and_stops_at_the_edge_of_the_plot()
    {
        foreach (var point in PlanReport.Outline((x, y) => double.Hypot(x - 1, y - 1) <= 2, centre: 1, reach: 10))
        {
            double toEdge = Math.Min(2 - double.Hypot(point.X - 1, point.Y - 1), Math.Min(point.X, point.Y));
            Assert.AreEqual(0, toEdge, 1e-3);
        }
    }

    // In the paper's experiment the patient is the model, so the next period must go as it was predicted.
    [TestMethod]
    public void The_papers_predictions_come_true()
    {
        Run("run paper --predictions --out ~out").AssertDone();
        var (predicted, trace) = (Read("out/predictions.csv"), Read("out/trace.csv"));
        Assert.HasCount(121 * 25, predicted);
        foreach (Func<string, double> row in predicted.Where(row => row("ahead_s") == 5 && row("time_s") < 600))
        {
            Func<string, double> then = trace[(int)row("time_s") + 5];
            Assert.AreEqual(then("bis_true"), row("bis"), 0.3);
            Assert.AreEqual(then("propofol_ce"), row("propofol_ce"), 0.02);
            Assert.AreEqual(then("remifentanil_ce"), row("remifentanil_ce"), 0.05);
        }

        Assert.Contains("Predictions and what happened", File.ReadAllText(folder.PathOf("out/report.html")));
    }

    [TestMethod]
    public void Predictions_change_nothing_in_the_case_and_go_with_their_result()
    {
        Run("run quiet --minutes 15 --predictions --out ~out").AssertDone();
        byte[] log = File.ReadAllBytes(folder.PathOf("out/case.log"));
        var (predicted, trace) = (Read("out/predictions.csv"), Read("out/trace.csv"));
        Assert.IsLessThan(2, predicted.Where(row => row("ahead_s") == 30 && row("time_s") is >= 300 and < 800)
            .Average(row => Math.Abs(row("bis") - trace[(int)row("time_s") + 30]("bis_true"))));

        Run("run quiet --minutes 15 --out ~out").AssertDone();
        Assert.AreSequenceEqual(log, File.ReadAllBytes(folder.PathOf("out/case.log")));
        Assert.IsFalse(File.Exists(folder.PathOf("out/predictions.csv")));
    }

    private Func<string, double>[] Read(string file)
    {
        string[][] lines = [.. File.ReadLines(folder.PathOf(file)).Select(line => line.Split(','))];
        Func<string, double> Row(string[] cells) =>
            name => double.Parse(cells[Array.IndexOf(lines[0], name)], CultureInfo.InvariantCulture);

        return [.. lines.Skip(1).Select(Row)];
    }

    // A ~ stands for the test's folder.
    private CliResult Run(string line) =>
        CliResult.Of([.. line.Split(' ').Select(word => word[0] == '~' ? folder.PathOf(word[1..]) : word)]);
}
