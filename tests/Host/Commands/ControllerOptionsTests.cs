using System.Text.Json.Nodes;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ControllerOptionsTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void One_study_pairs_two_tunings_of_a_controller()
    {
        folder.Write("same.toml", "controller = 'tuned-pid'");
        folder.Write("timid.toml", "controller = 'tuned-pid'\n[limits]\npropofol_mg_s = 0.1");

        Run("study --count 2 --minutes 1 --controllers ~same.toml,~timid.toml,tuned-pid").AssertDone();

        JsonNode summary = JsonNode.Parse(folder.Text("out/summary.json"))!;
        Assert.AreEqual("tuned-pid", (string?)summary["baseline"]);
        Assert.AreEqual(0, (double?)summary["paired"]!["same"]!["propofol_total_mg"]!["difference"]);
        Assert.AreEqual(6, (double)summary["controllers"]!["timid"]!["propofol_total_mg"]!, 0.2);
        Assert.Contains("timid.toml", (string)summary["controllers"]!["timid"]!["worst"]![0]!["command"]!);
    }

    [TestMethod]
    public void A_file_wins_over_the_scenario_and_takes_the_rest_from_it()
    {
        folder.Write(
            "case.toml", "minutes = 0.5\ncontroller = 'pid'\n[limits]\npropofol_mg_s = 0.1\nremifentanil_ug_s = 0.5");
        folder.Write("bolder.toml", "[limits]\npropofol_mg_s = 0.2\n[preference]\nratio = 5");

        Assert.Contains("controller bolder", Run("run ~case.toml --controller ~bolder.toml").AssertDone().Output);

        Assert.AreEqual(0.2, folder.Column("out/trace.csv", "propofol_mg_s")[10]!.Value, 0.002);
        Assert.AreEqual(0.5, folder.Column("out/trace.csv", "remifentanil_ug_s")[10]!.Value, 0.002);
    }

    [TestMethod]
    [DataRow("run --controller ~both.toml", "pid ignores mpc.horizon in ~both.toml")]
    [DataRow("run ~both.toml", "pid ignores mpc.horizon in the scenario")]
    [DataRow("study ~both.toml --count 1 --controllers clinical", "clinical ignores [pid] in the scenario")]
    [DataRow("run --controller pid --external mine=absent", "'mine' is not in --controller, so it is not run")]
    public void What_has_no_effect_draws_a_warning(string line, string warning)
    {
        folder.Write("both.toml", "controller = 'pid'\n[mpc]\nhorizon = 9\n[pid]\ninduction_s = 100");

        Assert.Contains($"warning: {Expand(warning)}", Run($"{line} --minutes 0.1").AssertDone().Error);
    }

    [TestMethod]
    [DataRow("run --controller external", "'external' is not one of")]
    [DataRow("run --controller ~absent.toml", "absent.toml")]
    [DataRow("run --controller ~empty.toml", "names no controller and no setting")]
    [DataRow("run --controller ~scenario.toml", "line 1, minutes: unknown key")]
    [DataRow("run --controller ~program.toml --external mine=true", "line 1, controller: 'mine' is not one of")]
    [DataRow("run --controller mien --external mine=true", "Did you mean 'mine'?")]
    [DataRow("run --external mine.py", "is not NAME=COMMAND")]
    [DataRow("run --external mine=", "the command is empty")]
    [DataRow("run --external mine='open", "not closed")]
    [DataRow("run --external PID=true", "is a built-in controller")]
    [DataRow("run --external a=true --external b=true", "choose one with --controller")]
    [DataRow("study --count 1 --external a=true --external a=false", "two programs are called 'a'")]
    [DataRow("study --count 1 --controllers pid,~pid.toml", "would both be called 'pid'")]
    [DataRow("study --count 1 --controllers pid,", "'' is not one of")]
    public void A_wrong_choice_is_refused(string line, string cause)
    {
        folder.Write("empty.toml", "");
        folder.Write("scenario.toml", "minutes = 5");
        folder.Write("program.toml", "controller = 'mine'");
        folder.Write("pid.toml", "controller = 'pid'");

        Run(line).AssertRefused(cause);
    }

    private string Expand(string text) => text.Replace("~", folder.Path + Path.DirectorySeparatorChar);

    private CliResult Run(string line) => CliResult.Of([.. $"{line} --out ~out".Split(' ').Select(Expand)]);
}
