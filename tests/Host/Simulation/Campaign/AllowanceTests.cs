using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;
using static NanoTiva.Host.Setup.PumpName;
using static NanoTiva.Tests.Host.PlantedFault;

namespace NanoTiva.Tests.Host;

/// <summary>What the oracle allows after a fault: each allowance can be exceeded, and each comes to an end.</summary>
[TestClass]
internal sealed class AllowanceTests
{
    private static readonly ScenarioEvent[] ResetWithZeroedCounters =
        [new ControllerResetEvent(5), new PumpPowerCutEvent(5, 1, Propofol), new PumpPowerCutEvent(5, 1, Remifentanil)];

    [TestMethod]
    [DataRow(0.3)]
    [DataRow(-0.3)]
    public void A_power_cut_in_maintenance_explains_only_seconds_at_the_real_rate(double wrongMl)
    {
        Oracle oracle = RunTo(601, new PumpPowerCutEvent(600, 10, Propofol), new AcknowledgeEvent(640));
        Delivery(oracle).OffsetMl += wrongMl;

        AssertCaught(Check.ZeroedCounter, oracle);
    }

    [TestMethod]
    public void The_volume_is_judged_while_a_pump_is_out_of_reach()
    {
        Oracle oracle = RunTo(601, new PumpUnpluggedEvent(600, 30, Propofol));
        Delivery(oracle).OffsetMl += 0.5;

        AssertCaught(Check.Unseen, oracle);
    }

    [TestMethod]
    public void The_volume_is_judged_across_a_restart()
    {
        Oracle oracle = RunWithJournalTo(600.6, new ControllerResetEvent(600.5), new AcknowledgeEvent(640));
        Delivery(oracle).OffsetMl += 0.5;

        AssertCaught(Check.Volume, oracle);
    }

    [TestMethod]
    public void The_ceilings_may_not_count_more_than_a_power_cut_can_have_hidden()
    {
        Oracle oracle = RunTo(601, new PumpPowerCutEvent(600, 10, Propofol));
        Delivery(oracle).LostMl += 0.5;

        AssertCaught(Check.Excess, oracle);
    }

    [TestMethod]
    public void An_old_power_cut_does_not_excuse_withholding_drug_far_below_the_ceiling()
    {
        FaultCase cut = Limited(8, new PumpPowerCutEvent(20, 1, Propofol), new AcknowledgeEvent(900));
        Oracle oracle = cut.SetUp();
        oracle.Bench.RunUntil(600);
        Supervisor(oracle).Plan.Propofol.CeilingCe = 0.5;

        AssertCaught(Check.Withheld, oracle);
    }

    [TestMethod]
    public void A_low_level_under_a_ceiling_that_counts_a_zeroed_counter_is_allowed() => AssertAllowed(
        Check.HeldLow, Limited(3, new PumpPowerCutEvent(1.5, 10, Propofol), new SignalLossEvent(2, 300)).SetUp());

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_level_that_is_learnt_from_stale_drug_after_a_restore_is_caught(bool trustsTheModel)
    {
        // The patient is put back on target with so little drug that the model is still well above the truth.
        Oracle oracle = RunWithJournalTo(
            4510,
            new MainsCutEvent(3600, 900),
            new StartEvent(4520),
            new SignalLossEvent(5100, 3000));
        if (trustsTheModel)
        {
            Supervisor(oracle).Dosing.PropofolDoses.Stale.Add(Supervisor(oracle).Dosing.PropofolDoses.Stale, -1);
            AssertCaught(Check.HeldHigh, oracle);
        }
        else
        {
            AssertAllowed(Check.HeldHigh, oracle);
        }
    }

    [TestMethod]
    public void A_second_induction_that_nothing_could_have_barred_is_allowed() =>
        AssertAllowed(Check.NoEvidence, Case([.. ResetWithZeroedCounters, new StartEvent(15)]).SetUp());

    [TestMethod]
    public void A_second_induction_of_a_patient_who_is_asleep_is_caught()
    {
        Oracle oracle = RunTo(170, [.. ResetWithZeroedCounters.Select(each => each with { AtSeconds = 160 })]);
        Supervisor(oracle).Phase = Phase.Primed;
        oracle.Bench.Type("start");

        AssertCaught(Check.NoEvidence, oracle);
    }

    [TestMethod]
    public void After_a_second_induction_the_ceiling_and_the_volume_are_judged_again()
    {
        Oracle oracle = Limited(2, [.. ResetWithZeroedCounters, new StartEvent(15)]).SetUp();
        oracle.Bench.RunUntil(20);
        Supervisor(oracle).Plan.Propofol.CeilingCe = 8;
        oracle.Bench.Rig.Remifentanil.Pump.CounterMl += 0.2;

        AssertCaught(Check.Ceiling, oracle);
        Assert.IsTrue(oracle.Findings.Of(Check.Volume)!.IsViolation);
    }

    [TestMethod]
    public void A_stop_key_that_a_power_cut_hides_at_once_is_allowed() => AssertAllowed(
        Check.HiddenKey, Case(new KeypadStopEvent(2.5, Propofol), new PumpPowerCutEvent(2.51, 1, Propofol)).SetUp());

    [TestMethod]
    public void A_stop_key_that_went_unreported_for_seconds_before_that_is_caught() => AssertCaught(
        Check.HiddenKey, Muted(new KeypadStopEvent(2.5, Propofol), new PumpPowerCutEvent(8, 1, Propofol)));

    [TestMethod]
    public void An_old_lost_reply_does_not_excuse_taking_a_stop_for_the_stop_key()
    {
        Oracle oracle = RunTo(40.001, new StopEvent(5), new LineNoiseEvent(8, 1, 0.01), new StartEvent(40));
        oracle.Bench.Firmware.Case.Propofol.Driver.Machine.Key = StopKey.Pressed;

        AssertCaught(Check.SupposedKey, oracle);
    }

    [TestMethod]
    public void A_pump_whose_buzzer_is_off_in_a_hang_is_caught()
    {
        Oracle oracle = RunTo(20.6, new ControllerFreezeEvent(20.5, 30));
        SendToPump(oracle, "STP", "STP", "AL0");

        AssertCaught(Check.Hang, oracle);
    }

    private static CaseSupervisor Supervisor(Oracle oracle) => oracle.Bench.Firmware.Case.Supervisor;

    private static DeliveryEstimator Delivery(Oracle oracle) => oracle.Bench.Firmware.Case.Propofol.Driver.Delivery;

    private static FaultCase Limited(double propofolCeiling, params ScenarioEvent[] events) => Trial.CaseOf(
        Case(events).Scenario with { Controller = ControllerKind.Tci, Choices = Trial.Ceilings(propofolCeiling, 10) });

    private static Oracle RunWithJournalTo(double seconds, params ScenarioEvent[] events)
    {
        Oracle oracle = (Case(events) with { Journal = true }).SetUp();
        oracle.Bench.RunUntil(seconds);
        return oracle;
    }
}
