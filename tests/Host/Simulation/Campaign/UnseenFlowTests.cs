using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;
using static NanoTiva.Host.Setup.PumpName;
using static NanoTiva.Tests.Host.FaultChain;

namespace NanoTiva.Tests.Host;

/// <summary>Chains of faults in which a pump runs, or stands, while the firmware cannot see it.</summary>
[TestClass]
internal sealed class UnseenFlowTests
{
    private static readonly Scenario Tci = new() { Controller = ControllerKind.Tci };

    [TestMethod]
    public void Near_a_ceiling_a_lower_rate_is_retried_for_only_a_second_which_is_what_the_ceiling_allows_for()
    {
        var trial = new Trial(Pid with
        {
            Patient = new("patient", new(Sex.Female, 18, 166, 51)),
            Choices = Trial.Ceilings(8, 5.9),
            Events = [new PumpUnpluggedEvent(25.02, 30, Remifentanil)],
        });

        Assert.AreEqual(PumpAction.Run, trial.Until(25.9).Bench.Firmware.Decision.Remifentanil.Action);
        Assert.AreEqual(PumpAction.Withhold, trial.Until(26.1).Bench.Firmware.Decision.Remifentanil.Action);
    }

    [TestMethod]
    public void A_keep_alive_after_a_hang_does_not_renew_a_rate_that_has_outlived_its_ceiling() => Holds(
        Check.Ceiling,
        Pid with { Patient = new("patient", new(Sex.Female, 18, 166, 51)), Choices = Trial.Ceilings(8, 5.9) },
        late => [new ControllerFreezeEvent(24.5, 3 + late), new PumpUnpluggedEvent(27.505 + late, 9, Remifentanil)],
        aftermathSeconds: 30);

    [TestMethod]
    public void A_pump_that_ran_on_through_noise_and_then_lost_its_count_is_recorded_within_the_bound() => Holds(
        Check.ZeroedCounter,
        Tci with { Choices = new() { Propofol = new() { MaxRatePerSecond = 2 } } },
        late => [new LineNoiseEvent(3 + late, 15, 0.15), new PumpPowerCutEvent(13, 6, Propofol)],
        runs: 100,
        aftermathSeconds: 10);

    [TestMethod]
    public void A_correction_after_an_outage_is_not_taken_from_the_flow_that_follows() => Holds(
        Check.Ceiling,
        Pid with { Patient = new("patient", new(Sex.Female, 25, 167, 94)), Choices = Trial.Ceilings(3.6, 3.1) },
        late => [new PumpUnpluggedEvent(64.1, 170 + late, Remifentanil), new StimulusEvent(60, 250, 40)],
        aftermathSeconds: 60);

    [TestMethod]
    public void The_log_holds_the_margin_of_a_lower_rate_that_is_sent_into_a_pulled_cable() => Holds(
        Check.Uncounted,
        Pid,
        late =>
        [
            new ManualEvent(20, 300, 300), new ManualEvent(22.9, 200, 200), new ManualEvent(23.02, 300, 300),
            new PumpUnpluggedEvent(23.9, 5, Propofol), new ManualEvent(23.91 + late / 10, 10, 300),
        ],
        aftermathSeconds: 5);

    [TestMethod]
    public void A_slip_may_have_ended_before_a_counter_was_zeroed() => Holds(
        Check.Ceiling,
        Pid with { Choices = Trial.Ceilings(8, 5) },
        late =>
        [
            new PumpSlipEvent(1, 2.4 + late, Remifentanil, 0), new PumpPowerCutEvent(4.3 + late, 0.1, Remifentanil),
            new StimulusEvent(1, 150, 40),
        ],
        aftermathSeconds: 1);

    [TestMethod]
    public void A_journal_entry_just_after_a_stop_allows_for_the_flow_before_it() => Holds(
        Check.Ceiling,
        Pid with { Choices = Trial.Ceilings(8, 4.7) },
        late =>
        [
            new StopEvent(3.86), new PumpPowerCutEvent(3.87, 10, Remifentanil), new TargetEvent(3.9, 45),
            new ControllerResetEvent(3.92 + late / 10), new StartEvent(26), new StimulusEvent(26, 100, 40),
        ]);

    [TestMethod]
    [DataRow(true, DisplayName = "The alarm is lost")]
    [DataRow(false, DisplayName = "A firmware that is then killed hears it")]
    public void What_a_counter_had_gained_from_zero_outlasts_a_cut_of_the_mains(bool noise) => Holds(
        Check.Model,
        Tci with { Patient = new("patient", new(Sex.Male, 55, 171, 50)) },
        late =>
        [
            new PumpPowerCutEvent(30, 300, Remifentanil), new MainsCutEvent(334 + 3 * late, 0.1),
            noise ? new LineNoiseEvent(334 + 3 * late, 20, 0.1) : new Kill(334.15 + 3 * late, 20),
            new StartEvent(380),
        ],
        aftermathSeconds: 10);

    [TestMethod]
    public void A_small_counter_is_trusted_after_a_kill_and_no_drug_is_withheld_for_it() => Holds(
        Check.Withheld,
        new Scenario { Controller = ControllerKind.Paper, Choices = Trial.Ceilings(8, 5.2) },
        late => [new StopEvent(5.021), new Kill(5.06 + late / 20, 3), new StartEvent(19)]);

    [TestMethod]
    public void A_kill_records_no_dose_for_a_blocked_pump_whose_counter_is_at_zero() => Holds(
        Check.Volume,
        Pid,
        late =>
        [
            new PumpPowerCutEvent(10, 1, Remifentanil), new StopEvent(10.5), new OcclusionEvent(25, 20, Remifentanil),
            new StartEvent(30), new Kill(35 + 4 * late, 3),
        ],
        aftermathSeconds: 20);

    [TestMethod]
    public void A_kill_records_no_dose_for_a_slipping_pump_whose_counter_is_at_zero() => Holds(
        Check.Volume,
        Pid,
        late =>
        [
            new PumpPowerCutEvent(10, 1, Remifentanil), new StopEvent(10.5), new StartEvent(30),
            new PumpSlipEvent(29, 20, Remifentanil, 0), new Kill(31 + 8 * late, 3),
        ],
        aftermathSeconds: 20);

    [TestMethod]
    public void A_second_kill_does_not_keep_the_first_one_s_guess_for_a_pump_that_never_moved() => Holds(
        Check.Volume,
        Pid,
        late =>
        [
            new KeypadStopEvent(5, Remifentanil), new PumpPowerCutEvent(10, 1, Remifentanil), new Kill(30 + late, 0.1),
            new Kill(30.2 + late, 0.1),
        ],
        aftermathSeconds: 20);

    [TestMethod]
    public void A_kill_after_a_power_cut_does_not_add_a_run_on_to_the_one_already_recorded() => Holds(
        Check.ZeroedCounter,
        Tci with { Choices = new() { Propofol = new() { MaxRatePerSecond = 2 } } },
        late => [new PumpPowerCutEvent(3.5, 15, Propofol), new Kill(4 + 9 * late, 20)],
        runs: 30,
        aftermathSeconds: 10);

    [TestMethod]
    public void A_hang_just_after_a_resume_is_time_that_the_models_run_through() => Holds(
        Check.Withheld,
        Pid with { Choices = Trial.Ceilings(8, 5) },
        late =>
        [
            new Kill(73, 0.2), new ControllerFreezeEvent(73.2 + late / 1000, 136), new StartEvent(215),
            new StimulusEvent(1, 300, 40),
        ],
        aftermathSeconds: 1);
}
