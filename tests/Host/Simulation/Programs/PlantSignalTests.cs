using System.Text.Json.Nodes;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class PlantSignalTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void A_further_number_reaches_the_trace_the_metrics_the_report_and_a_controller()
    {
        // The pressure falls from 90 by 1 a second, and is missing at 30 s.
        string plant = Plant("""m=$((90 - n)); [ $n = 30 ] && m=null""", """\"bis\":90,\"map\":$m,\"note\":\"x\" """);

        CliResult result = Run("run", "--plant", plant, "--external", $"mine={folder.Answering(Programs.Idle)}");

        double?[] pressure = folder.Column("trace.csv", "plant_map");
        Assert.AreEqual((90, null, 30), (pressure[0], pressure[30], pressure[60]));
        Assert.EndsWith(",plant_map", folder.Text("trace.csv").Split('\n')[0]);
        JsonNode metrics = folder.Summary()["metrics"]!;
        Assert.AreEqual(
            "30 60 90", $"{metrics["plant_map_min"]} {metrics["plant_map_mean"]} {metrics["plant_map_max"]}");
        Assert.Contains("<strong>map</strong>", folder.Text("report.html"));
        Assert.MatchesRegex(@"Plant's map, lowest +30\.00", result.Output);
        Assert.AreEqual("""{"map":85}""", folder.Heard().Single()[2]["signals"]!.ToJsonString());
    }

    [TestMethod]
    public void A_study_pairs_a_plants_signals_and_lists_no_parameters_that_were_not_used()
    {
        // The pressure is 60 from the first second in which more than 1 mg arrives, and 90 until then.
        string plant = Plant(
            """case $line in *'"time_s":0,'*) m=90;; *'"propofol_mg":'[1-9]*) m=60;; esac""",
            """\"bis\":90,\"map\":$m""");

        Run("study", "--count=2", "--plant", plant, "--controllers=pid", "--vary=limits.propofol_mg_s=0.5,3");

        JsonNode paired = folder.Summary()["paired"]!["pid[limits.propofol_mg_s=3]"]!;
        Assert.AreEqual(-30, (double?)paired["plant_map_min"]!["difference"]);
        Assert.Contains("<strong>map</strong>", folder.Text("report.html"));
        Assert.StartsWith("id,sex,age,height_cm,weight_kg\n", folder.Text("population.csv"));
    }

    [TestMethod]
    [DataRow("255")]
    [DataRow("-1")]
    public void A_bis_off_the_scale_is_no_reading(string bis)
    {
        string plant = Plant($"b=90; [ $n -ge 20 -a $n -lt 30 ] && b={bis}", """\"bis\":$b""");

        CliResult result = Run("run", "quiet", "--plant", plant);

        // This scenario's monitor is 20 s late.
        Assert.Contains("answered a BIS outside 0 to 100, which counts as no reading (10 times)", result.Error);
        Assert.AreSequenceEqual(Enumerable.Range(20, 10), Gaps("bis_true"));
        Assert.AreSequenceEqual(Enumerable.Range(40, 10), Gaps("bis_measured"));
        Assert.DoesNotContain("NaN", folder.Text("report.html") + folder.Text("summary.json"));
    }

    [TestMethod]
    public void Suppression_and_emg_go_through_the_monitor_and_are_no_further_signals()
    {
        Run("run", "--plant", folder.Answering("""{"bis":90,"suppression_percent":3,"emg_db":41}"""));

        Assert.AreEqual(3, folder.Column("trace.csv", "suppression_percent")[30]);
        Assert.AreEqual(41, folder.Column("trace.csv", "emg_db")[30]);
        Assert.DoesNotContain("plant_", folder.Text("trace.csv"));
    }

    [TestMethod]
    public void A_program_is_told_its_arm_and_its_own_varied_parameters()
    {
        Run(
            "study", "--count=1", "--seed=7", "--external", $"mine={folder.Answering(Programs.Idle)}",
            "--vary", "mine.gain=0.5,2", "--vary", "mine.form=ideal");

        Assert.AreEqual(
            """mine[gain=0.5,form=ideal] 7 1 {"gain":0.5,"form":"ideal"}|"""
            + """mine[gain=2,form=ideal] 7 1 {"gain":2,"form":"ideal"}""",
            string.Join('|', folder.Heard().SelectMany(lines => lines).Where(line => line["id"] is not null).Select(
                m => $"{m["controller"]} {m["seed"]} {m["minutes"]} {m["parameters"]!.ToJsonString()}")));
    }

    private IEnumerable<int> Gaps(string column) =>
        folder.Column("trace.csv", column).Index().Where(row => row.Item is null).Select(row => row.Index);

    /// <summary>A plant whose script sees the step's line, and its count as n.</summary>
    private string Plant(string script, string fields) => folder.Shell($$"""
        n=0
        while read -r line; do
          case $line in *'"step"'*) {{script}}
            echo "{ {{fields}} }"; n=$((n + 1));;
          esac
        done
        """);

    private CliResult Run(params string[] words) =>
        CliResult.Of([.. words, "--minutes=1", "--out", folder.Path]).AssertDone();
}
