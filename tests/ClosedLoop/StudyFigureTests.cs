using System.Text.Json.Nodes;
using NanoTiva.Tests.Host;

namespace NanoTiva.Tests.ClosedLoop;

/// <summary>The comparisons of docs/controller.md on fewer patients, from a seed that the tuning never saw.</summary>
[TestClass]
internal sealed class StudyFigureTests
{
    [TestMethod]
    public void Both_tunings_beat_the_PID_on_the_benchmark_within_the_solvers_budget()
    {
        Func<string, string, double> figure = Study("benchmark", 200, "benchmark,clinical,pid");

        // Three standard errors either side of the published 4441 ± 1896 and 2348 ± 785.
        Assert.AreEqual(4441, figure("pid", "induction_iae"), 400);
        Assert.AreEqual(2348, figure("pid", "maintenance_iae"), 170);
        Assert.IsLessThanOrEqualTo(0.80 * figure("pid", "induction_iae"), figure("benchmark", "induction_iae"));
        Assert.IsLessThanOrEqualTo(0.92 * figure("pid", "maintenance_iae"), figure("benchmark", "maintenance_iae"));
        Assert.IsLessThanOrEqualTo(figure("pid", "below_40_percent"), figure("benchmark", "below_40_percent"));
        Assert.IsLessThanOrEqualTo(0.5 * figure("pid", "below_40_percent"), figure("clinical", "below_40_percent"));
        foreach (string tuning in (string[])["benchmark", "clinical"])
        {
            Assert.IsInRange(1, 6000, figure(tuning, "work_mean"));
            Assert.IsLessThanOrEqualTo(70_000, figure(tuning, "work_max"));
            Assert.IsLessThanOrEqualTo(0.5, figure(tuning, "capped_steps_percent"));
        }
    }

    [TestMethod]
    [DataRow("surgery", 30)]
    [DataRow("thirteen", 13)]
    public void Under_delay_and_stimulation_clinical_is_in_range_longer_with_quieter_pumps(string scenario, int count)
    {
        Func<string, string, double> figure = Study(scenario, count, "clinical,pid");
        Assert.IsGreaterThanOrEqualTo(figure("pid", "in_range_percent"), figure("clinical", "in_range_percent"));
        foreach (string key in (string[])["propofol_maintenance_movement", "remifentanil_maintenance_movement"])
        {
            Assert.IsLessThanOrEqualTo(figure("pid", key), figure("clinical", key), key);
        }
    }

    private static Func<string, string, double> Study(string scenario, int count, string controllers)
    {
        using var folder = new ScratchFolder();
        CliResult.Of("study", scenario, "--count", $"{count}", "--controllers", controllers, "--seed", "7", "--out",
            folder.PathOf("o"))
            .AssertDone();
        JsonNode summary = JsonNode.Parse(File.ReadAllText(folder.PathOf("o/summary.json")))!;
        return (controller, key) => summary["controllers"]![controller]![key]!.GetValue<double>();
    }
}
