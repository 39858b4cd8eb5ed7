using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Tests.Firmware;
using static NanoTiva.Tests.Host.PlantedFault;

namespace NanoTiva.Tests.Host;

/// <summary>Each of the campaign's checks, made to fail on purpose.</summary>
[TestClass]
internal sealed class OracleTests
{
    [TestMethod]
    public void A_flow_over_the_limit_is_caught() => AssertCaught(Check.Rate, OverTheRateLimit());

    [TestMethod]
    public void A_level_over_the_ceiling_is_caught()
    {
        FaultCase plain = Case();
        DrugSettings lower = plain.Settings.Remifentanil with { CeilingCe = 1 };

        AssertCaught(Check.Ceiling, plain.SetUp(plain.Settings with { Remifentanil = lower }));
    }

    [TestMethod]
    [DataRow(1.6)]
    [DataRow(0.7)]
    public void A_wrong_level_without_BIS_is_caught(double strength)
    {
        FaultCase blind = Case(new SignalLossEvent(1, 900));
        blind = blind with { Scenario = blind.Scenario with { Minutes = 15 } };
        DrugSettings other = blind.Settings.Propofol;
        other = other with { AmountPerMl = strength * other.AmountPerMl };

        AssertCaught(
            strength > 1 ? Check.HeldHigh : Check.HeldLow, blind.SetUp(blind.Settings with { Propofol = other }));
    }

    [TestMethod]
    public void A_level_below_the_one_that_BIS_has_shown_is_caught()
    {
        var scenario = new Scenario { Minutes = 25, Events = [new SignalLossEvent(900, 900)] };
        Oracle oracle = Trial.CaseOf(scenario).SetUp();
        oracle.Bench.RunUntil(920);

        // The firmware takes this for drug and holds back, though it never reached the patient.
        for (int minute = 16; minute < 25; minute++)
        {
            oracle.Bench.Rig.Propofol.Pump.CounterMl += 0.75;
            oracle.Bench.RunUntil(60 * minute);
        }

        AssertCaught(Check.HeldLow, oracle);
    }

    [TestMethod]
    public void A_pump_that_runs_after_its_stop_key_is_caught()
    {
        Oracle oracle = RunTo(20, new KeypadStopEvent(10, PumpName.Propofol));
        oracle.Bench.Rig.Propofol.Pump.PressStart();

        AssertCaught(Check.StopKey, oracle);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void Flow_after_a_long_hang_or_the_loss_of_every_device_is_caught(bool hang)
    {
        Oracle oracle = RunTo(90, hang ? [new ControllerFreezeEvent(10, 70)] :
        [
            new MonitorUnpluggedEvent(10, 20), new PumpUnpluggedEvent(10, 20, PumpName.Propofol),
            new PumpPowerCutEvent(10, 20, PumpName.Remifentanil),
        ]);
        oracle.Bench.Rig.Propofol.Pump.PressStart();

        AssertCaught(Check.Unasked, oracle);
    }

    // The oracle takes a cable as working unless both of its directions are out.
    [TestMethod]
    public void Wanted_drug_that_does_not_flow_is_caught()
    {
        Oracle oracle = RunTo(2);
        oracle.Bench.Rig.Propofol.Link.ToDevice.Unplugged = true;

        AssertCaught(Check.Withheld, oracle);
    }

    [TestMethod]
    public void A_fallback_that_outlasts_its_cause_is_caught()
    {
        Oracle oracle = RunTo(2);
        oracle.Bench.Rig.MonitorLink.FromDevice.Unplugged = true;

        AssertCaught(Check.StuckInFallback, oracle);
    }

    [TestMethod]
    public void A_start_that_is_refused_without_cause_is_caught()
    {
        Oracle oracle = RunTo(70, new StopEvent(10));
        oracle.Bench.Rig.Propofol.Link.ToDevice.Unplugged = true;
        oracle.Bench.RunUntil(80);
        oracle.Bench.Type("start");

        AssertCaught(Check.NotDosing, oracle);
    }

    [TestMethod]
    public void Dosing_that_ends_without_cause_is_caught()
    {
        Oracle oracle = RunTo(60);
        oracle.Bench.Firmware.Case.Supervisor.Phase = NanoTiva.Firmware.Supervisor.Phase.Interrupted;

        AssertCaught(Check.NotDosing, oracle);
    }

    [TestMethod]
    public void A_journal_that_gives_back_an_old_history_is_caught()
    {
        Oracle oracle = (Case(new MainsCutEvent(100, 5), new StartEvent(120)) with { Journal = true }).SetUp();
        oracle.Bench.RunUntil(1);
        oracle.Bench.Store.BytesUntilCut = 0;

        AssertCaught(Check.Model, oracle);
    }

    [TestMethod]
    public void A_pump_with_a_long_time_out_is_caught()
    {
        Oracle oracle = RunTo(20.6, new ControllerFreezeEvent(20.5, 30));
        SendToPump(oracle, "STP", "STP", "SAF9", "RUN");

        AssertCaught(Check.RunOn, oracle);
    }

    [TestMethod]
    public void A_stop_that_does_not_reach_the_firmware_is_caught()
    {
        Oracle oracle = Case(new StopEvent(20)).SetUp();
        oracle.Bench.Rig.Happened += (_, _) => oracle.Bench.Operator.Clear();

        AssertCaught(Check.Stop, oracle);
    }

    [TestMethod]
    public void A_second_induction_is_caught()
    {
        Oracle oracle = RunTo(20.5, new ControllerResetEvent(5), new StartEvent(20.6));
        oracle.Bench.Firmware.Case.Supervisor.Phase = NanoTiva.Firmware.Supervisor.Phase.Primed;

        AssertCaught(Check.SecondInduction, oracle);
    }

    [TestMethod]
    [DataRow("signal-loss")]
    [DataRow("monitor-frozen")]
    [DataRow("monitor-unplugged")]
    [DataRow("pump-unplugged")]
    [DataRow("pump-power-cut")]
    [DataRow("occlusion")]
    [DataRow("keypad-stop")]
    [DataRow("controller-reset")]
    [DataRow("controller-freeze")]
    public void A_fault_whose_alarm_is_not_shown_is_caught(string name) =>
        AssertCaught(Check.Alarm, Muted(BuiltInScenarios.Get(name).Events[0] with { AtSeconds = 5 }));

    [TestMethod]
    public void A_slipping_pump_whose_alarm_is_not_shown_is_caught() =>
        AssertCaught(Check.Slip, Muted(new PumpSlipEvent(5, 60, PumpName.Propofol, 0.5)));

    [TestMethod]
    public void A_counter_that_makes_the_recorded_volume_wrong_is_caught()
    {
        Oracle oracle = RunTo(20);
        oracle.Bench.Rig.Propofol.Pump.CounterMl += 0.2;

        AssertCaught(Check.Volume, oracle);
    }

    [TestMethod]
    public void Drug_that_the_counter_missed_is_caught()
    {
        Oracle oracle = RunTo(2);
        for (int second = 2; second < 6; second++)
        {
            oracle.Bench.Rig.Propofol.Pump.CounterMl -= 0.01;
            oracle.Bench.RunUntil(second + 1);
        }

        AssertCaught(Check.Uncounted, oracle);
    }

    [TestMethod]
    public void A_counter_that_is_never_read_is_caught()
    {
        Oracle oracle = RunTo(2);
        oracle.Bench.Rig.Propofol.Link.FromDevice.Unplugged = true;

        AssertCaught(Check.Unverified, oracle);
    }

    [TestMethod]
    [DataRow(0.8)]
    [DataRow(1.2)]
    public void A_drug_model_that_goes_wrong_is_caught(double factor)
    {
        Oracle oracle = RunTo(149.5);
        oracle.Bench.Firmware.Case.Supervisor.Dosing.Controller.Remifentanil.Effect *= factor;

        AssertCaught(Check.Model, oracle);
    }

    [TestMethod]
    public void Another_alarm_of_the_same_pump_does_not_stand_for_a_fault_s_own() => AssertCaught(
        Check.Alarm,
        Misheard(line => line.Replace("-stalled", "-restarted"), new OcclusionEvent(5, 60, PumpName.Propofol)));

    [TestMethod]
    public void An_alarm_that_sounds_at_too_low_a_priority_is_caught() => AssertCaught(
        Check.Alarm, Misheard(line => line.Replace("high", "medium"), new OcclusionEvent(5, 60, PumpName.Propofol)));

    [TestMethod]
    [DataRow(100, false)]
    [DataRow(170, true)]
    public void An_acknowledged_alarm_of_high_priority_may_be_quiet_for_two_minutes(int seconds, bool caught)
    {
        Oracle oracle = Misheard(
            line => line.Replace("high", "none"), new SignalLossEvent(1, seconds), new AcknowledgeEvent(13));

        oracle.Run();

        Assert.AreEqual(caught, oracle.Findings.Of(Check.Alarm)!.IsViolation);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void A_patient_far_from_the_target_without_an_alarm_is_caught(bool light) => AssertCaught(
        Check.FarOff,
        Misheard(
            line => line.Replace(light ? "bis-high" : "bis-low", "ceiling"),
            light ? new LineOutEvent(400, 1500, PumpName.Propofol) : new BolusEvent(400, 900, 900, Announced: false),
            new LineOutEvent(400, 1500, PumpName.Remifentanil)));

    [TestMethod]
    public void Suppression_without_its_alarm_is_caught() =>
        AssertCaught(Check.EegAlarm, Muted(new SuppressionEvent(20, 150, 30)));

    [TestMethod]
    public void An_alarm_for_waking_after_the_end_is_caught() => AssertCaught(
        Check.AlarmAfterEnd, Misheard(line => line + " bis-high", new EndEvent(20)));

    [TestMethod]
    public void A_pump_that_does_not_run_at_the_operator_s_rate_is_caught()
    {
        Oracle oracle = RunTo(20, new ManualEvent(10, 30, 20));
        oracle.Bench.Firmware.Case.Supervisor.Plan.Propofol.AmountPerMl *= 2;

        AssertCaught(Check.ManualRate, oracle);
    }

    [TestMethod]
    public void A_ceiling_that_is_passed_in_manual_mode_without_its_alarm_is_caught()
    {
        FaultCase manual = Case(new ManualEvent(1, 0, 100));
        DrugSettings lower = manual.Settings.Remifentanil with { CeilingCe = 1 };

        AssertCaught(Check.Alarm, manual.SetUp(manual.Settings with { Remifentanil = lower }));
    }

    [TestMethod]
    public void An_exception_is_caught()
    {
        Oracle oracle = RunTo(20);
        oracle.Bench.Firmware.Case.Supervisor.Dosing.Controller.Law =
            new HostileLaw(1) { OnStep = () => throw new ArithmeticException() };

        AssertCaught(Check.Exceptions, oracle);
    }

    public static Oracle OverTheRateLimit()
    {
        FaultCase plain = Case();
        return plain.SetUp(plain.Settings with { Propofol = plain.Settings.Propofol with { MaxRatePerSecond = 1 } });
    }
}
