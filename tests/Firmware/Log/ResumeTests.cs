using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class ResumeTests
{
    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void A_resumed_case_waits_for_the_word_and_goes_on_without_a_second_induction(ControllerKind controller)
    {
        Trial trial = Killed(controller, [new(400.5, 40)], new StartEvent(460)).Until(455);

        trial.AssertModelMatchesPatient(0.005);
        trial.Through(900).AssertNothingGiven(406, 460);
        trial.AssertMode("standby", 441, 460);
        trial.AssertAlarm("case-under-way", 441, 460);
        Assert.IsInRange(0.1, 0.5, trial.PropofolMg(460, 560) / trial.PropofolMg(0, 100));
        Assert.IsGreaterThan(44, trial.Rows(460, 900).Min(row => row.BisTrue!.Value));
        Assert.AreEqual((50, ""), (Math.Round(trial.TrueBis(900) / 5) * 5, trial[900].Alarms));
    }

    [TestMethod]
    [DataRow(0.0, DisplayName = "Once")]
    [DataRow(0.5, DisplayName = "Again before the pumps have been read")]
    [DataRow(10.0, DisplayName = "Again after they have")]
    public void What_the_pumps_gave_after_the_last_record_is_counted_once(double secondKillAfter)
    {
        ControllerFreezeEvent[] kills =
            secondKillAfter == 0 ? [new(2.5, 30)] : [new(2.5, 30), new(32.5 + secondKillAfter, 20)];
        Trial trial = Killed(ControllerKind.Tci, kills);

        trial.Until(200).AssertModelMatchesPatient(0.01);

        Assert.IsGreaterThan(20, trial.PropofolMg(2, 8));
        Assert.IsNotNull(trial.Oracle.Findings.Of(Check.Volume));
    }

    [TestMethod]
    public void The_counter_corrects_a_pump_that_did_not_run_on()
    {
        Trial trial = Killed(ControllerKind.Pid, [new(6.5, 60)], new OcclusionEvent(6.6, 20, PumpName.Propofol));

        trial.Until(120).AssertModelMatchesPatient(0.03);
    }

    [TestMethod]
    [DataRow(2.5, 0.1)]
    [DataRow(400.5, 0.005)]
    public void A_counter_zeroed_while_the_controller_was_down_takes_nothing_from_the_history(double at, double share)
    {
        Trial trial = Killed(ControllerKind.Pid, [new(at, 40)], new PumpPowerCutEvent(at + 10, 5, PumpName.Propofol));

        // The run-on is known to within a second, which is a large share of a case of seven.
        trial.Until(at + 100.5).AssertModelMatchesPatient(share);
    }

    [TestMethod]
    public void A_case_is_resumed_twice_with_dosing_and_a_power_cut_between()
    {
        Trial trial = Killed(
            ControllerKind.Clinical,
            [new(200.2, 15), new(500.7, 100)],
            new StartEvent(225),
            new PumpPowerCutEvent(300, 10, PumpName.Remifentanil),
            new StartEvent(610));

        trial.Until(1000).AssertModelMatchesPatient(0.005);

        Assert.AreEqual(50, trial.TrueBis(999), 3);
        Assert.AreEqual(0, LoggedCase.Play(trial.Oracle.Log.ToArray()).Disagreements);
    }

    [TestMethod]
    public void A_pump_is_not_ready_until_its_counter_is_in_the_history()
    {
        Trial trial = Killed(ControllerKind.Pid, [new(6.5, 3.4)]).Until(10.8);

        Assert.Contains("pump is not ready", trial.Ask("start"));
        Assert.AreEqual("ok", trial.Until(14).Ask("start"));
    }

    [TestMethod]
    public void Drug_that_the_log_missed_is_taken_as_just_given()
    {
        Trial trial = new Trial(ControllerKind.Pid).Until(10.5);
        var logged = LoggedCase.Play(trial.Oracle.Log.ToArray());

        trial.Until(900.5).Bench.Resume(logged.Supervisor, logged.Last, 890);
        trial.Bench.RunUntil(960);

        Assert.IsGreaterThan(trial.Rig.Patient.PropofolEffect, trial.Controller.PropofolCe);
    }

    [TestMethod]
    public void A_resume_after_any_time_leaves_a_log_that_can_be_read()
    {
        Trial trial = new Trial(ControllerKind.Pid).Until(10);
        var logged = LoggedCase.Play(trial.Oracle.Log.ToArray());

        trial.Bench.Resume(logged.Supervisor, logged.Last, 30 * 24 * 3600);

        Assert.IsLessThan(1e-3, LoggedCase.Play(trial.Oracle.Log.ToArray()).Supervisor.Dosing.Controller.PropofolCe);
    }

    private static Trial Killed(ControllerKind controller, ControllerFreezeEvent[] kills, params ScenarioEvent[] others)
    {
        var scenario = new Scenario { Controller = controller, Events = [.. kills, .. others] };
        return new(Trial.CaseOf(scenario) with { Kills = kills });
    }
}
