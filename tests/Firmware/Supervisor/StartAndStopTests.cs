using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class StartAndStopTests
{
    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void A_stop_halts_both_pumps_at_once_and_nothing_but_a_start_ends_it(ControllerKind controller)
    {
        Trial trial = new Trial(
            controller,
            new StopEvent(7.5),
            new AcknowledgeEvent(20),
            new SignalLossEvent(30, 30),
            new TargetEvent(70, 45),
            new PumpPowerCutEvent(80, 5, PumpName.Propofol),
            new StartEvent(200)).Until(7.4);
        Assert.IsGreaterThan(0, trial.Rig.Propofol.RatePerSecond * trial.Rig.Remifentanil.RatePerSecond);

        trial.Until(7.55);

        Assert.AreEqual(0, trial.Rig.Propofol.RatePerSecond + trial.Rig.Remifentanil.RatePerSecond);
        Assert.MatchesRegex("propofol 0.0 mL/h .* remifentanil 0.0 mL/h", trial.Ask("status"));
        trial.Through(900).AssertMode("stopped", 8, 200);
        trial.AssertNothingGiven(8, 200);
        Assert.AreEqual(45, trial.TrueBis(900), 4);
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void A_second_start_opens_the_range_gradually(ControllerKind controller)
    {
        Trial trial = new Trial(controller, new StopEvent(400), new StartEvent(500)).Until(450);
        trial.Controller.Law = new HostileLaw(100);

        trial.Through(515);

        Assert.IsInRange(0.1, 1.5, trial.TopPropofolRate(500, 515));
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void A_hung_firmware_leaves_the_pumps_to_their_time_out(ControllerKind controller)
    {
        var trial = new Trial(controller, new ControllerFreezeEvent(6.5, 60));
        trial.Controller.Law = new HostileLaw(4);

        trial.Until(75).AssertModelMatchesPatient(0.02);

        Assert.IsGreaterThan(1, trial[9].Propofol.Rate);
        trial.AssertNothingGiven(12, 66);
        trial.AssertAlarm("overrun", 67, 74);
        Assert.IsLessThan(2, trial.TopPropofolRate(66, 74));
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void After_a_reset_the_counters_bar_a_second_induction_even_in_an_awake_patient(ControllerKind controller)
    {
        Trial trial = new Trial(controller, new ControllerResetEvent(3.5)).Until(10);

        Assert.IsGreaterThan(85, trial.TrueBis(9));
        Assert.Contains("case under way", trial.Ask("start"));
        Assert.Contains("case under way", trial.Ask("bolus propofol 1"));
        trial.Through(100).AssertNothingGiven(4, 100);
        trial.AssertMode("standby", 4, 100);
        trial.AssertAlarm("case-under-way", 6, 100);
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void After_a_cut_of_the_mains_the_BIS_bars_a_second_induction_for_good(ControllerKind controller)
    {
        Trial trial = new Trial(controller, MainsCut(400)).Until(405.5);

        Assert.Contains("not awake", trial.Ask("start"));
        Assert.Contains("not awake", trial.Ask("new"));
        trial.Through(1500);
        Assert.IsGreaterThan(75, trial.TrueBis(1500));
        Assert.Contains("case under way", trial.Ask("start"));
        trial.AssertNothingGiven(400, 1500);
        trial.AssertAlarm("case-under-way", 412, 1500);
    }

    [TestMethod]
    public void A_hang_that_the_pumps_outlast_is_still_an_alarm_and_is_not_caught_up()
    {
        Trial trial = new Trial(ControllerKind.Pid, new ControllerFreezeEvent(600.5, 3.6)).Until(601);
        trial.Controller.Law = new HostileLaw(100);

        trial.Through(610).AssertAlarm("overrun", 604, 610);

        Assert.AreEqual("overrun", trial[609].Alarms);
        Assert.IsLessThan(1, trial.TopPropofolRate(600, 610));
    }

    [TestMethod]
    public void After_a_reset_the_first_word_stops_a_pump_and_finding_it_running_is_evidence_enough()
    {
        var trial = new Trial(ControllerKind.Pid, new ControllerResetEvent(2.5));
        trial.Controller.Law = new HostileLaw(0.001);
        Assert.IsGreaterThan(0, trial.Until(2.49).Rig.Propofol.RatePerSecond);

        Assert.AreEqual(0, trial.Until(2.51).Rig.Propofol.RatePerSecond);

        Assert.IsLessThan(0.0005, trial.Rig.Propofol.Pump.CounterMl);
        Assert.Contains("case under way", trial.Until(10).Ask("start"));
    }

    [TestMethod]
    public void A_refused_word_changes_nothing()
    {
        Trial trial = new Trial(ControllerKind.Pid).Until(20);

        Assert.Contains("drug history", trial.Ask("new"));
        Assert.AreEqual(Refusal.OutOfRange, trial.Bench.Firmware.Obey(50_000, Command.PropofolBolus, -50_000));

        trial.Until(60.5).AssertModelMatchesPatient(0.02);
        Assert.AreEqual(trial.Rig.Propofol.Pump.DeliveredMl, trial.Rig.Propofol.Pump.CounterMl, 1e-9);
    }

    [TestMethod]
    public void With_no_BIS_after_a_cut_of_the_mains_no_command_begins_a_history()
    {
        Trial trial = new Trial(ControllerKind.Clinical, [.. MainsCut(400), new SignalLossEvent(390, 60)]).Until(420);

        foreach (string line in (string[])["start", "bolus propofol 10", "new"])
        {
            Assert.Contains("no good BIS", trial.Ask(line));
        }

        Assert.Contains("case under way", trial.Until(470).Ask("start"));
    }

    [TestMethod]
    [DataRow(PumpName.Propofol)]
    [DataRow(PumpName.Remifentanil)]
    public void The_start_waits_for_both_pumps(PumpName pump)
    {
        Trial trial = new Trial(ControllerKind.Clinical, new PumpPowerCutEvent(-10, 30, pump)).Until(10);

        Assert.AreEqual("a pump is not ready", trial.Bench.StartRefusal);
        trial.Through(30).AssertNothingGiven(0, 20);
        trial.AssertMode("automatic", 24, 30);
    }

    [TestMethod]
    public void The_start_is_refused_in_the_first_seconds_without_BIS()
    {
        Trial trial = new Trial(ControllerKind.Clinical, new SignalLossEvent(-0.5, 5)).Through(10);

        trial.AssertNothingGiven(0, 5);
        trial.AssertMode("automatic", 7, 10);
    }

    [TestMethod]
    public void Nothing_is_given_without_the_operator_s_word()
    {
        // The reset comes before any drug, and after the bench's one start.
        Trial trial = new Trial(ControllerKind.Clinical, new ControllerResetEvent(0.031)).Through(100);

        trial.AssertNothingGiven(0, 100);
        Assert.AreEqual("", trial[100].Alarms);
        Assert.AreEqual("ok", trial.Ask("start"));
        Assert.Contains("already running", trial.Ask("start"));
        Assert.IsGreaterThan(5, trial.Through(120).PropofolMg(100, 120));
    }

    [TestMethod]
    [DataRow(PumpName.Propofol)]
    [DataRow(PumpName.Remifentanil)]
    public void A_used_pump_needs_the_word_for_a_new_case(PumpName name)
    {
        var trial = new Trial(ControllerKind.Clinical);
        PumpEmulator pump = (name == PumpName.Propofol ? trial.Rig.Propofol : trial.Rig.Remifentanil).Pump;
        pump.CounterMl = 0.002;

        trial.Through(20).AssertNothingGiven(0, 21);
        Assert.AreEqual("ok", trial.Ask("new"));

        trial.Through(40).AssertMode("automatic", 25, 40);
        Assert.AreEqual(pump.DeliveredMl, pump.CounterMl, 1e-9);
        Assert.Contains("drug history", trial.Ask("new"));
    }

    [TestMethod]
    public void A_pump_that_was_run_by_hand_in_standby_bars_the_start()
    {
        Trial trial = new Trial(ControllerKind.Clinical).Until(-10.5);
        trial.Rig.Propofol.Pump.PressStart();

        trial.Through(20).AssertNothingGiven(0, 20);

        Assert.IsInRange(0.001, 0.2, trial.Rig.Propofol.Pump.DeliveredMl);
        trial.AssertAlarm("case-under-way", 0, 20);
    }

    [TestMethod]
    public void A_bolus_announced_before_the_start_is_part_of_the_history()
    {
        Trial trial = new Trial(ControllerKind.Clinical, new BolusEvent(-20, 150, 0, Announced: true)).Until(100);

        trial.AssertMode("automatic", 0, 99);
        trial.AssertModelMatchesPatient(0.02);
    }

    [TestMethod]
    public void Acknowledging_quietens_only_what_is_active_and_a_high_alarm_returns_in_two_minutes()
    {
        Trial trial = new Trial(
            ControllerKind.Clinical, new SignalLossEvent(300, 400), new OcclusionEvent(500, 20, PumpName.Propofol));

        Assert.EndsWith("sounding high alarms signal-lost", trial.Until(320).Ask("status"));
        Assert.AreEqual("ok", trial.Ask("ack"));
        Assert.EndsWith("mode fallback sounding none alarms signal-lost", trial.Until(438).Ask("status"));
        Assert.Contains("sounding high", trial.Until(442).Ask("status"));
        trial.Until(490).Ask("acknowledge");
        Assert.EndsWith("sounding high alarms signal-lost propofol-stalled", trial.Until(505).Ask("status"));
    }

    [TestMethod]
    public void An_acknowledged_alarm_that_ends_and_comes_back_sounds_again()
    {
        var board = new AlarmBoard();
        const Alarms both = Alarms.Ceiling | Alarms.PropofolLow;
        board.Update(both, 0, acknowledged: true);
        Assert.AreEqual(AlarmPriority.None, board.Update(both, 1000, acknowledged: false));

        board.Update(Alarms.PropofolLow, 1, acknowledged: false);

        Assert.AreEqual(AlarmPriority.Medium, board.Update(both, 1, acknowledged: false));
    }

    private static ScenarioEvent[] MainsCut(double at) =>
    [
        new ControllerResetEvent(at),
        new PumpPowerCutEvent(at, 1, PumpName.Propofol),
        new PumpPowerCutEvent(at, 1, PumpName.Remifentanil),
    ];
}
