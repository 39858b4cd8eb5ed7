using System.Text.Json.Nodes;
using NanoTiva.Tests.Host;

namespace NanoTiva.Tests.ClosedLoop;

/// <summary>The comparisons of docs/results.md on fewer patients, from a seed that the tuning never saw.</summary>
[TestClass]
internal sealed class StudyFigureTests
{
    private static readonly Lazy<Func<string, string, double>> Benchmark =
        new(() => Study("benchmark", 200, "benchmark,clinical,pid"));

    private static readonly Lazy<Func<string, string, double>> Theatre =
        new(() => Study("theatre", 100, "clinical,tuned-pid"));

    [TestMethod]
    public void On_the_benchmark_the_PID_gives_its_published_figures()
    {
        // Three standard errors either side of the published 4441 ± 1896 and 2348 ± 785.
        Assert.AreEqual(4441, Benchmark.Value("pid", "induction_iae"), 400);
        Assert.AreEqual(2348, Benchmark.Value("pid", "maintenance_iae"), 170);
    }

    [TestMethod]
    public void The_benchmark_tuning_beats_the_PID_there()
    {
        Assert.IsLessThanOrEqualTo(0.80, AgainstThePid("benchmark", "induction_iae"));
        Assert.IsLessThanOrEqualTo(0.92, AgainstThePid("benchmark", "maintenance_iae"));
        Assert.IsLessThanOrEqualTo(1, AgainstThePid("benchmark", "below_40_percent"));
        Assert.IsLessThanOrEqualTo(5.6, Benchmark.Value("benchmark", "remifentanil_ug_kg"));
    }

    [TestMethod]
    [DataRow("benchmark", 100)]
    [DataRow("surgery", 60)]
    [DataRow("thirteen", 13)]
    public void On_synthetic_patients_clinical_is_within_two_points_of_the_tuned_PID(string scenario, int count)
    {
        Func<string, string, double> figure = Study(scenario, count, "clinical,tuned-pid");
        Assert.IsGreaterThan(figure("tuned-pid", "in_range_percent") - 2, figure("clinical", "in_range_percent"));
    }

    [TestMethod]
    public void In_theatre_clinical_has_steadier_pumps_than_the_tuned_PID()
    {
        Func<string, string, double> figure = Theatre.Value;
        double Share(string key) => figure("clinical", key) / figure("tuned-pid", key);
        Assert.IsLessThanOrEqualTo(1, Share("propofol_maintenance_movement"));
        Assert.IsLessThanOrEqualTo(0.33, Share("remifentanil_maintenance_movement"));
        Assert.IsLessThanOrEqualTo(5, figure("clinical", "remifentanil_off_percent"));
    }

    [TestMethod]
    public void In_theatre_episodes_and_the_time_to_sleep_stay_within_their_bounds()
    {
        Assert.IsLessThanOrEqualTo(9, Theatre.Value("clinical", "deep_episode_percent"));
        Assert.IsLessThanOrEqualTo(2, Theatre.Value("clinical", "induction_deep_episode_percent"));
        Assert.IsLessThanOrEqualTo(10, Theatre.Value("clinical", "light_episode_percent"));
        Assert.IsLessThanOrEqualTo(230, Theatre.Value("clinical", "time_to_band_s"));
    }

    [TestMethod]
    public void Patients_who_are_unlike_the_twins_are_seldom_taken_too_deep()
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("other.toml"), """
            minutes = 60
            stimulation = "realistic"
            patient = { varied = true, truncate_sd = 2, propofol_model = "schnider", remifentanil_model = "minto" }
            monitor = { noise = "pas1", delay_s = 20 }
            mpc = { propofol_model = "eleveld", remifentanil_model = "eleveld" }
            """);
        Assert.IsLessThanOrEqualTo(
            5, Study(folder.PathOf("other.toml"), 60, "clinical")("clinical", "deep_episode_percent"));
        Assert.IsLessThanOrEqualTo(200.0 / 13, Study("thirteen", 13, "clinical")("clinical", "deep_episode_percent"));
        Assert.IsLessThanOrEqualTo(1, Benchmark.Value("clinical", "deep_episode_percent"));
    }

    [TestMethod]
    [DataRow("benchmark")]
    [DataRow("clinical")]
    public void The_solver_works_little_and_seldom_reaches_its_cap(string tuning)
    {
        // The cap bounds the worst step by itself, so what can go wrong is the number of steps that reach it.
        Assert.IsInRange(1, 2000, Benchmark.Value(tuning, "work_mean"));
        Assert.IsLessThanOrEqualTo(0.05, Benchmark.Value(tuning, "capped_steps_percent"));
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

    private static double AgainstThePid(string controller, string key) =>
        Benchmark.Value(controller, key) / Benchmark.Value("pid", key);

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
