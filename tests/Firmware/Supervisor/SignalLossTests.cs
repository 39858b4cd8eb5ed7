using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class SignalLossTests
{
    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void Ten_seconds_without_BIS_hold_the_recent_average_and_return_without_a_bump(ControllerKind controller)
    {
        Trial trial = new Trial(controller, new SignalLossEvent(599.5, 300)).Through(960);

        trial.AssertMode("automatic", 0, 609);
        trial.AssertMode("fallback", 609, 902);
        trial.AssertMode("automatic", 902, 960);
        trial.AssertAlarm("signal-lost", 609, 902);
        trial.AssertAlarm("signal-lost", 902, 960, active: false);
        double propofol = trial.Rows(480, 600).Average(row => row.Propofol.Effect);
        double remifentanil = trial.Rows(480, 600).Average(row => row.Remifentanil.Effect);
        Assert.AreEqual(propofol, trial[890].Propofol.Effect, 0.03 * propofol);
        Assert.AreEqual(remifentanil, trial[890].Remifentanil.Effect, 0.03 * remifentanil);
        Assert.IsLessThan(2 * trial[890].Propofol.Rate, trial.TopPropofolRate(900, 908));
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void A_bolus_rate_in_force_when_BIS_is_lost_is_not_held(ControllerKind controller)
    {
        var trial = new Trial(controller, new SignalLossEvent(599.5, 300));
        trial.Until(601).Controller.Law = new HostileLaw(3);

        trial.Through(890);

        Assert.AreEqual(3, trial[607].Propofol.Rate, 0.01);
        Assert.IsLessThan(0.5, trial.TopPropofolRate(610, 890));
        Assert.AreEqual(trial[570].Propofol.Effect, trial[890].Propofol.Effect, 0.2);
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void Without_BIS_an_induction_goes_to_the_nominal_level_and_no_further(ControllerKind controller)
    {
        // This patient would need far more, but nothing shows that.
        var resistant = new PatientSpec("resistant", Demographics.Paper);
        Trial trial = new Trial(new Scenario
        {
            Controller = controller,
            Patient = resistant with { Parameters = resistant.Parameters.Add("c50p", 9) },
            Events = [new SignalLossEvent(0.5, 2000)],
        }).Through(900);

        Assert.IsGreaterThanOrEqualTo(50, trial.Rows(0, 900).Min(Trial.NominalBis));
        Assert.IsLessThan(53, Trial.NominalBis(trial[900]));
    }

    [TestMethod]
    public void A_blind_induction_does_not_overshoot_where_the_drugs_act_quickly()
    {
        var young = new PatientSpec("young", new Demographics(Sex.Male, 20, 180, 70))
        {
            PropofolModel = PropofolModel.Schnider,
            RemifentanilModel = RemifentanilModel.Minto,
        };
        var trial = new Trial(new Scenario { Patient = young, Events = [new SignalLossEvent(2.5, 2000)] });
        trial.Controller.Law = new HostileLaw(0);

        Assert.IsInRange(50, 53, trial.Through(400).Rows(0, 400).Min(Trial.NominalBis));
    }

    [TestMethod]
    public void The_level_to_hold_is_not_learnt_while_the_pumps_are_stopped()
    {
        ScenarioEvent[] events = [new StopEvent(500), new StartEvent(900), new SignalLossEvent(900.5, 999)];

        Assert.AreEqual(50, new Trial(ControllerKind.Clinical, events).Through(1500).TrueBis(1500), 3);
    }

    [TestMethod]
    public void The_law_is_handed_the_holding_rate_when_BIS_returns()
    {
        Trial trial = new Trial(ControllerKind.Pid, new SignalLossEvent(599.5, 60)).Until(620);
        trial.Controller.Law = new HostileLaw(0) { TakesOver = true };

        Assert.AreEqual(trial.Through(670)[655].Propofol.Rate, trial[665].Propofol.Rate, 0.03);
    }

    [TestMethod]
    public void The_law_hears_each_reading_once()
    {
        Trial trial = new Trial(ControllerKind.Pid, new MonitorUnpluggedEvent(15.5, 5)).Until(10.5);
        var law = new HostileLaw(0);
        trial.Controller.Law = law;

        trial.Until(30.5);

        Assert.AreEqual(15, law.Readings);
    }

    [TestMethod]
    public void A_reading_three_seconds_old_is_not_one_to_start_on()
    {
        var watch = new SignalWatch(1);
        int[] readings = [900, 900, 900, 900, .. Enumerable.Repeat(SupervisorInput.NoReading, 3)];

        Assert.AreEqual("---+++-", string.Concat(readings.Select(tenths =>
        {
            watch.Update(new SupervisorInput { Seconds = 1, BisTenths = tenths, Monitor = MonitorStatus.Good });
            return watch.IsGoodNow ? '+' : '-';
        })));
    }

    [TestMethod]
    public void The_level_of_an_overdose_is_not_what_is_held()
    {
        ScenarioEvent[] events = [new BolusEvent(600, 300, 0, Announced: true), new SignalLossEvent(780, 2000)];
        Trial trial = new Trial(ControllerKind.Clinical, events).Through(1800);

        Assert.IsLessThan(40, trial.TrueBis(770));
        Assert.AreEqual(50, trial.TrueBis(1800), 6);
    }

    [TestMethod]
    [DataRow(70.0, 70.0)]
    [DataRow(30.0, 50.0)]
    public void Without_BIS_a_lighter_target_is_followed_and_a_deeper_one_is_not(double target, double expected)
    {
        ScenarioEvent[] events = [new SignalLossEvent(600, 2000), new TargetEvent(650, target)];

        Assert.AreEqual(expected, new Trial(ControllerKind.Clinical, events).Through(1500).TrueBis(1500), 3);
    }

    [TestMethod]
    public void A_stuck_monitor_s_old_reading_does_not_put_off_the_alarm()
    {
        // The packet that it repeats was first sent while its cable was out.
        ScenarioEvent[] events = [new MonitorUnpluggedEvent(100.5, 8), new MonitorFrozenEvent(102.5, 60)];

        new Trial(ControllerKind.Pid, events).Through(130).AssertAlarm("signal-lost", 113, 130);
    }

    [TestMethod]
    public void A_simulator_sensor_is_no_signal()
    {
        Trial trial = new Trial(ControllerKind.Clinical).Until(300.5);
        trial.Rig.Monitor.SimulatorSensor = true;

        trial.Through(330).AssertMode("fallback", 310, 330);
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void One_implausible_reading_causes_no_bolus(ControllerKind controller)
    {
        foreach (MonitorProtocol protocol in Enum.GetValues<MonitorProtocol>())
        {
            var scenario = new Scenario { Controller = controller, Protocol = protocol };
            Trial clean = new Trial(scenario).Through(660);
            int at = clean.Rows(600, 610).First(row => row.BisMeasured is not null).TimeSeconds;
            foreach (double jump in (double[])[45, 15, -45])
            {
                Trial trial = new Trial(scenario with { Events = [new StimulusEvent(at, 1, jump)] }).Through(660);

                Assert.AreEqual(clean[at].BisMeasured!.Value + jump, trial[at].BisMeasured!.Value, 0.2);
                Assert.AreEqual(clean.TopPropofolRate(600, 660), trial.TopPropofolRate(600, 660), 0.01);
                trial.AssertMode("automatic", 600, 660);
            }
        }
    }

    [TestMethod]
    [DataRow("50 50 50 90 91 90", "-++-++")]
    [DataRow("50 50 90 50 90 50", "-+-+-+")]
    [DataRow("95 95 80 62 45 44", "-+-+-+", DisplayName = "A fall that goes on")]
    [DataRow("50 50 90 70 50 50", "-+--++")]
    [DataRow("30 30 45 60 75 90", "-+----")]
    public void A_jump_is_valid_once_the_next_reading_agrees(string readings, string valid)
    {
        var watch = new SignalWatch(1);
        IEnumerable<bool> verdicts = readings.Split(' ').Select(int.Parse).Select(bis =>
            watch.Update(new SupervisorInput { Seconds = 1, BisTenths = 10 * bis, Monitor = MonitorStatus.Good }));

        Assert.AreEqual(valid, string.Concat(verdicts.Select(yes => yes ? '+' : '-')));
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void One_byte_in_500_on_all_lines_moves_BIS_by_under_5_unless_fallback_delays_the_induction(
        ControllerKind controller)
    {
        foreach (MonitorProtocol protocol in Enum.GetValues<MonitorProtocol>())
        {
            Scenario noisy = BuiltInScenarios.Get("line-noise") with { Controller = controller, Protocol = protocol };
            Trial clean = new Trial(noisy with { Events = [] }).Through(900);
            int delayed = 0;
            for (int seed = 1; seed <= (protocol == MonitorProtocol.Binary ? 3 : 12); seed++)
            {
                Trial trial = new Trial(noisy with { Seed = seed }).Through(900);
                double[] lighter = [.. Enumerable.Range(0, 901).Select(t => trial.TrueBis(t) - clean.TrueBis(t))];

                // Two ASCII records lost in a row mean fallback. The patient then falls asleep later, but no deeper.
                bool late = trial.Rows(0, 120).Any(row => row.Mode == "fallback");
                delayed += late ? 1 : 0;
                string run = $"{protocol}, seed {seed}";
                Assert.IsInRange(1e-6, 5, lighter[(late ? 420 : 0)..].Max(Math.Abs), run);
                Assert.IsLessThan(20, lighter.Max(), run);
                Assert.IsGreaterThan(Lowest(clean) - 5, Lowest(trial), run);
            }

            Assert.AreEqual(protocol == MonitorProtocol.Ascii, delayed > 0);
        }

        static double Lowest(Trial trial) => Enumerable.Range(0, 901).Min(trial.TrueBis);
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void The_loop_closes_over_the_ASCII_protocol(ControllerKind controller)
    {
        var trial = new Trial(new Scenario { Controller = controller, Protocol = MonitorProtocol.Ascii });

        trial.Through(900).AssertMode("automatic", 0, 900);
        Assert.AreEqual(50, trial.TrueBis(900), 2);
        Assert.IsTrue(trial.Rows(0, 900).All(row => row.Alarms == ""));
    }
}
