using System.Text.Json.Nodes;
using System.Xml.Linq;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class SweepTests : IDisposable
{
    private const string Slow = "tuned-pid[limits.propofol_mg_s=0.05]", Brisk = "tuned-pid[limits.propofol_mg_s=0.1]";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void Each_value_is_an_arm_that_is_paired_with_the_chosen_baseline_and_can_be_run_again()
    {
        Study("--controllers", "tuned-pid", "--vary", "limits.propofol_mg_s=0.05,0.1", "--baseline", Brisk);

        // A minute at 0.05 mg/s is 3 mg.
        JsonNode summary = folder.Summary(), slow = summary["controllers"]![Slow]!;
        Assert.AreEqual(Brisk, (string?)summary["baseline"]);
        Assert.AreEqual(-3, (double)summary["paired"]![Slow]!["propofol_total_mg"]!["difference"]!, 0.2);
        Assert.AreEqual(0.05, (double?)slow["settings"]!["limits"]!["propofol_mg_s"]);
        Assert.IsEmpty(summary["identical"]!.AsArray());
        string[] command = [.. ShellWords.Split((string)slow["worst"]![0]!["command"]!).Skip(1)];
        CliResult.Of([.. command, "--out", folder.PathOf("again")]).AssertDone();
        Assert.AreEqual(3, folder.Column("again/trace.csv", "propofol_mg_s")[..^1].Sum()!.Value, 0.2);
    }

    [TestMethod]
    public void Keys_are_crossed_and_a_controller_is_varied_only_in_those_that_it_uses()
    {
        NamedController[] arms = Sweep.Arms(
            ["mpc.r=[1,2],[3,4]", "limits.propofol_ce=6,off"],
            new Scenario(),
            [ControllerKind.Benchmark, ControllerKind.Pid]);

        Assert.AreEqual(
            "benchmark[mpc.r=[1,2],limits.propofol_ce=6] benchmark[mpc.r=[1,2],limits.propofol_ce=off] "
            + "benchmark[mpc.r=[3,4],limits.propofol_ce=6] benchmark[mpc.r=[3,4],limits.propofol_ce=off] "
            + "pid[limits.propofol_ce=6] pid[limits.propofol_ce=off]",
            string.Join(' ', arms.Select(arm => arm.Name)));
        PlanSettings third = new Scenario().SettingsFor(arms[2], Demographics.Paper);
        Assert.AreEqual(
            (3, 4, 6), (third.Propofol.RateWeight, third.Remifentanil.RateWeight, third.Propofol.CeilingCe));
    }

    [TestMethod]
    [DataRow("propofol_price_per_mg=2")]
    [DataRow("remifentanil_ce=3")]
    public void Varying_part_of_a_preference_keeps_the_rest_of_it(string setting)
    {
        Scenario scenario = ScenarioFile.Parse(
            "preference = { propofol_price_per_mg = 1, remifentanil_price_per_ug = 5, remifentanil_floor_ce = 2 }",
            "a");

        NamedController arm = Sweep.Arms([$"preference.{setting}"], scenario, [ControllerKind.Clinical]).Single();

        PlanSettings plan = scenario.SettingsFor(arm, Demographics.Paper);
        Assert.AreEqual(
            (PreferenceKind.Cost, 5, 2), (plan.Preference, plan.Remifentanil.Price, plan.RemifentanilFloorCe));
    }

    [TestMethod]
    public void Arms_that_gave_the_same_results_are_named()
    {
        CliResult result = Study("--controllers", "tuned-pid", "--vary", "pid.induction_s=200,300");

        const string Same = "tuned-pid[pid.induction_s=200] and tuned-pid[pid.induction_s=300] gave identical results";
        Assert.Contains(Same, result.Output);
        Assert.Contains(Same, folder.Text("report.html"));
        Assert.HasCount(2, folder.Summary()["identical"]!.AsArray().Single()!.AsArray());
    }

    [TestMethod]
    public void Figures_and_the_table_are_files_of_their_own_and_go_with_the_result()
    {
        Study("--controllers", "tuned-pid", "--vary", "limits.propofol_mg_s=0.2,0.1", "--figures");

        string[] files = Directory.GetFiles(folder.PathOf("figures"));
        Assert.HasCount(6, files.Select(XElement.Load).Where(svg => svg.Name == ChartMarks.Svg + "svg").ToList());
        string[] texts =
        [
            .. XElement.Parse(folder.Text("figures/sweep-limits_propofol_mg_s.svg")).Elements(ChartMarks.Svg + "text")
                .Select(text => text.Value),
        ];
        Assert.Contains("Time to the band, s", texts);
        Assert.Contains("0.1 0.2", string.Join(' ', texts));
        string table = folder.Text("table.tex");
        Assert.Contains(@"Metric & tuned-pid{[}limits.propofol\_mg\_s=0.2{]} & ", table);
        Assert.Contains(@"\quad difference (95 \% CI) &  & 0.0 ($-$65.8 to 65.8) \\", table);
        Assert.IsTrue(System.Text.Ascii.IsValid(table));

        Study();
        Assert.IsFalse(Path.Exists(folder.PathOf("figures")) || Path.Exists(folder.PathOf("table.tex")));
    }

    [TestMethod]
    [DataRow("--vary mpc.horizon", "is not KEY=A,B")]
    [DataRow("--vary mpc.horizn=4,8", "Did you mean 'mpc.horizon'?")]
    [DataRow("--vary horizon=4,8", "Did you mean 'mpc.horizon'?")]
    [DataRow("--vary monitor.delay_s=4,8", "describes the case")]
    [DataRow("--vary mpc.horizon=4,500", "--vary, mpc.horizon: the horizon must be from")]
    [DataRow("--vary mpc.horizon=4,long", "must be a finite number")]
    [DataRow("--vary mpc.horizon=4,", "a value is empty")]
    [DataRow("--vary mpc.horizon=4,4.0", "mpc.horizon=4 is given twice")]
    [DataRow("--vary mpc.horizon=4 --vary mpc.horizon=5", "mpc.horizon is given twice")]
    [DataRow("--vary preference.ratio=0,05", "Write decimals with a point")]
    [DataRow("--vary mpc.r=[1,a]", "is not a list of numbers")]
    [DataRow("--vary pump.propofol.syringe_ml=20,60", "'bore_mm' is missing")]
    [DataRow("--vary mpc.horizon=4,8 --controllers pid", "mpc.horizon has no effect on pid")]
    [DataRow("--vary mpc.horizon=2,3,4,5,6,7,8 --vary mpc.period_s=1,2,3,4,5,6,7,8,9", "at most 64 arms")]
    [DataRow("--baseline tci", "which are benchmark, pid")]
    public void A_sweep_that_cannot_be_meant_is_refused(string options, string cause) =>
        CliResult.Of(["study", "--count=1", "--out", folder.Path, .. options.Split(' ')]).AssertRefused(cause);

    private CliResult Study(params string[] options) =>
        CliResult.Of(["study", "--count=2", "--minutes=1", "--out", folder.Path, .. options]).AssertDone();
}
