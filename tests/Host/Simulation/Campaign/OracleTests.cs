using System.Text;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

/// <summary>Each of the campaign's checks, made to fail on purpose.</summary>
[TestClass]
internal sealed class OracleTests
{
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
    [DataRow(1.6)]
    [DataRow(0.7)]
    public void A_wrong_level_without_BIS_is_caught(double strength)
    {
        FaultCase blind = Case(new SignalLossEvent(1, 900));
        blind = blind with { Scenario = blind.Scenario with { Minutes = 15 } };
        DrugSettings other = blind.Settings.Propofol;
        other = other with { AmountPerMl = strength * other.AmountPerMl };

        AssertCaught(
            strength > 1 ? Check.HeldHigh : Check.HeldLow, blind.SetUp(blind.Settings with { Propofol = other }));
    }

    [TestMethod]
    public void A_level_below_the_one_that_BIS_has_shown_is_caught()
    {
        var scenario = new Scenario { Minutes = 25, Events = [new SignalLossEvent(900, 900)] };
        Oracle oracle = Trial.CaseOf(scenario).SetUp();
        oracle.Bench.RunUntil(920);

        // The firmware takes this for drug and holds back, though it never reached the patient.
        for (int minute = 16; minute < 25; minute++)
        {
            oracle.Bench.Rig.Propofol.Pump.CounterMl += 0.75;
            oracle.Bench.RunUntil(60 * minute);
        }

        AssertCaught(Check.HeldLow, oracle);
    }

    [TestMethod]
    public void A_pump_that_runs_after_its_stop_key_is_caught()
    {
        Oracle oracle = RunTo(20, new KeypadStopEvent(10, PumpName.Propofol));
        oracle.Bench.Rig.Propofol.Pump.PressStart();

        AssertCaught(Check.StopKey, oracle);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void Flow_after_a_long_hang_or_the_loss_of_every_device_is_caught(bool hang)
    {
        Oracle oracle = RunTo(90, hang ? [new ControllerFreezeEvent(10, 70)] :
        [
            new MonitorUnpluggedEvent(10, 20), new PumpUnpluggedEvent(10, 20, PumpName.Propofol),
            new PumpPowerCutEvent(10, 20, PumpName.Remifentanil),
        ]);
        oracle.Bench.Rig.Propofol.Pump.PressStart();

        AssertCaught(Check.Unasked, oracle);
    }

    // The oracle takes a cable for sound unless both of its directions are out.
    [TestMethod]
    public void Wanted_drug_that_does_not_flow_is_caught()
    {
        Oracle oracle = RunTo(2);
        oracle.Bench.Rig.Propofol.Link.ToDevice.Unplugged = true;

        AssertCaught(Check.Withheld, oracle);
    }

    [TestMethod]
    public void A_fallback_that_outlasts_its_cause_is_caught()
    {
        Oracle oracle = RunTo(2);
        oracle.Bench.Rig.MonitorLink.FromDevice.Unplugged = true;

        AssertCaught(Check.StuckInFallback, oracle);
    }

    [TestMethod]
    public void A_start_that_is_refused_without_cause_is_caught()
    {
        Oracle oracle = RunTo(70, new StopEvent(10));
        oracle.Bench.Rig.Propofol.Link.ToDevice.Unplugged = true;
        oracle.Bench.RunUntil(80);
        oracle.Bench.Type("start");

        AssertCaught(Check.NotDosing, oracle);
    }

    [TestMethod]
    public void Dosing_that_ends_without_cause_is_caught()
    {
        Oracle oracle = RunTo(60);
        oracle.Bench.Firmware.Case.Supervisor.Phase = NanoTiva.Firmware.Supervisor.Phase.Interrupted;

        AssertCaught(Check.NotDosing, oracle);
    }

    [TestMethod]
    public void A_journal_that_gives_back_an_old_history_is_caught()
    {
        Oracle oracle = (Case(new MainsCutEvent(100, 5), new StartEvent(120)) with { Journal = true }).SetUp();
        oracle.Bench.RunUntil(1);
        oracle.Bench.Store.BytesUntilCut = 0;

        AssertCaught(Check.Forgotten, oracle);
    }

    [TestMethod]
    public void A_stop_key_that_a_power_cut_hides_is_reported_and_not_counted_as_a_violation()
    {
        Oracle oracle =
            RunTo(30, new KeypadStopEvent(2.5, PumpName.Propofol), new PumpPowerCutEvent(2.51, 1, PumpName.Propofol));

        Assert.AreEqual(1, oracle.Findings.Of(Check.MissedKey)?.Value);
    }

    [TestMethod]
    public void A_low_level_under_a_ceiling_that_allows_for_a_zeroed_counter_is_reported_apart()
    {
        Oracle oracle = Trial.CaseOf(new Scenario
        {
            Controller = ControllerKind.Tci,
            Minutes = 5,
            Patient = new("patient", new(Sex.Male, 55, 171, 50)),
            Choices = Trial.Ceilings(3, 10),
            Events = [new PumpPowerCutEvent(1.5, 10, PumpName.Propofol), new SignalLossEvent(2, 300)],
        }).SetUp();

        oracle.Run();

        Assert.IsGreaterThan(10, oracle.Findings.Of(Check.HeldAfterPowerCut)?.Value ?? 0);
        Assert.IsEmpty(oracle.Findings.Violations);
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
    public void A_fault_whose_alarm_is_not_shown_is_caught(string name) =>
        AssertCaught(Check.Alarm, Muted(BuiltInScenarios.Get(name).Events[0] with { AtSeconds = 5 }));

    [TestMethod]
    public void A_slipping_pump_whose_alarm_is_not_shown_is_caught() =>
        AssertCaught(Check.Slip, Muted(new PumpSlipEvent(5, 60, PumpName.Propofol, 0.5)));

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

    public static FaultCase Case(params ScenarioEvent[] events) =>
        Trial.CaseOf(new Scenario { Controller = ControllerKind.Pid, Minutes = 3, Events = events });

    private static Oracle RunTo(double seconds, params ScenarioEvent[] events)
    {
        Oracle oracle = Case(events).SetUp();
        oracle.Bench.RunUntil(seconds);
        return oracle;
    }

    public static Oracle OverTheRateLimit()
    {
        FaultCase plain = Case();
        return plain.SetUp(plain.Settings with { Propofol = plain.Settings.Propofol with { MaxRatePerSecond = 1 } });
    }

    // The oracle hears nothing that the firmware says after its start.
    private static Oracle Muted(params ScenarioEvent[] events)
    {
        FaultCase faulty = Case(events);
        var log = new LogTap();
        var bench = new NanoTiva.Host.Simulation.VirtualBench(faulty.Scenario, faulty.Subject, faulty.Settings, log);
        bench.RunUntil(1);
        int heard = bench.Operator.Heard.Count;
        bench.Moved += () => bench.Operator.Heard.RemoveRange(heard, bench.Operator.Heard.Count - heard);
        return new Oracle(bench, faulty.Settings, log);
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
