using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class PumpTroubleTests
{
    private const PumpName Propofol = PumpName.Propofol;

    private static readonly DrugChoices SmallSyringe = new() { SyringeMl = 10, BoreMm = 14.43 };

    public static IEnumerable<(ControllerKind, string)> Outages =>
        from controller in Trial.Controllers
        from alarm in (string[])["propofol-silent", "propofol-stalled"]
        select (controller, alarm);

    [TestMethod]
    [DynamicData(nameof(Outages))]
    public void A_silent_or_stalled_pump_alarms_is_counted_truly_and_is_not_caught_up(
        ControllerKind controller, string alarm)
    {
        ScenarioEvent fault = alarm == "propofol-silent"
            ? new PumpUnpluggedEvent(600, 400, Propofol)
            : new OcclusionEvent(600, 400, Propofol);
        var trial = new Trial(
            new Scenario { Controller = controller, Choices = Trial.Ceilings(8, 7), Events = [fault] });

        // From here on the law wants all there is, of both drugs.
        trial.Until(800).Controller.Law = new HostileLaw(100);
        trial.Through(1015).AssertModelMatchesPatient(0.02);

        trial.AssertAlarm(alarm, 604, 1000);
        trial.AssertAlarm(alarm, 1008, 1015, active: false);
        Assert.AreEqual(0, trial.PropofolMg(605, 1000));
        Assert.IsInRange(6.5, 7, trial.Rows(600, 1015).Max(row => row.Remifentanil.Effect));
        Assert.IsInRange(0.1, 2.5, trial.TopPropofolRate(1000, 1015));
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void A_syringe_warns_before_it_is_empty_and_the_case_goes_on_with_the_next(ControllerKind controller)
    {
        Trial trial = new Trial(new Scenario { Controller = controller, Choices = new() { Propofol = SmallSyringe } })
            .Through(1200);
        int WhenGiven(double mg) => trial.Rig.Rows.FindIndex(row => (mg -= row.Propofol.Rate) < 1e-6) + 1;

        (int low, int empty) = (WhenGiven(0.85 * 200), WhenGiven(200));
        trial.AssertAlarm("propofol-low", 0, low - 2, active: false);
        trial.AssertAlarm("propofol-low", low + 2, empty + 20);
        trial.AssertAlarm("propofol-empty", empty + 2, empty + 20);
        Assert.AreEqual("", trial[empty + 120].Alarms);
        Assert.AreEqual(50, trial.TrueBis(1200), 2);
        trial.AssertModelMatchesPatient(0.005);
    }

    [TestMethod]
    public void The_operator_can_say_what_a_syringe_holds()
    {
        Trial trial = new Trial(ControllerKind.Clinical).Until(300);

        Assert.AreEqual("ok 5.000", trial.Ask("syringe remifentanil 5"));
        Assert.Contains("out of range", trial.Ask("syringe remifentanil 61"));
        trial.Until(310).AssertAlarm("remifentanil-low", 301, 309);
        Assert.AreEqual("ok", trial.Ask("syringe remifentanil"));
        trial.Until(320).AssertAlarm("remifentanil-low", 311, 319, active: false);
    }

    [TestMethod]
    [DataRow(PumpName.Propofol)]
    [DataRow(PumpName.Remifentanil)]
    public void A_pump_that_stops_at_a_bolus_rate_does_not_start_again_at_it(PumpName pump)
    {
        var scenario = new Scenario
        {
            Controller = ControllerKind.Pid,
            Choices = new() { PeriodSeconds = 10 },
            Events = [new OcclusionEvent(601, 1, pump)],
        };
        var trial = new Trial(scenario);
        trial.Until(595).Controller.Law = new HostileLaw(5);

        trial.Through(610);

        double Rate(TraceRow row) => (pump == Propofol ? row.Propofol : row.Remifentanil).Rate;
        Assert.AreEqual(5, Rate(trial[600]), 0.5);
        Assert.IsLessThan(1, trial.Rows(602, 610).Max(Rate));
    }

    [TestMethod]
    public void A_pump_stopped_at_its_keypad_waits_for_a_start_and_not_for_an_acknowledgement()
    {
        ScenarioEvent[] events = [new KeypadStopEvent(300, Propofol), new AcknowledgeEvent(320), new StartEvent(400)];
        Trial trial = new Trial(ControllerKind.Clinical, events).Through(420);

        trial.AssertAlarm("propofol-paused", 302, 400);
        Assert.AreEqual(0, trial.PropofolMg(300, 400));
        Assert.IsGreaterThan(1, trial.PropofolMg(400, 420));
    }

    [TestMethod]
    public void A_start_after_a_stop_also_frees_a_pump_stopped_at_its_keypad()
    {
        ScenarioEvent[] events = [new KeypadStopEvent(300, Propofol), new StopEvent(310), new StartEvent(320)];

        Assert.IsGreaterThan(1, new Trial(ControllerKind.Clinical, events).Through(340).PropofolMg(320, 340));
    }

    [TestMethod]
    public void A_pump_that_will_not_take_its_rate_alarms_and_is_stopped()
    {
        Trial trial = new Trial(ControllerKind.Pid).Until(7);
        trial.Rig.Propofol.Pump.Intercept = command => command is ['R', 'A', 'T', _, ..] ? "?IGN" : null;

        trial.Through(60).AssertAlarm("propofol-fault", 20, 60);

        Assert.AreEqual(0, trial.PropofolMg(20, 60));
    }

    [TestMethod]
    public void The_stop_key_is_noticed_when_the_firmware_s_own_stop_follows_it()
    {
        Trial trial = new Trial(ControllerKind.Pid, new KeypadStopEvent(20.5, Propofol), new StopEvent(20.501));

        trial.Through(30).AssertAlarm("propofol-paused", 22, 30);
        trial.AssertAlarm("remifentanil-paused", 22, 30, active: false);
    }

    [TestMethod]
    [DataRow(PumpName.Propofol)]
    [DataRow(PumpName.Remifentanil)]
    public void Only_a_line_that_has_cleared_ends_its_alarm_even_when_no_drug_is_wanted(PumpName keyed)
    {
        var trial = new Trial(
            ControllerKind.Pid,
            new OcclusionEvent(20, 99, Propofol),
            new KeypadStopEvent(21.5, keyed),
            new StartEvent(30),
            new AcknowledgeEvent(50));
        trial.Until(19).Controller.Law = new HostileLaw(0);

        trial.Through(140).AssertAlarm("propofol-stalled", 31, 119);
        trial.AssertAlarm("propofol-stalled", 136, 140, active: false);
    }

    [TestMethod]
    public void A_refused_start_frees_no_pump()
    {
        Trial trial = new Trial(
            ControllerKind.Pid, new KeypadStopEvent(20, Propofol), new StopEvent(25), new SignalLossEvent(26, 20));

        Assert.Contains("no good BIS", trial.Until(40).Ask("start"));
        trial.Through(50).AssertAlarm("propofol-paused", 22, 50);
    }

    [TestMethod]
    [DataRow(PumpStatus.Refusing, 1)]
    [DataRow(PumpStatus.Slipping, 1)]
    [DataRow(PumpStatus.Ready, 8)]
    [DataRow(PumpStatus.Connecting, 8)]
    public void A_pump_that_refuses_or_stays_unconfirmed_is_a_fault(PumpStatus status, int afterSeconds)
    {
        var watch = new PumpWatch(60);
        var report = new PumpReport { Status = status };

        Assert.AreEqual(afterSeconds, Enumerable.Range(1, 20).First(_ => watch.Update(report, 1) != Alarms.None));
        Assert.AreEqual(Alarms.PropofolFault, watch.Update(report, 1));
    }

    [TestMethod]
    public void A_pump_that_is_silent_after_a_hang_is_not_recorded_as_having_run_through_it()
    {
        var trial = new Trial(
            ControllerKind.Pid, new ControllerFreezeEvent(20.5, 80), new PumpUnpluggedEvent(30, 200, Propofol));

        trial.Until(150.5).AssertModelMatchesPatient(0.02);
    }

    [TestMethod]
    public void A_brief_power_cut_leaves_a_notice_for_a_minute()
    {
        Trial trial = new Trial(ControllerKind.Clinical, new PumpPowerCutEvent(300, 0.5, Propofol)).Through(370);

        trial.AssertAlarm("propofol-restarted", 303, 360);
        Assert.AreEqual("", trial[365].Alarms);
    }

    [TestMethod]
    public void A_dose_that_was_guessed_is_corrected_at_the_time_it_was_given()
    {
        // The line blocks as the cable comes out, so five seconds at the top rate are recorded and never given.
        const PumpName pump = PumpName.Remifentanil;
        var trial = new Trial(
            ControllerKind.Pid, new PumpUnpluggedEvent(301.1, 200, pump), new OcclusionEvent(301.1, 100, pump));
        trial.Until(299).Controller.Law = new HostileLaw(16);
        trial.Until(304).Controller.Law = new HostileLaw(0.3);

        trial.Until(560).AssertModelMatchesPatient(0.02);
    }

    [TestMethod]
    public void What_a_zeroed_counter_may_have_held_counts_against_the_ceiling()
    {
        // The pump runs on unheard to its time-out, and then loses its count.
        var trial = new Trial(new Scenario
        {
            Controller = ControllerKind.Pid,
            Choices = Trial.Ceilings(4, 10),
            Events = [new PumpUnpluggedEvent(6.1, 20, Propofol), new PumpPowerCutEvent(15, 5, Propofol)],
        });
        trial.Controller.Law = new HostileLaw(100);

        trial.Through(400);

        Assert.IsGreaterThan(20, trial.Rig.Propofol.Delivered - trial.Controller.Propofol.Given);

        // The ceiling also counts the three seconds of retries that the pump might have heard.
        Assert.IsInRange(3.55, 4, trial.Rows(0, 400).Max(row => row.Propofol.Effect));
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void Both_pumps_on_one_line_dose_as_they_do_on_two(ControllerKind controller)
    {
        var scenario = new Scenario { Controller = controller, Choices = Trial.TwoAddresses };
        Trial apart = new Trial(scenario).Through(400), shared = new Trial(scenario, sharedLine: true).Through(400);

        Assert.IsLessThan(0.3, Enumerable.Range(0, 400).Max(t => Math.Abs(apart.TrueBis(t) - shared.TrueBis(t))));
        Assert.AreEqual(apart.RemifentanilUg(0, 400), shared.RemifentanilUg(0, 400), 2);
    }
}
