using NanoTiva.Control;
using NanoTiva.Host.Commands;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class CampaignTests
{
    [TestMethod]
    public void A_small_campaign_judges_every_invariant_and_breaks_none()
    {
        string output = CliResult.Of("campaign", "--count", "150", "--seed", "1").AssertDone().Output;

        Assert.Contains("150 cases from seed 1; 0 with a violation.", output);
        foreach (Check check in Check.All.Where(check => !check.IsAllowance))
        {
            Assert.MatchesRegex($@"  {check.Name}( \(.*\))? +[1-9]\d* +0 ", output);
        }
    }

    [TestMethod]
    [DataRow(20261224, 86994, DisplayName = "A bolus lowers a rate that was just raised, and the controller dies")]
    [DataRow(20261224, 3472, DisplayName = "A stalled pump restarts just before a bolus, and the controller dies")]
    [DataRow(20261224, 45811, DisplayName = "A pump comes back just before the end, and the board resets")]
    [DataRow(20261224, 4651, DisplayName = "The controller dies as a silent pump's time-out is running out")]
    [DataRow(20261224, 16457, DisplayName = "Muscle activity lifts a very low BIS to the alarm's threshold")]
    [DataRow(20261224, 30040, DisplayName = "Noise takes the suppression ratio out of a record")]
    [DataRow(103, 78850, DisplayName = "The law takes over from a high manual rate between two reports")]
    [DataRow(104, 116466, DisplayName = "A slip is still shown when the operator has set that rate to zero")]
    public void A_rare_coincidence_of_faults_breaks_no_rule(int seed, int number)
    {
        Oracle oracle = FaultDraw.Case(seed, number).SetUp();

        oracle.Run();

        Assert.AreEqual("", string.Join("; ", oracle.Findings.Violations));
    }

    // The model holds far more propofol than these patients do, and their BIS is noisy. Its long rise is no transient.
    [TestMethod]
    [DataRow(101, 5388)]
    [DataRow(102, 124644)]
    public void A_patient_who_wakes_early_from_an_overdose_is_brought_back(int seed, int number) =>
        PlantedFault.AssertAllowed(Check.Settled, FaultDraw.Case(seed, number).SetUp());

    [TestMethod]
    public void The_cases_cover_every_event_controller_protocol_and_wiring()
    {
        FaultCase[] cases = [.. Enumerable.Range(1, 120).Select(number => FaultDraw.Case(3, number))];
        ScenarioEvent[] events = [.. cases.SelectMany(each => each.Scenario.Events)];

        Assert.HasCount(EventKeys.Kinds.Count, events.DistinctBy(each => each.GetType()));
        Assert.HasCount(12, cases.DistinctBy(each => (each.Scenario.Controller, each.Scenario.Protocol)));
        Assert.HasCount(2, cases.DistinctBy(each => each.SharedPumpLine));
        Assert.IsGreaterThan(20, cases.Count(each => each.Scenario.Events.Any(happening => happening.AtSeconds < 90)));
        Assert.IsGreaterThan(40, cases.Count(each => each.Scenario.Events.Zip(each.Scenario.Events.Skip(1))
            .Any(pair => pair.Second.AtSeconds < pair.First.EndSeconds)));
        Assert.IsGreaterThan(20, cases.Count(each => each.Scenario.Events.Zip(each.Scenario.Events.Skip(1))
            .Any(pair => pair.Second.AtSeconds - pair.First.AtSeconds is > 0 and < 0.1)));
        Assert.IsGreaterThan(10, events.Count(happening => happening.ForSeconds > 300));
        Assert.IsGreaterThan(10, events.Count(happening => happening is BolusEvent { PropofolMg: >= 200 }));
        CollectionAssert.AreEqual(cases[6].Scenario.Events.ToArray(), FaultDraw.Case(3, 7).Scenario.Events.ToArray());
    }

    [TestMethod]
    [DataRow(0.0, "light", DisplayName = "It gives no drug")]
    [DataRow(1e6, "deep", DisplayName = "It always asks for the most")]
    public void A_law_that_ignores_the_patient_fails_a_campaign_of_sixty_cases(double rate, string side)
    {
        var command = new CampaignCommand((seed, number) =>
        {
            Oracle oracle = FaultDraw.Case(seed, number, ControllerKind.Pid).SetUp();
            oracle.Bench.Moved += () =>
            {
                Controller controller = oracle.Bench.Firmware.Case.Supervisor.Dosing.Controller;
                controller.Law = controller.Law as HostileLaw ?? new HostileLaw(rate);
            };
            return oracle;
        });

        CliResult result = CliResult.Of(command, "campaign", "--count", "60");

        Assert.AreEqual(1, result.Code);
        Assert.MatchesRegex($@"{Check.Settled.Name}: .*\({side}\)", result.Error);
        Assert.MatchesRegex(@"Other cases of that kind: \d+", result.Error);
    }

    [TestMethod]
    public void One_case_in_ten_runs_on_for_twenty_minutes_under_every_controller()
    {
        Scenario[] longOnes = [.. Enumerable.Range(1, 100).Select(number => FaultDraw.Case(3, number).Scenario)
            .Where(each => 60 * each.Minutes - each.Events.Max(happening => happening.EndSeconds) > 1199)];

        Assert.HasCount(10, longOnes);
        Assert.HasCount(FaultDraw.Controllers.Count, longOnes.DistinctBy(each => each.Controller));
    }

    [TestMethod]
    public void A_violation_fails_the_command_and_says_how_to_see_the_case()
    {
        using var folder = new ScratchFolder();
        static CampaignCommand Command() =>
            new((_, number) => number == 2 ? OracleTests.OverTheRateLimit() : PlantedFault.Case().SetUp());

        CliResult many = CliResult.Of(Command(), "campaign", "--count", "3", "--seed", "9");
        CliResult one = CliResult.Of(Command(), "campaign", "--seed", "9", "--case", "2", "--out", folder.Path);

        Assert.AreEqual((1, 1), (many.Code, one.Code));
        Assert.Contains("1 with a violation", many.Output);
        Assert.Contains("nanotiva campaign --seed 9 --case 2", many.Error);
        Assert.Contains("Violated flow", File.ReadAllText(folder.PathOf("report.html")));
    }
}
