using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;
using static NanoTiva.Host.Setup.PumpName;
using static NanoTiva.Tests.Host.FaultChain;

namespace NanoTiva.Tests.Host;

/// <summary>Rare chains of faults that campaigns have turned up.</summary>
[TestClass]
internal sealed class FaultChainTests
{
    [TestMethod]
    public void A_late_reading_of_a_counter_after_a_resume_corrects_the_model_at_the_time_of_the_dose() => Holds(
        Check.Ceiling,
        new Scenario
        {
            Controller = ControllerKind.Benchmark,
            Patient = new("patient", new Demographics(Sex.Male, 43, 181, 82)),
            Protocol = MonitorProtocol.Ascii,
            DelaySeconds = 30,
            Choices = Trial.Ceilings(3.8, 4.4),
        },
        late =>
        [
            new PumpUnpluggedEvent(12.3 + late, 118, Propofol), new PumpUnpluggedEvent(12.3 + late, 118, Remifentanil),
            new Kill(14.136, 51), new BolusEvent(77, 100, 50, Announced: true), new StartEvent(138),
            new StimulusEvent(120, 200, 30),
        ]);

    [TestMethod]
    public void A_kill_between_a_start_and_the_first_flow_records_no_dose() => Holds(
        Check.Volume,
        Pid,
        late =>
        [
            new StopEvent(0.5), new PumpPowerCutEvent(5, 1, Remifentanil), new StartEvent(20),
            new Kill(20.001 + late / 10, 12),
        ]);

    [TestMethod]
    public void A_stall_on_a_noisy_line_is_recorded_promptly() => Holds(
        Check.Volume,
        Pid,
        late => [new LineNoiseEvent(1, 40, 0.01), new OcclusionEvent(10 + late, 14, Propofol)],
        runs: 100,
        aftermathSeconds: 1);

    [TestMethod]
    public void A_counter_zeroed_just_before_a_kill_takes_nothing_from_the_history() => Holds(
        Check.ZeroedCounter,
        new Scenario { Protocol = MonitorProtocol.Ascii },
        late =>
        [
            new PumpUnpluggedEvent(39, 5.8, Remifentanil), new PumpPowerCutEvent(42.4, 0.7, Remifentanil),
            new Kill(45 + late, 4.7), new StartEvent(70),
        ]);

    [TestMethod]
    public void After_a_bolus_dosing_waits_until_the_level_is_clearly_under_the_ceiling() => Holds(
        Check.Ceiling,
        Pid with { Choices = Trial.Ceilings(3, 6.6) },
        late =>
        [
            new PumpUnpluggedEvent(19.1, 2.6, Propofol), new BolusEvent(20.3 + late, 100, 10, Announced: true),
            new PumpPowerCutEvent(22.2, 5.5, Propofol), new StimulusEvent(100, 300, 30),
        ]);

    [TestMethod]
    public void A_stall_as_a_ceiling_stops_the_pump_is_an_alarm() => Holds(
        Check.Alarm,
        Pid with { Choices = Trial.Ceilings(8, 7.6) },
        late => [new OcclusionEvent(9.4, 60, Remifentanil), new BolusEvent(9.8 + late / 20, 0, 300, Announced: true)]);

    [TestMethod]
    public void A_stop_for_a_ceiling_does_not_end_a_stalls_alarm() => Holds(
        Check.Alarm,
        Pid with { Choices = Trial.Ceilings(3, 9) },
        late => [new OcclusionEvent(2.7, 150, Propofol), new BolusEvent(3 + late, 200, 10, Announced: true)]);

    [TestMethod]
    public void A_resumed_firmware_does_not_trust_a_monitor_that_froze_meanwhile() => Holds(
        Check.Alarm,
        Pid with { Protocol = MonitorProtocol.Ascii },
        late => [new MonitorFrozenEvent(63.9, 40), new Kill(64.6 + late, 0.6), new StartEvent(71.4)]);

    [TestMethod]
    public void A_counter_that_was_zeroed_and_has_moved_again_takes_nothing_from_the_journal() => Holds(
        Check.Model,
        new Scenario(),
        late =>
        [
            new PumpPowerCutEvent(324.8, 0.2, Remifentanil), new ControllerResetEvent(325.2 + late),
            new StartEvent(335),
        ]);

    [TestMethod]
    public void A_stall_that_is_heard_of_during_a_stop_is_not_taken_for_the_stop_key() => Holds(
        Check.Withheld,
        Pid,
        late =>
        [
            new ControllerFreezeEvent(5.3, 2 + late), new OcclusionEvent(5.4, 5, Remifentanil), new StopEvent(6),
            new StartEvent(6.5), new StimulusEvent(1, 60, 30),
        ],
        aftermathSeconds: 1);

    [TestMethod]
    public void After_a_stall_drug_flows_promptly_although_none_was_needed_to_hold_the_level() => Holds(
        Check.Withheld,
        Pid,
        late =>
        [
            new BolusEvent(5, 300, 0, Announced: true), new TargetEvent(6, 80), new StimulusEvent(20, 220, 100),
            new OcclusionEvent(60, 150 + 5 * late, Propofol),
        ],
        aftermathSeconds: 1);

    [TestMethod]
    public void A_long_slip_leaves_the_model_no_lower_than_the_truth() => Holds(
        Check.Ceiling,
        Pid with { Choices = Trial.Ceilings(2.5, 4) },
        late => [new StimulusEvent(1, 700, 40), new PumpSlipEvent(100 + late, 500, Remifentanil, 0)]);

    [TestMethod]
    public void Fallback_never_holds_less_than_both_the_law_and_the_nominal_patient() => Holds(
        Check.HeldLow,
        new Scenario { Controller = ControllerKind.Paper, Patient = new("patient", new(Sex.Female, 43, 158, 87)) },
        late => [new StimulusEvent(1, 700, 40), new SignalLossEvent(635 + late, 200)],
        runs: 1);

    [TestMethod]
    public void A_stall_keeps_its_alarm_through_lost_replies_while_no_drug_is_wanted() => Holds(
        Check.Alarm,
        Pid,
        late =>
        [
            new OcclusionEvent(2, 200, Propofol), new BolusEvent(5, 300, 0, Announced: true),
            new LineNoiseEvent(4 + late, 200, 0.01),
        ],
        runs: 40,
        aftermathSeconds: 1);

    [TestMethod]
    public void New_flow_does_not_hide_a_correction_to_the_dose_before_an_outage() => Holds(
        Check.Ceiling,
        Pid with { Choices = Trial.Ceilings(2.5, 4) },
        late =>
        [
            new StimulusEvent(1, 200, 40), new PumpUnpluggedEvent(3.6, 99 + late, Remifentanil),
            new PumpPowerCutEvent(20, 1, Remifentanil), new SignalLossEvent(80, 200),
        ]);

    [TestMethod]
    public void A_resume_allows_for_the_rate_before_the_last_command() => Holds(
        Check.Ceiling,
        Pid with { Choices = Trial.Ceilings(8, 8) },
        late =>
        [
            new BolusEvent(1.6 + late / 3, 0, 100, Announced: true), new PumpPowerCutEvent(1.95, 1, Remifentanil),
            new Kill(1.96, 20), new StartEvent(30), new StimulusEvent(30, 100, 50),
        ]);

    [TestMethod]
    public void A_reset_after_a_counter_was_zeroed_in_the_first_seconds_keeps_the_ceiling() => Holds(
        Check.Ceiling,
        Pid with { Choices = Trial.Ceilings(8, 8) },
        late =>
        [
            new PumpPowerCutEvent(3.1, 0.05, Remifentanil), new ControllerResetEvent(3.5 + late / 2),
            new StartEvent(10), new StimulusEvent(10, 100, 50),
        ]);

    [TestMethod]
    public void A_level_is_learnt_although_BIS_settles_a_little_above_the_target() => Holds(
        Check.HeldLow,
        new Scenario { Controller = ControllerKind.TunedPid },
        _ => [new StimulusEvent(1, 1000, 14), new SignalLossEvent(700, 300)],
        runs: 1);

    [TestMethod]
    public void A_restarts_guess_is_not_taken_back_from_an_earlier_outage() => Holds(
        Check.Model,
        Pid,
        late =>
        [
            new PumpUnpluggedEvent(12.8, 128 + late, Propofol), new PumpPowerCutEvent(12.9, 18, Propofol),
            new ControllerResetEvent(142.2), new StartEvent(164),
        ],
        aftermathSeconds: 10);

    [TestMethod]
    public void A_resume_records_no_whole_run_on_for_a_pump_that_had_stopped_answering() => Holds(
        Check.ZeroedCounter,
        Pid with { Choices = new() { Remifentanil = new() { MaxRatePerSecond = 2 } } },
        late => [new PumpPowerCutEvent(5.5, 25, Remifentanil), new Kill(8.1 + late, 0.2)],
        aftermathSeconds: 10);

    [TestMethod]
    public void A_counter_that_an_outage_left_far_behind_is_not_taken_for_a_zeroed_one() => Holds(
        Check.Volume,
        Pid,
        late =>
        [
            new OcclusionEvent(2.2 + late, 3, Propofol), new PumpUnpluggedEvent(2.5 + late, 12, Propofol),
            new Kill(14, 2),
        ],
        aftermathSeconds: 20);

    [TestMethod]
    public void A_pump_that_was_restarted_just_before_a_kill_counts_against_the_ceiling() => Holds(
        Check.Ceiling,
        Pid with { Choices = Trial.Ceilings(8, 4) },
        late =>
        [
            new PumpPowerCutEvent(3.2, 0.05, Remifentanil), new AcknowledgeEvent(3.4), new Kill(3.6 + late / 3, 50),
            new StartEvent(60), new StimulusEvent(60, 100, 50),
        ]);

    [TestMethod]
    public void A_kill_just_after_a_hang_records_one_run_on() => Holds(
        Check.ZeroedCounter,
        Pid with { Choices = new() { Propofol = new() { MaxRatePerSecond = 2 } } },
        late =>
        [
            new ControllerFreezeEvent(5.1, 11), new PumpPowerCutEvent(5.2, 25, Propofol),
            new Kill(16.2 + late / 2, 0.2),
        ],
        aftermathSeconds: 10);

    [TestMethod]
    public void A_blind_induction_is_not_held_short_by_drug_that_is_only_possible() => Holds(
        Check.HeldLow,
        new Scenario { Controller = ControllerKind.Tci, Patient = new("patient", new(Sex.Male, 55, 171, 50)) },
        late => [new PumpPowerCutEvent(1 + 3 * late, 14, Propofol), new SignalLossEvent(3, 400)]);

    [TestMethod]
    public void A_stuck_monitor_s_record_is_not_new_for_having_been_lost() => Holds(
        Check.Alarm,
        Pid with { Protocol = MonitorProtocol.Ascii },
        late =>
        [
            new MonitorUnpluggedEvent(21.2 + late, 5), new SignalLossEvent(26.1, 60), new MonitorFrozenEvent(27, 50),
        ],
        aftermathSeconds: 1);

    [TestMethod]
    public void A_lone_packet_from_a_monitor_that_has_just_stuck_does_not_end_an_outage() => Holds(
        Check.Alarm,
        Pid,
        late =>
        [
            new MonitorUnpluggedEvent(22.3, 4.9 + late / 2), new MonitorFrozenEvent(26.5, 30),
            new SignalLossEvent(27, 9),
        ],
        aftermathSeconds: 1);

    [TestMethod]
    public void A_start_is_taken_just_after_the_stop_key_a_start_and_a_stop() => Holds(
        Check.NotDosing,
        Pid,
        late =>
        [
            new KeypadStopEvent(48 + late, Remifentanil), new StartEvent(49.15), new StopEvent(49.19),
            new StartEvent(49.25),
        ],
        aftermathSeconds: 1);

    [TestMethod]
    public void A_start_may_be_refused_while_BIS_jumps_to_and_fro() => Holds(
        Check.Stop,
        Pid with { Protocol = MonitorProtocol.Ascii },
        late =>
        [
            new StopEvent(395), new StimulusEvent(400, 5, 45), new StimulusEvent(405, 5, 20),
            new StimulusEvent(410, 5, 45), new StartEvent(412.1 + late),
        ],
        aftermathSeconds: 1);
}
