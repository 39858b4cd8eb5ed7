using System.Text.Json.Nodes;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class LineProtocolTests : IDisposable
{
    private const string Steady = """{"propofol_mg_s":0.2,"remifentanil_ug_s":0.3,"note":["ignored"]}""";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void A_controller_hears_the_demographics_the_readings_and_the_doses_and_nothing_else()
    {
        Run("minutes = 1\ntarget = 45", "--external", $"mine={folder.Answering(Steady)}");

        JsonNode[] heard = folder.Heard().Single(), steps = heard[1..^1];
        Assert.AreEqual(
            """{"type":"begin","protocol":1,"id":"patient","sex":"female","age":56,"height_cm":180,"weight_kg":92,"""
                + """ "period_s":5,"controller":"mine","seed":1,"minutes":1,"parameters":{}}""".TrimStart(),
            heard[0].ToJsonString());
        Assert.AreEqual(
            """{"type":"step","time_s":0,"target":45,"bis":[97.4],"in_charge":true,"signals":{},"propofol_mg":0,"""
                + "\"remifentanil_ug\":0}",
            steps[0].ToJsonString());
        Assert.AreEqual("""{"type":"end"}""", heard[^1].ToJsonString());
        CollectionAssert.AreEqual(
            Enumerable.Sequence(0, 60, 5).ToArray(), steps.Select(s => (int)s["time_s"]!).ToArray());
        CollectionAssert.AreEqual(folder.Column("out/trace.csv", "bis_measured"), Readings(steps));
        Assert.AreEqual(12, Sum(steps, "propofol_mg"), 0.2);
        Assert.AreEqual(18, Sum(steps, "remifentanil_ug"), 0.3);
    }

    [TestMethod]
    public void A_controller_hears_of_an_announced_bolus_but_not_of_a_secret_one()
    {
        Run(
            "minutes = 1\nevent = [{at_s = 10, kind = 'bolus', propofol_mg = 30, announced = true},"
                + "{at_s = 20, kind = 'bolus', propofol_mg = 50, announced = false}]",
            "--external", $"mine={folder.Answering(Programs.Idle)}");

        Assert.AreEqual(30, Sum(folder.Heard().Single(), "propofol_mg"), 1e-6);
    }

    [TestMethod]
    public void A_controller_is_asked_in_fallback_too_and_its_answer_is_not_used()
    {
        Run(
            "minutes = 3\nevent = [{at_s = 30, kind = 'signal-loss', for_s = 90}]",
            "--external", $"mine={folder.Answering(Programs.Idle)}");

        JsonNode[] steps = folder.Heard().Single()[1..^1];
        int[] times = [.. steps.Select(step => (int)step["time_s"]!)];
        Assert.IsTrue(times.Zip(times[1..]).All(pair => pair.Second - pair.First is > 0 and <= 5));
        Assert.HasCount(times[^1] + 1, Readings(steps));
        Assert.IsTrue(Readings(steps)[31..120].All(bis => bis is null));
        Assert.IsGreaterThan(20, Sum(steps, "propofol_mg"));
    }

    [TestMethod]
    public void A_controller_hears_of_every_period_and_of_when_it_is_not_in_charge()
    {
        Run(
            "minutes = 3\nevent = [{at_s = 0, kind = 'manual', propofol_ml_h = 90}, {at_s = 21, kind = 'start'},"
                + "{at_s = 62, kind = 'stop'}, {at_s = 103, kind = 'start'}, {at_s = 144, kind = 'end'}]",
            "--external", $"mine={folder.Answering(Steady)}");

        (int Time, bool InCharge)[] steps =
            [.. folder.Heard().Single()[1..^1].Select(step => ((int)step["time_s"]!, (bool)step["in_charge"]!))];
        Assert.IsTrue(steps.Zip(steps[1..]).All(pair => pair.Second.Time - pair.First.Time is > 0 and <= 5));
        Assert.IsGreaterThan(175, steps[^1].Time);
        foreach ((int time, bool inCharge) in steps)
        {
            Assert.AreEqual(time is (>= 21 and < 62) or (>= 103 and < 144), inCharge, $"at {time} s");
        }
    }

    [TestMethod]
    [DataRow("controller-reset'")]
    [DataRow("controller-freeze', for_s = 20")]
    public void A_controller_hears_of_every_dose_once_across_an_interruption(string kind)
    {
        Run(
            $"minutes = 4\nevent = [{{at_s = 97, kind = '{kind}}}, {{at_s = 150, kind = 'start'}}]",
            "--external", $"mine={folder.Answering(Steady)}");

        JsonNode[] heard = folder.Heard().Single();
        Assert.ContainsSingle(heard.Where(line => (string?)line["type"] == "begin"));
        Assert.IsGreaterThan(230, (int)heard[^2]["time_s"]!);
        Assert.AreEqual(Figure("propofol_total_mg"), Sum(heard, "propofol_mg"), 1.2);
        AssertReplays();
    }

    [TestMethod]
    public void An_absurd_rate_is_cut_and_counted_and_the_log_replays_without_the_program()
    {
        string program = folder.Answering("""{"propofol_mg_s":1e30,"remifentanil_ug_s":-3.14159265}""");

        CliResult result = Run("minutes = 10", "--external", $"mine={program}");

        Assert.AreEqual((121, 121), (Figure("cut_steps"), Figure("out_of_range_steps")));
        Assert.Contains("the supervisor cut 121 answers of 'mine'", result.Error);
        Assert.AreEqual(7.75, Figure("propofol_ce_peak"), 0.25);
        Assert.AreEqual(0, Figure("remifentanil_total_ug"));
        AssertReplays();
    }

    [TestMethod]
    public void A_rate_that_only_a_ceiling_cuts_is_not_out_of_range()
    {
        Run("minutes = 10", "--external", $"mine={folder.Answering(Steady.Replace("0.2", "2"))}");

        Assert.IsInRange(1, 120, Figure("cut_steps"));
        Assert.AreEqual(0, Figure("out_of_range_steps"));
    }

    [TestMethod]
    public void Firmware_without_a_program_refuses_an_external_plan()
    {
        var loop = new ControlLoop(
            new Wiring { Monitor = new TypedPort(), Propofol = new TypedPort(), Remifentanil = new TypedPort() });
        static byte[] PlanFor(ControllerKind kind) =>
            PlanWriter.ToBytes(PlanSynthesis.Make(Tunings.For(kind, Demographics.Paper)));

        Assert.AreEqual(Refusal.PlanDoesNotFit, loop.LoadPlan(PlanFor(ControllerKind.External)));
        Assert.AreEqual(Refusal.None, loop.LoadPlan(PlanFor(ControllerKind.TunedPid)));
    }

    [TestMethod]
    public void A_plant_is_asked_each_second_from_0_with_what_was_given_in_it()
    {
        Run(
            "minutes = 1\nevent = [{at_s = 10.5, kind = 'bolus', propofol_mg = 30}]",
            "--plant", folder.Answering("""{"bis":88.5,"sqi":70,"propofol_ce":1.5}"""));

        JsonNode[] steps = folder.Heard().Single()[1..^1];
        CollectionAssert.AreEqual(Enumerable.Range(0, 61).ToArray(), steps.Select(s => (int)s["time_s"]!).ToArray());
        foreach ((int second, double? rate) in folder.Column("out/trace.csv", "propofol_mg_s")[..^1].Index())
        {
            Assert.AreEqual(rate!.Value + (second == 10 ? 30 : 0), (double)steps[second + 1]["propofol_mg"]!, 1e-4);
        }

        string[] columns = ["bis_measured", "sqi", "propofol_ce", "remifentanil_ce"];
        CollectionAssert.AreEqual(
            new double?[] { 88.5, 70, 1.5, null },
            columns.SelectMany(column => folder.Column("out/trace.csv", column).Distinct()).ToArray());
        Assert.DoesNotContain("NaN", folder.Text("out/report.html") + folder.Text("out/summary.json"));
    }

    [TestMethod]
    public void A_study_keeps_a_process_for_each_core_and_sends_it_case_after_case()
    {
        int count = 3 * Environment.ProcessorCount;

        CliResult.Of(
            "study", "--count", $"{count}", "--minutes", "0.5", "--out", folder.PathOf("out"),
            "--external", $"mine={folder.Answering(Steady)}").AssertDone();

        JsonNode[][] heard = folder.Heard();
        Assert.IsLessThanOrEqualTo(Environment.ProcessorCount, heard.Length);
        Assert.AreEqual(count, heard.SelectMany(lines => lines).Count(line => line["id"] is not null));
        foreach (JsonNode[] lines in heard)
        {
            Assert.MatchesRegex("^(begin(step){7}end)+$", string.Concat(lines.Select(line => line["type"])));
        }
    }

    [TestMethod]
    public void A_campaign_puts_a_program_through_its_faults()
    {
        CliResult result = CliResult.Of("campaign", "--count", "4", "--external", $"mine={folder.Answering(Steady)}");

        Assert.Contains("4 cases from seed 1; 0 with a violation", result.AssertDone().Output);
        Assert.AreEqual(
            "1 2 3 4",
            string.Join(' ', folder.Heard().SelectMany(lines => lines).Select(line => (string?)line["id"])
                .OfType<string>().Distinct().Order()));
    }

    [TestMethod]
    public void A_campaign_does_not_expect_the_answers_in_fallback_to_be_given()
    {
        // The bolus leaves more than the level to hold, so fallback gives nothing although the program asks for drug.
        Scenario scenario = ScenarioFile.Parse(
            "minutes = 4\nevent = [{at_s = 20, kind = 'signal-loss', for_s = 200},"
                + "{at_s = 40, kind = 'bolus', propofol_mg = 200, announced = true}]",
            "case.toml");
        scenario = scenario with { Controller = NamedController.OfProgram("mine", folder.Answering(Steady)) };
        Subject subject = scenario.SubjectFor();
        using var pool = new ProgramPool();
        PlanSettings settings = scenario.SettingsFor(scenario.Controller, subject.Demographics);
        Oracle oracle = new FaultCase(scenario, subject, settings).SetUp(programs: pool);

        Assert.IsTrue(oracle.Run()!.Rows.Skip(140).Take(60).All(row => row.Propofol.Rate == 0));
        Assert.IsEmpty(oracle.Findings.Violations);
    }

    private static double?[] Readings(JsonNode[] lines) =>
        [.. lines.SelectMany(line => line["bis"]?.AsArray() ?? []).Select(bis => (double?)bis)];

    private static double Sum(JsonNode[] lines, string field) => lines.Sum(line => (double?)line[field] ?? 0);

    private double Figure(string key) => (double)JsonNode.Parse(folder.Text("out/summary.json"))!["metrics"]![key]!;

    private void AssertReplays() => Assert.Contains(
        "reproduced exactly",
        CliResult.Of("replay", folder.PathOf("out/case.log"), "--out", folder.PathOf("replay")).AssertDone().Output);

    private CliResult Run(string scenario, params string[] more) =>
        CliResult.Of(["run", folder.Write("case.toml", scenario), "--out", folder.PathOf("out"), .. more]).AssertDone();
}
