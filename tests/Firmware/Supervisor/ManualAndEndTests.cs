using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.ClosedLoop;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class ManualAndEndTests
{
    // The syringes hold 20 mg/mL and 50 µg/mL.
    private const double MgPerSecondPerMlPerHour = 20 / 3600.0, UgPerSecondPerMlPerHour = 50 / 3600.0;

    [TestMethod]
    public void The_pumps_run_at_the_operators_rates_and_the_models_follow()
    {
        Trial trial = new Trial(ControllerKind.Clinical, new ManualEvent(600, 36, 7.2)).Until(900);

        trial.AssertMode("manual", 601, 899);
        Assert.AreEqual(36 * MgPerSecondPerMlPerHour * 290, trial.PropofolMg(605, 895), 1e-6);
        Assert.AreEqual(7.2 * UgPerSecondPerMlPerHour * 290, trial.RemifentanilUg(605, 895), 1e-6);
        trial.AssertModelMatchesPatient(0.005);
    }

    [TestMethod]
    public void Manual_mode_carries_on_from_the_present_rates()
    {
        Trial trial = new Trial(ControllerKind.Clinical, new ManualEvent(903)).Through(1000);

        Assert.AreEqual(trial[902].Propofol.Rate, trial[999].Propofol.Rate, 1e-9);
        Assert.AreEqual(trial[902].Remifentanil.Rate, trial[999].Remifentanil.Rate, 1e-9);
        Assert.IsGreaterThan(0.05, trial[999].Propofol.Rate);
    }

    [TestMethod]
    public void A_slip_that_no_flow_can_disprove_keeps_its_alarm_and_does_not_bar_handing_back()
    {
        Trial trial = new Trial(
            ControllerKind.Clinical,
            new ManualEvent(600, 100),
            new PumpSlipEvent(605, 10, PumpName.Propofol, 0),
            new ManualEvent(615, 0),
            new StartEvent(640)).Through(645);

        trial.AssertAlarm("propofol-fault", 612, 642);
        trial.AssertMode("automatic", 641, 645);
    }

    [TestMethod]
    public void An_inductions_bolus_rate_is_not_left_running()
    {
        Trial trial = new Trial(ControllerKind.Tci, new ManualEvent(3)).Through(60);

        Assert.IsGreaterThan(2, trial[2].Propofol.Rate);
        Assert.IsInRange(0.1, 0.7, trial.TopPropofolRate(4, 60));
    }

    [TestMethod]
    [DataRow("rate propofol 0", "ok 0.000", 0)]
    [DataRow("rate propofol 4.5", "ok 4.500", 4.5)]
    [DataRow("rate propofol 2000", "refused: the value is out of range", 20)]
    [DataRow("rate propofol", "error: not understood; try help", 20)]
    [DataRow("rate propofol -1", "error: not understood; try help", 20)]
    [DataRow("rate propofol 10 mg", "error: not understood; try help", 20)]
    [DataRow("rate 10", "error: not understood; try help", 20)]
    [DataRow("manual", "ok", 20)]
    public void A_rate_is_obeyed_exactly_or_not_at_all(string line, string answer, double mlPerHour)
    {
        Trial trial = new Trial(ControllerKind.Pid, new ManualEvent(100, 20, 10)).Until(110.5);

        Assert.AreEqual(answer, trial.Ask(line));

        // A pump that is given zero idles at its slowest speed for a minute.
        Assert.AreEqual(mlPerHour, trial.Until(180).Rig.Propofol.Pump.FlowMlPerHour, 1e-9);
    }

    [TestMethod]
    public void A_rate_is_refused_outside_manual_mode_and_so_is_the_end_of_no_case()
    {
        Trial trial = new Trial(ControllerKind.Pid).Until(-5);

        Assert.AreEqual("refused: no case has begun", trial.Ask("end"));
        Assert.StartsWith("refused: rates are set by hand only", trial.Until(10).Ask("rate propofol 10"));
    }

    [TestMethod]
    public void A_case_can_begin_in_manual_mode()
    {
        Trial trial = new Trial(ControllerKind.Pid, new ManualEvent(0, 360)).Through(30);

        trial.AssertMode("manual", 0, 30);
        Assert.AreEqual(360 * MgPerSecondPerMlPerHour * 25, trial.PropofolMg(5, 30), 1e-6);
        Assert.AreEqual(0, trial.RemifentanilUg(0, 30));
        Assert.AreEqual(0, LoggedCase.Play(trial.Oracle.Log.ToArray()).Disagreements);
    }

    [TestMethod]
    public void A_ceiling_raises_its_alarm_before_it_is_passed_and_does_not_cut()
    {
        var scenario = new Scenario { Choices = Trial.Ceilings(4, 20), Events = [new ManualEvent(600, 150, 5)] };
        Trial trial = new Trial(scenario).Through(900);

        int passed = trial.Rig.Rows.FindIndex(row => row.Propofol.Effect > 4);
        Assert.IsInRange(610, 890, passed);
        trial.AssertAlarm("ceiling", 0, 603, active: false);
        trial.AssertAlarm("ceiling", passed - 10, 900);
        Assert.AreEqual(150 * MgPerSecondPerMlPerHour, trial[899].Propofol.Rate, 1e-9);
    }

    [TestMethod]
    public void Manual_mode_needs_no_BIS_but_handing_back_does()
    {
        Trial trial = new Trial(
            ControllerKind.Clinical, new MonitorUnpluggedEvent(600, 200), new StopEvent(620),
            new ManualEvent(640, 30, 9), new StartEvent(700), new StartEvent(820)).Through(850);

        trial.AssertMode("manual", 641, 820);
        trial.AssertAlarm("signal-lost", 641, 800);
        Assert.AreEqual(30 * MgPerSecondPerMlPerHour, trial[750].Propofol.Rate, 1e-9);
        trial.AssertMode("automatic", 821, 850);
    }

    [TestMethod]
    public void A_pump_that_was_stopped_at_its_keypad_waits_for_a_rate_of_its_own()
    {
        Trial trial = new Trial(
            ControllerKind.Pid, new ManualEvent(200, 30, 9), new KeypadStopEvent(210, PumpName.Propofol),
            new ManualEvent(220, RemifentanilMlH: 10), new ManualEvent(240, PropofolMlH: 30)).Through(260);

        Assert.AreEqual(0, trial.PropofolMg(210, 240));
        Assert.AreEqual(30 * MgPerSecondPerMlPerHour, trial[250].Propofol.Rate, 1e-9);
    }

    [TestMethod]
    public void The_pumps_still_stop_when_the_controller_hangs_and_a_restart_does_not_bring_the_rates_back()
    {
        ScenarioEvent[] events =
        [
            new ManualEvent(200, 30, 9), new ControllerFreezeEvent(220, 30), new ControllerResetEvent(280),
            new ManualEvent(300),
        ];
        Trial trial = new Trial(Trial.CaseOf(new Scenario { Events = events }) with { Journal = true }).Through(380);

        trial.AssertNothingGiven(226, 250);
        Assert.AreEqual(30 * MgPerSecondPerMlPerHour, trial[270].Propofol.Rate, 1e-9);
        trial.AssertNothingGiven(281, 380);
        trial.AssertMode("manual", 301, 380);
    }

    [TestMethod]
    [DataRow(ControllerKind.Clinical)]
    [DataRow(ControllerKind.TunedPid)]
    [DataRow(ControllerKind.Pid)]
    public void Too_little_drug_by_hand_is_an_alarm_and_the_law_then_takes_over_without_an_overdose(ControllerKind law)
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(new Scenario
        {
            Minutes = 60,
            Controller = law,
            Events = [new ManualEvent(900, 3, 3), new StartEvent(2400)],
        });

        Assert.Contains("bis-high", rows[2399].Alarms);
        Assert.IsGreaterThan(40, rows.Between(2400, 3600).Min(Cases.Bis));
        Assert.AreEqual(50, rows[3600].Bis(), 10);
    }

    [TestMethod]
    public void After_the_end_the_patient_wakes_and_the_sensor_comes_off_with_no_alarm()
    {
        Trial trial = new Trial(new Scenario
        {
            Minutes = 40,
            Events = [new EndEvent(900), new StopEvent(1000), new SignalLossEvent(2100, 300)],
        }).Through(2400);

        trial.AssertMode("ended", 900, 2400);
        trial.AssertNothingGiven(901, 2400);
        Assert.IsGreaterThan(80, trial.TrueBis(2000));
        Assert.IsTrue(trial.Rows(900, 2400).All(row => row.Alarms is ""));
    }

    [TestMethod]
    public void A_start_after_the_end_puts_the_patient_back_to_sleep()
    {
        Trial trial = new Trial(ControllerKind.Clinical, new EndEvent(600), new StartEvent(900)).Through(1400);

        trial.AssertMode("automatic", 901, 1400);
        Assert.AreEqual(50, trial.TrueBis(1400), 5);
    }

    [TestMethod]
    public void A_log_with_manual_mode_and_an_end_is_reproduced()
    {
        (string trace, byte[] log) = Host.ReplayRun.Simulate("""
            minutes = 8
            event = [
              { at_s = 200, kind = "manual", propofol_ml_h = 36 },
              { at_s = 250, kind = "emg", bis = 8, for_s = 60 },
              { at_s = 250, kind = "suppression", percent = 12.5, for_s = 100 },
              { at_s = 320, kind = "start" },
              { at_s = 400, kind = "end" },
            ]
            """);

        var replay = Host.ReplayRun.Of(log);

        Assert.Contains("reproduced exactly", replay.Cli.AssertDone().Output);
        Assert.AreEqual(0.2, replay.Column("decided_propofol_mg_s")[300]!.Value, 1e-6);
        foreach (string each in (string[])[trace, replay.Trace])
        {
            string Cell(string column, int second) => Host.ReplayRun.Cells(each, column)[second];
            Assert.AreEqual(("manual", "ended"), (Cell("mode", 300), Cell("mode", 450)));
            Assert.AreEqual(("12.5", "60"), (Cell("suppression_percent", 300), Cell("emg_db", 300)));
            Assert.AreEqual(("0", "26.9"), (Cell("suppression_percent", 380), Cell("emg_db", 380)));
            Assert.EndsWith("suppression emg", Cell("alarms", 315));
        }

        Assert.Contains("suppression ratio (SR)", replay.Report);
    }
}
