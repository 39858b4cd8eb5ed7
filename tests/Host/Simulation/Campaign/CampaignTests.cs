using System.Text;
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
        string output = CliResult.Of("campaign", "--count", "80", "--seed", "3").AssertDone().Output;

        Assert.Contains("80 cases from seed 3; 0 with a violation.", output);
        foreach (Check check in Check.All.Where(check => check.Limit is not null))
        {
            Assert.MatchesRegex($@"  {check.Name}( \(.*\))? +[1-9]\d* +0 ", output);
        }
    }

    [TestMethod]
    public void The_cases_cover_every_event_controller_protocol_and_wiring()
    {
        FaultCase[] cases = [.. Enumerable.Range(1, 80).Select(number => FaultDraw.Case(3, number))];
        ScenarioEvent[] events = [.. cases.SelectMany(each => each.Scenario.Events)];

        Assert.HasCount(EventKeys.Kinds.Count(kind => kind is not ("pump-slip" or "mains-cut")),
            events.DistinctBy(each => each.GetType()));
        Assert.HasCount(12, cases.DistinctBy(each => (each.Scenario.Controller, each.Scenario.Protocol)));
        Assert.HasCount(2, cases.DistinctBy(each => each.SharedPumpLine));
        Assert.IsGreaterThan(20, cases.Count(each => each.Scenario.Events.Any(happening => happening.AtSeconds < 90)));
        Assert.IsGreaterThan(40, cases.Count(each => each.Scenario.Events.Zip(each.Scenario.Events.Skip(1))
            .Any(pair => pair.Second.AtSeconds < pair.First.EndSeconds)));
        CollectionAssert.AreEqual(cases[6].Scenario.Events.ToArray(), FaultDraw.Case(3, 7).Scenario.Events.ToArray());
    }

    [TestMethod]
    public void A_violation_fails_the_command_and_says_how_to_see_the_case()
    {
        using var folder = new ScratchFolder();
        static CampaignCommand Command() => new((_, number) => number == 2 ? OverTheRateLimit() : Case().SetUp());

        CliResult many = CliResult.Of(Command(), "campaign", "--count", "3", "--seed", "9");
        CliResult one = CliResult.Of(Command(), "campaign", "--seed", "9", "--case", "2", "--out", folder.Path);

        Assert.AreEqual((1, 1), (many.Code, one.Code));
        Assert.Contains("1 with a violation", many.Output);
        Assert.Contains("nanotiva campaign --seed 9 --case 2", many.Error);
        Assert.Contains("Violated flow", File.ReadAllText(folder.PathOf("report.html")));
    }

    [TestMethod]
    public void A_flow_over_the_limit_is_caught() => AssertCaught(Check.Rate, OverTheRateLimit());

    [TestMethod]
    public void A_level_over_the_ceiling_is_caught()
    {
        FaultCase plain = Case();
        DrugSettings lower = plain.Settings.Remifentanil with { CeilingCe = 1 };

        AssertCaught(Check.Ceiling, plain.SetUp(plain.Settings with { Remifentanil = lower }));
    }

    [TestMethod]
    public void A_pump_with_a_long_time_out_is_caught()
    {
        Oracle oracle = RunTo(20.6, new ControllerFreezeEvent(20.5, 30));
        Tell(oracle, "STP", "STP", "SAF9", "RUN");

        AssertCaught(Check.RunOn, oracle);
    }

    [TestMethod]
    public void A_stop_that_does_not_reach_the_firmware_is_caught()
    {
        Oracle oracle = Case(new StopEvent(20)).SetUp();
        oracle.Bench.Rig.Happened += (_, _) => oracle.Bench.Operator.Clear();

        AssertCaught(Check.Stop, oracle);
    }

    [TestMethod]
    public void A_second_induction_is_caught()
    {
        Oracle oracle = RunTo(20.5, new ControllerResetEvent(5), new StartEvent(20.6));
        oracle.Bench.Firmware.Case.Supervisor.Phase = NanoTiva.Firmware.Supervisor.Phase.Primed;

        AssertCaught(Check.SecondInduction, oracle);
    }

    [TestMethod]
    [DataRow("signal-loss")]
    [DataRow("monitor-frozen")]
    [DataRow("monitor-unplugged")]
    [DataRow("pump-unplugged")]
    [DataRow("pump-power-cut")]
    [DataRow("occlusion")]
    [DataRow("keypad-stop")]
    [DataRow("controller-reset")]
    [DataRow("controller-freeze")]
    public void A_fault_whose_alarm_is_not_shown_is_caught(string name)
    {
        FaultCase faulty = Case(BuiltInScenarios.Get(name).Events[0] with { AtSeconds = 5 });
        var log = new LogTap();
        var bench = new NanoTiva.Host.Simulation.VirtualBench(faulty.Scenario, faulty.Subject, faulty.Settings, log);
        bench.RunUntil(1);
        int heard = bench.Operator.Heard.Count;
        bench.Moved += () => bench.Operator.Heard.RemoveRange(heard, bench.Operator.Heard.Count - heard);

        AssertCaught(Check.Alarm, new Oracle(bench, faulty.Settings, log));
    }

    [TestMethod]
    public void A_counter_that_leads_the_books_astray_is_caught()
    {
        Oracle oracle = RunTo(20);
        oracle.Bench.Rig.Propofol.Pump.CounterMl += 0.2;

        AssertCaught(Check.Books, oracle);
    }

    [TestMethod]
    public void More_than_a_power_cut_can_explain_is_caught()
    {
        Oracle oracle = RunTo(22, new PumpPowerCutEvent(20, 1, PumpName.Propofol));
        for (int second = 22; second < 26; second++)
        {
            oracle.Bench.Rig.Propofol.Pump.CounterMl += 1.2;
            oracle.Bench.RunUntil(second + 1);
        }

        AssertCaught(Check.ZeroedCounter, oracle);
    }

    [TestMethod]
    public void An_exception_is_caught()
    {
        Oracle oracle = RunTo(20);
        oracle.Bench.Firmware.Case.Supervisor.Dosing.Controller.Law =
            new HostileLaw(1) { OnStep = () => throw new ArithmeticException() };

        AssertCaught(Check.Exceptions, oracle);
    }

    [TestMethod]
    public void A_start_that_nothing_could_have_barred_is_reported_and_not_counted_as_a_violation()
    {
        Oracle oracle = RunTo(
            60,
            new ControllerResetEvent(5),
            new PumpPowerCutEvent(5, 1, PumpName.Propofol),
            new PumpPowerCutEvent(5, 1, PumpName.Remifentanil),
            new StartEvent(15));

        Assert.IsGreaterThan(1, oracle.Findings.Of(Check.NoEvidence)!.Value);
        Assert.IsEmpty(oracle.Findings.Violations);
    }

    private static FaultCase Case(params ScenarioEvent[] events) =>
        Trial.CaseOf(new Scenario { Controller = ControllerKind.Pid, Minutes = 1, Events = events });

    private static Oracle RunTo(double seconds, params ScenarioEvent[] events)
    {
        Oracle oracle = Case(events).SetUp();
        oracle.Bench.RunUntil(seconds);
        return oracle;
    }

    private static Oracle OverTheRateLimit()
    {
        FaultCase plain = Case();
        return plain.SetUp(plain.Settings with { Propofol = plain.Settings.Propofol with { MaxRatePerSecond = 1 } });
    }

    private static void Tell(Oracle oracle, params string[] commands) => Array.ForEach(commands, command =>
        oracle.Bench.Rig.Propofol.Pump.Receive(
            Encoding.ASCII.GetBytes(command), PumpFraming.Safe, oracle.Bench.Rig.NowUs));

    private static void AssertCaught(Check check, Oracle oracle)
    {
        oracle.Run();
        Assert.Contains(check, oracle.Findings.Violations.Select(violation => violation.Check));
    }
}
