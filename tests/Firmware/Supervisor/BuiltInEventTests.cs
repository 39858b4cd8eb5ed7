using NanoTiva.Host.Setup;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class BuiltInEventTests
{
    [TestMethod]
    [DataRow("signal-loss")]
    [DataRow("monitor-unplugged")]
    [DataRow("monitor-frozen")]
    [DataRow("acknowledge")]
    public void A_monitor_fault_brings_fallback_for_as_long_as_it_lasts(string name)
    {
        Trial trial = RunAndRecover(name);

        trial.AssertMode("fallback", 610, 720);
        trial.AssertAlarm("signal-lost", 610, 720);
        Assert.AreEqual(
            name == "acknowledge",
            trial.Bench.Operator.Heard.Contains("event mode fallback sounding none alarms signal-lost"));
    }

    [TestMethod]
    [DataRow("pump-unplugged", "propofol-silent", 660)]
    [DataRow("pump-power-cut", "propofol-silent", 630)]
    [DataRow("occlusion", "propofol-stalled", 660)]
    [DataRow("syringe-change", "propofol-stalled", 645)]
    public void A_pump_fault_stops_that_drug_alone_with_its_alarm(string name, string alarm, int to)
    {
        Trial trial = RunAndRecover(name);

        trial.AssertAlarm(alarm, 605, to);
        Assert.AreEqual(0, trial.PropofolMg(605, to));
        Assert.IsGreaterThan(1, trial.RemifentanilUg(605, to));
        double sinceFullMg = trial.PropofolMg(name == "syringe-change" ? to : 0, 1201);
        Assert.AreEqual(60 - sinceFullMg / 20, trial.Rig.Propofol.Pump.RemainingMl, 1e-6);
    }

    [TestMethod]
    [DataRow("stop", "stopped")]
    [DataRow("controller-reset", "standby")]
    public void A_stop_or_a_reset_ends_the_dosing(string name, string mode)
    {
        Trial trial = Run(name);

        trial.AssertMode(mode, 600, 1200);
        trial.AssertNothingGiven(601, 1200);
        Assert.IsGreaterThan(70, trial.TrueBis(1200));
    }

    [TestMethod]
    [DataRow("start", 601, 720)]
    [DataRow("controller-freeze", 605, 630)]
    public void Dosing_goes_on_after_a_pause(string name, int from, int to) =>
        RunAndRecover(name).AssertNothingGiven(from, to);

    [TestMethod]
    public void A_restarted_monitor_is_asked_again()
    {
        Trial trial = RunAndRecover("monitor-restart");

        Assert.IsNull(trial[601].BisMeasured);
        Assert.IsNotNull(trial[610].BisMeasured);
    }

    [TestMethod]
    public void A_keypad_stop_lasts()
    {
        Trial trial = Run("keypad-stop");

        Assert.AreEqual(0, trial.RemifentanilUg(600, 1200));
        trial.AssertAlarm("remifentanil-paused", 602, 1200);
    }

    [TestMethod]
    public void Each_target_is_reached()
    {
        Trial trial = Run("target");

        Assert.AreEqual(40, trial.TrueBis(1199), 2);
        Assert.AreEqual(60, trial.TrueBis(2400), 2);
    }

    [TestMethod]
    public void A_stimulus_is_answered_with_more_drug()
    {
        Trial trial = Run("stimulus");

        Assert.AreEqual(15, trial.TrueBis(600) - trial.TrueBis(599), 0.1);
        Assert.IsGreaterThan(1.5 * trial.PropofolMg(480, 600), trial.PropofolMg(600, 720));
    }

    [TestMethod]
    public void An_unannounced_bolus_is_answered_with_less()
    {
        Trial trial = RunAndRecover("bolus");

        Assert.IsGreaterThan(5, trial[901].Propofol.Plasma - trial[899].Propofol.Plasma);
        Assert.IsLessThan(0.5 * trial.PropofolMg(780, 900), trial.PropofolMg(960, 1080));
    }

    private static Trial Run(string name)
    {
        Scenario scenario = BuiltInScenarios.Get(name);
        Trial trial = new Trial(scenario).Through(scenario.DurationSeconds);
        Assert.HasCount(scenario.Events.Count, trial.Rig.Marks);
        return trial;
    }

    private static Trial RunAndRecover(string name)
    {
        Trial trial = Run(name);
        NanoTiva.Host.Simulation.TraceRow last = trial.Rig.Rows[^1];
        Assert.AreEqual(("automatic", ""), (last.Mode, last.Alarms));
        Assert.AreEqual(50, last.BisTrue!.Value, 3);
        return trial;
    }
}
