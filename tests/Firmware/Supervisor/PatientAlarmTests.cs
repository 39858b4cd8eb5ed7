using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.ClosedLoop;

namespace NanoTiva.Tests.Firmware;

/// <summary>What happens to patients in an ordinary operation, with working wires.</summary>
[TestClass]
internal sealed class PatientAlarmTests
{
    [TestMethod]
    public void A_patient_who_wakes_during_a_stop_is_an_alarm()
    {
        IReadOnlyList<TraceRow> rows = RunFile("awake-while-stopped");

        Assert.AreEqual(rows.First(row => row.TimeSeconds > 1200 && row.Bis() > 70).TimeSeconds + 60,
            FirstAlarm(rows, "bis-high"), 3);
        Assert.Contains("bis-high", rows[^1].Alarms);
    }

    [TestMethod]
    public void Short_gaps_in_the_signal_neither_hide_nor_end_a_high_BIS()
    {
        IReadOnlyList<TraceRow> rows = RunFile("dropouts-hide-bis-high");

        int first = FirstAlarm(rows, "bis-high");
        Assert.IsInRange(1260, 1350, first);
        Assert.IsTrue(rows.Skip(first).TakeWhile(row => row.Bis() > 70).All(row => row.Alarms.Contains("bis-high")));
    }

    [TestMethod]
    public void An_induction_that_does_not_take_is_an_alarm_after_five_minutes_even_if_BIS_dipped()
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(new Scenario
        {
            Minutes = 7,
            Events =
            [
                new OcclusionEvent(0, 420, PumpName.Propofol), new OcclusionEvent(0, 420, PumpName.Remifentanil),
                new StimulusEvent(150, 30, -30),
            ],
        });

        Assert.IsLessThan(70, rows[170].Bis());
        Assert.AreEqual(300, FirstAlarm(rows, "bis-high"), 1);
    }

    [TestMethod]
    public void A_reading_that_is_too_high_shows_as_a_rising_demand() =>
        Assert.IsInRange(1200, 1560, FirstAlarm(RunFile("false-high"), "demand-rising"));

    [TestMethod]
    public void A_PID_does_not_wind_up_during_a_stop() =>
        Assert.IsGreaterThanOrEqualTo(40, RunFile("pid-winds-up").Skip(3600).Min(Cases.Bis));

    [TestMethod]
    public void Drug_given_by_hand_during_a_stop_is_not_taken_for_sensitivity()
    {
        TraceRow[] after = [.. RunFile("learns-while-stopped").Skip(3600)];

        int outside = 0;
        foreach (TraceRow row in after)
        {
            outside = row.Bis() is >= 40 and <= 60 ? 0 : outside + 1;
            Assert.IsLessThanOrEqualTo(300, outside, $"at {row.TimeSeconds} s");
        }
    }

    [TestMethod]
    [DataRow(ControllerKind.Clinical, 600, 60)]
    [DataRow(ControllerKind.Clinical, 1200, 60)]
    [DataRow(ControllerKind.Clinical, 2400, 60)]
    [DataRow(ControllerKind.TunedPid, 1800, 360)]
    public void A_propofol_line_that_has_come_out_is_an_alarm(ControllerKind law, int outAt, int withinSeconds)
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(new Scenario
        {
            Minutes = outAt / 60 + 30,
            Controller = law,
            DelaySeconds = 20,
            Events = [new LineOutEvent(outAt, 1800, PumpName.Propofol)],
        });

        int light = rows.First(row => row.TimeSeconds > outAt && row.Bis() > 60).TimeSeconds;
        Assert.IsInRange(outAt, light + withinSeconds, FirstAlarm(rows, "demand-rising", "off-target", "bis-high"));
        Assert.IsGreaterThan(rows[outAt].Propofol.Rate, rows[light].Propofol.Rate, "The pump runs on.");
        Assert.IsLessThan(0.5 * rows[outAt].Propofol.Plasma, rows[outAt + 600].Propofol.Plasma);
    }

    [TestMethod]
    public void A_higher_level_that_the_operator_asked_for_is_no_rising_demand()
    {
        ScenarioEvent[][] causes =
        [
            [new TargetEvent(1500, 35)],
            [new TargetEvent(900, 70), new TargetEvent(2100, 50)],
            [new BolusEvent(1500, 120, 0, Announced: true)],
            [new ManualEvent(1500, 90), new StartEvent(1900)],
            [new StopEvent(900), new StartEvent(2100)],
        ];
        foreach (ScenarioEvent[] events in causes)
        {
            IReadOnlyList<TraceRow> rows = Cases.Run(new Scenario { Minutes = 50, Events = events });

            Assert.AreEqual(-1, FirstAlarm(rows, "demand-rising"), events[0].Label);
        }
    }

    [TestMethod]
    [DataRow(15)]
    [DataRow(-15)]
    public void Five_minutes_off_the_target_on_either_side_are_an_alarm_and_a_gap_does_not_count(int bis)
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(new Scenario
        {
            Minutes = 25,
            Controller = ControllerKind.Paper,
            Events = [new StimulusEvent(600, 600, bis), new SignalLossEvent(700, 100)],
        });

        Assert.AreEqual(1000, FirstAlarm(rows, "off-target"), 5);
        Assert.AreEqual(("off-target", ""), (rows[1205].Alarms, rows[1215].Alarms));
    }

    [TestMethod]
    [DataRow("bis-high", 25, 15, 711)]
    [DataRow("bis-low", -25, -15, 711)]
    [DataRow("bis-high", 25, 5, -1)]
    [DataRow("bis-low", -25, -5, -1)]
    public void A_BIS_that_hovers_about_the_threshold_is_an_alarm_unless_it_keeps_coming_back_to_the_target(
        string alarm, int far, int near, int expectedSeconds)
    {
        // Each 50 s, BIS is far off for 25 s.
        IEnumerable<ScenarioEvent> waves = Enumerable.Range(0, 10)
            .Select(wave => new StimulusEvent(600 + 25 * wave, 25, wave % 2 == 0 ? far : near));

        IReadOnlyList<TraceRow> rows =
            Cases.Run(new Scenario { Minutes = 16, Controller = ControllerKind.Paper, Events = [.. waves] });

        Assert.AreEqual(expectedSeconds, FirstAlarm(rows, alarm), 4);
    }

    [TestMethod]
    [DataRow(MonitorProtocol.Binary)]
    [DataRow(MonitorProtocol.Ascii)]
    public void Muscle_activity_is_an_alarm_and_changes_no_dose(MonitorProtocol protocol)
    {
        var quiet = new Scenario { Minutes = 15, Protocol = protocol };

        IReadOnlyList<TraceRow> rows = Cases.Run(quiet with { Events = [new EmgEvent(600, 100, 0)] });

        Assert.AreEqual(617, FirstAlarm(rows, "emg"), 4);
        Assert.AreEqual("", rows[720].Alarms);
        Assert.IsTrue(Cases.Run(quiet).Select(row => row.Propofol).SequenceEqual(rows.Select(row => row.Propofol)));
    }

    [TestMethod]
    public void Muscle_activity_raises_the_reading_and_not_the_true_BIS()
    {
        TraceRow row = Cases.Run(new Scenario { Minutes = 11, Events = [new EmgEvent(600, 100, 15)] })[605];

        Assert.AreEqual(15, row.BisMeasured!.Value - row.Bis(), 0.1);
    }

    [TestMethod]
    [DataRow(ControllerKind.Clinical, MonitorProtocol.Binary)]
    [DataRow(ControllerKind.TunedPid, MonitorProtocol.Ascii)]
    [DataRow(ControllerKind.Paper, MonitorProtocol.Binary)]
    public void No_law_raises_propofol_while_the_EEG_is_suppressed(ControllerKind law, MonitorProtocol protocol)
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(new Scenario
        {
            Minutes = 30,
            Controller = law,
            Protocol = protocol,
            Events = [new SuppressionEvent(900, 400, 30), new TargetEvent(1000, 38), new SignalLossEvent(1100, 60)],
        });

        Assert.AreEqual(962, FirstAlarm(rows, "suppression"), 4);
        double level = rows[1000].Propofol.Effect;
        foreach (TraceRow row in rows.Between(1000, 1300))
        {
            Assert.Contains("suppression", row.Alarms);
            Assert.IsInRange(0.93 * level, 1.005 * level, row.Propofol.Effect, $"at {row.TimeSeconds} s");
        }

        Assert.IsGreaterThan(1.1 * level, rows[1600].Propofol.Effect, "The limit ends with the alarm.");
    }

    [TestMethod]
    public void A_very_deep_patient_shows_suppression()
    {
        IReadOnlyList<TraceRow> rows =
            Cases.Run(new Scenario { Minutes = 20, Events = [new BolusEvent(600, 600, 0, Announced: false)] });

        // Bruhn's line: BIS = 50 − SR/2.
        TraceRow deepest = rows.MinBy(Cases.Bis);
        Assert.IsLessThan(25, deepest.Bis());
        Assert.AreEqual(deepest.Bis(), 50 - deepest.SuppressionPercent!.Value / 2, 0.1);
        Assert.AreEqual(0, rows.Between(0, 600).Max(row => row.SuppressionPercent));
        Assert.IsInRange(660, 760, FirstAlarm(rows, "suppression"));
    }

    [TestMethod]
    [DataRow(PumpName.Propofol, 1.0)]
    [DataRow(PumpName.Remifentanil, 0.5)]
    [DataRow(PumpName.Propofol, 3.0)]
    public void A_springy_line_stalls_late_keeps_its_alarm_and_then_gives_a_bolus(PumpName pump, double storedMl)
    {
        IReadOnlyList<TraceRow> rows =
            Cases.Run(new Scenario { Minutes = 30, Events = [new OcclusionEvent(600, 800, pump, storedMl)] });
        (string alarm, double amountPerMl, Func<TraceRow, DrugSample> drug) = pump == PumpName.Propofol
            ? ("propofol-stalled", 20.0, (Func<TraceRow, DrugSample>)(row => row.Propofol))
            : ("remifentanil-stalled", 50.0, row => row.Remifentanil);
        double PushedMl(int to) => rows.Between(600, to).Sum(row => drug(row).Rate) / amountPerMl;

        int stall = FirstAlarm(rows, alarm);
        Assert.AreEqual(storedMl, PushedMl(stall), 0.01);
        Assert.IsInRange(1.02 * storedMl, 1.05 * storedMl + 1e-6, PushedMl(1400));
        Assert.IsTrue(rows.Between(stall, 1400).All(row => row.Alarms.Contains(alarm)));
        Assert.IsLessThan(drug(rows[600]).Plasma, drug(rows[stall]).Plasma);
        Assert.IsGreaterThan(2, drug(rows[1401]).Plasma - drug(rows[1399]).Plasma);
        Assert.DoesNotContain(alarm, rows[1480].Alarms);
    }

    private static IReadOnlyList<TraceRow> RunFile(string name) =>
        Cases.Run(ScenarioFile.Read(Path.Combine(AppContext.BaseDirectory, "Data", "doses", name + ".toml")));

    private static int FirstAlarm(IReadOnlyList<TraceRow> rows, params string[] names) =>
        rows.ToList().FindIndex(row => row.Alarms.Split(' ').Intersect(names).Any());
}
