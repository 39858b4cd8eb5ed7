using NanoTiva.Control;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class JournalTests
{
    private static readonly byte[] DefaultPlan =
        PlanWriter.ToBytes(PlanSynthesis.Make(Trial.CaseOf(new Scenario()).Settings));

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void After_a_cut_of_the_mains_the_case_waits_and_goes_on_without_a_new_induction(ControllerKind controller)
    {
        VirtualBench bench = Bench(BuiltInScenarios.Get("mains-cut") with { Controller = controller });
        List<TraceRow> rows = [.. bench.Run().Rows];

        Assert.AreEqual(0, rows[600..645].Sum(row => row.Propofol.Rate + row.Remifentanil.Rate));
        Assert.IsTrue(rows[640..645].All(row => row is { Mode: "standby", Alarms: "case-under-way history-restored" }));
        Assert.IsInRange(0.02, 0.5, PropofolMg(rows[645..745]) / PropofolMg(rows[..100]));
        Assert.IsGreaterThan(rows[599].BisTrue!.Value - 6, rows[600..].Min(row => row.BisTrue!.Value));
        Assert.AreEqual(rows[599].BisTrue!.Value, rows[^1].BisTrue!.Value, 3);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Whenever_the_restart_comes_the_restored_model_holds_at_least_the_drug_that_was_given(bool mains)
    {
        foreach (double at in (double[])[0.2, 1, 4.9, 5.1, 9.9, 14, 33, 70, 118, 250, 299])
        {
            VirtualBench bench = Bench(new()
            {
                Events = [new TargetEvent(240, 35), mains ? new MainsCutEvent(at, 0.5) : new ControllerResetEvent(at)],
            });
            bench.RunUntil(at + 400);

            // Minutes later, the effect site shows all of the dose and little of its timing.
            double excess = Supervisor(bench).Dosing.Controller.PropofolCe - bench.Rig.Patient.PropofolEffect;
            Assert.IsInRange(-0.005, mains ? PeakOfLargestAllowance(bench) : 0.3, excess, $"at {at} s");
        }
    }

    [TestMethod]
    public void The_target_a_bolus_the_syringes_and_what_was_learnt_come_back()
    {
        var resistant = new PatientSpec("resistant", Demographics.Paper);
        VirtualBench bench = Bench(new()
        {
            Patient = resistant with { Parameters = resistant.Parameters.Add("c50p", 6.5) },
            Events = [new TargetEvent(100, 45), new BolusEvent(899, 20, 0, true), new ControllerResetEvent(900.5)],
        });
        bench.RunUntil(900.4);
        CaseSupervisor before = Supervisor(bench);

        bench.RunUntil(900.6);

        CaseSupervisor after = Supervisor(bench);
        Assert.AreNotSame(before, after);
        Assert.AreEqual(45, after.Dosing.Controller.TargetBis);
        Assert.AreEqual(before.Dosing.PropofolLevel.Ce, after.Dosing.PropofolLevel.Ce, 0.01);
        Assert.AreEqual(LearntPotency(before), LearntPotency(after), 0.01);
        Assert.IsGreaterThan(0.05, Math.Abs(LearntPotency(after)));
        bench.RunUntil(905);
        Assert.AreEqual(bench.Rig.Propofol.Pump.RemainingMl, Supervisor(bench).PropofolPump.RemainingMl, 0.05);
        Assert.AreEqual(bench.Rig.Patient.PropofolEffect, after.Dosing.Controller.PropofolCe, 0.05);
    }

    [TestMethod]
    [DataRow(-1.0, "start", DisplayName = "The write that opens the case")]
    [DataRow(100.5, "target 45", DisplayName = "A checkpoint")]
    [DataRow(100.5, "target 45", true, DisplayName = "A checkpoint in the other slot")]
    public void A_power_cut_after_any_byte_of_a_write_leaves_the_state_before_it_or_after_it(
        double at, string line, bool otherSlot = false)
    {
        VirtualBench bench = Bench(new() { Events = otherSlot ? [new TargetEvent(100, 50)] : [] });
        bench.RunUntil(at);

        CutAfterEachByte(bench, line, (after, whole) =>
        {
            bool torn = after.Decision.Alarms.HasFlag(Alarms.JournalDamaged);
            if (line == "start")
            {
                // No rate has gone out yet, so a store that shows nothing is right too.
                Assert.IsTrue(after.Phase == Phase.Restored || (!whole && (after.Phase == Phase.Clean || torn)));
                return;
            }

            double target = after.Dosing.Controller.TargetBis;
            Assert.AreEqual(Phase.Restored, after.Phase);
            Assert.IsTrue(target == 45 || (target == 50 && !whole));
            Assert.AreEqual(bench.Rig.Patient.PropofolEffect, after.Dosing.Controller.PropofolCe, 1.0);
        });
    }

    [TestMethod]
    public void A_power_cut_after_any_byte_of_forgetting_a_case_leaves_it_whole_or_forgotten()
    {
        VirtualBench bench = Bench(new() { Events = [new ControllerResetEvent(2)] });
        bench.RunUntil(10);

        CutAfterEachByte(bench, "new", (after, whole) => Assert.IsTrue(
            after.Phase == Phase.Clean || (after.Phase is Phase.Restored or Phase.UnknownDrug && !whole)));
    }

    [TestMethod]
    public void Only_new_forgets_a_case_and_the_next_one_is_induced_in_full()
    {
        VirtualBench bench = Bench(new()
        {
            Events = [new StopEvent(1), new MainsCutEvent(100, 5), new StopEvent(110), new ControllerResetEvent(120)],
        });
        bench.RunUntil(1000);
        Assert.AreEqual(Phase.Restored, Supervisor(bench).Phase);

        bench.Type("new");
        bench.RunUntil(1010);
        Assert.AreEqual((Phase.Clean, Alarms.None), (Supervisor(bench).Phase, bench.Firmware.Alarms));
        Assert.AreEqual(Phase.Clean, Restart(bench.Store).Phase);

        bench.Type("start");
        bench.RunUntil(1015);
        Assert.AreEqual(bench.Rig.Rows[0].Propofol.Rate, bench.Rig.Rows[1010].Propofol.Rate, 0.5);
        Assert.AreEqual(Phase.Restored, Restart(bench.Store).Phase);
    }

    [TestMethod]
    public void A_case_on_an_uploaded_plan_comes_back_on_it_and_new_returns_to_the_built_in_one()
    {
        var scenario = new Scenario { Events = [new MainsCutEvent(2, 1)] };
        var trial = new Trial(Trial.CaseOf(scenario) with { Journal = true });
        trial.Until(-20).Upload(PlanWriter.ToBytes(PlanSynthesis.Make(trial.Settings with { TargetBis = 65 })));

        trial.Bench.RunUntil(12);
        Assert.AreEqual((Phase.Restored, 65), (Supervisor(trial.Bench).Phase, Supervisor(trial.Bench).Plan.TargetBis));

        trial.Bench.Store.Slots[2][100] ^= 1;
        Assert.IsTrue(Restart(trial.Bench.Store).Decision.Alarms.HasFlag(Alarms.JournalDamaged));

        Assert.AreEqual("ok", trial.Ask("new"));
        Assert.AreEqual((Phase.Clean, 50), (Supervisor(trial.Bench).Phase, Supervisor(trial.Bench).Plan.TargetBis));
    }

    [TestMethod]
    [DataRow("missing", "journal-failed")]
    [DataRow("full", "journal-failed")]
    [DataRow("slow", "journal-slow")]
    [DataRow("very slow", "journal-failed journal-slow")]
    public void A_failing_store_is_an_alarm_and_the_case_goes_on(string fault, string alarms)
    {
        var scenario = new Scenario { Minutes = 8 };
        VirtualBench bench = Bench(scenario);
        bench.RunUntil(2);
        (bench.Store.Missing, bench.Store.Full) = (fault == "missing", fault == "full");
        bench.Store.WriteMs = fault == "slow" ? 900 : fault == "very slow" ? 2500 : 0;

        List<TraceRow> rows = [.. bench.Run().Rows];

        Assert.IsTrue(rows[70..].All(row => row.Mode == "automatic" && row.Alarms == alarms), rows[70].Alarms);
        Assert.AreEqual(1, PropofolMg(rows) / PropofolMg(Bench(scenario).Run().Rows), 0.03);
    }

    [TestMethod]
    public void A_store_that_cannot_be_read_at_power_up_is_an_alarm_and_bars_no_start()
    {
        VirtualBench bench = Bench(new() { Events = [new ControllerResetEvent(-20)] });
        bench.Store.Missing = true;

        bench.RunUntil(10);

        Assert.AreEqual((Mode.Automatic, Alarms.JournalFailed), (bench.Firmware.Mode, bench.Firmware.Alarms));
    }

    [TestMethod]
    public void A_store_that_may_have_lost_a_case_bars_the_start_until_new()
    {
        VirtualBench bench = Bench(new() { Events = [new MainsCutEvent(3, 1), new StartEvent(10)] });
        bench.RunUntil(3.5);
        bench.Store.Slots[0][50] ^= 1;
        bench.Store.Slots[1][60] ^= 1;

        bench.RunUntil(12);
        Assert.AreEqual(Mode.Standby, bench.Firmware.Mode);
        Assert.AreEqual(Alarms.CaseUnderWay | Alarms.JournalDamaged, bench.Firmware.Alarms);

        bench.Type("new");
        bench.RunUntil(16);
        Assert.AreEqual(Alarms.None, bench.Firmware.Alarms);
    }

    [TestMethod]
    public void An_hour_of_maintenance_takes_about_a_write_a_minute()
    {
        VirtualBench bench = Bench(new() { Minutes = 70 });
        bench.RunUntil(600);
        int writes = 0;
        bench.Store.Written += _ => writes++;

        bench.RunUntil(4200);

        Assert.IsInRange(60, 120, writes);
    }

    [TestMethod]
    public void The_log_of_a_case_with_restarts_is_reproduced()
    {
        var log = new MemoryLog();
        FaultCase cut = Trial.CaseOf(new Scenario
        {
            Minutes = 6,
            Events = [new MainsCutEvent(70, 9), new StartEvent(90), new ControllerResetEvent(200), new StartEvent(210)],
        });
        var bench = new VirtualBench(cut.Scenario, cut.Subject, cut.Settings, log);
        bench.Run();

        var played = LoggedCase.Play(log.ToArray());

        Assert.AreEqual((0, 0, null), (played.Disagreements, played.Unchecked, played.GapAtByte));
        Assert.AreEqual(Supervisor(bench).Dosing.Controller.PropofolCe, played.Supervisor.Dosing.Controller.PropofolCe);
    }

    private static VirtualBench Bench(Scenario scenario)
    {
        FaultCase faultCase = Trial.CaseOf(scenario);
        return new(faultCase.Scenario, faultCase.Subject, faultCase.Settings);
    }

    private static CaseSupervisor Supervisor(VirtualBench bench) => bench.Firmware.Case.Supervisor;

    private static double PropofolMg(IEnumerable<TraceRow> rows) => rows.Sum(row => row.Propofol.Rate);

    // The logarithm of the learnt sensitivity over the prior's.
    private static double LearntPotency(CaseSupervisor supervisor) => Math.Log(
        ((LearningMpc)supervisor.Dosing.Controller.Law).Estimator.Sensitivity
        / ((LearningMpc)new Controller(supervisor.Plan).Law).Estimator.Sensitivity);

    // With the counters gone, the restart assumes all the propofol that its last checkpoint allowed.
    private static double PeakOfLargestAllowance(VirtualBench bench)
    {
        NanoTiva.Plans.Plan plan = Supervisor(bench).Plan;
        var patient = new SimulatedPatient(new Scenario().SubjectFor());
        patient.Bolus(11 * plan.Propofol.MaxRatePerSecond + 2 * plan.Propofol.CentralLitres, 0);
        patient.Advance(200, 0, 0);
        return patient.PropofolEffect;
    }

    // Another controller powers up on the store, with nothing on its ports.
    private static CaseSupervisor Restart(EmulatedStore store)
    {
        var firmware = new ControlLoop(new Wiring
        {
            Monitor = new TypedPort(),
            Propofol = new TypedPort(),
            Remifentanil = new TypedPort(),
            Journal = store.Copy(),
        });
        firmware.LoadPlan(DefaultPlan);
        firmware.Obey(0, Command.Acknowledge, 0);
        return firmware.Case.Supervisor;
    }

    // Makes the line's writes again from the store as it was, with the power failing after each byte in turn.
    private static void CutAfterEachByte(VirtualBench bench, string line, Action<CaseSupervisor, bool> check)
    {
        EmulatedStore before = bench.Store.Copy();
        List<(int Slot, byte[] Bytes)> writes = [];
        bench.Store.Written += slot => writes.Add((slot, bench.Store.Slots[slot]));
        bench.Type(line);
        bench.RunUntil((bench.Rig.NowUs + 1) / 1e6);
        int total = writes.Sum(write => write.Bytes.Length);
        Assert.IsGreaterThan(0, total);
        for (int count = 0; count <= total; count++)
        {
            EmulatedStore cut = before.Copy();
            cut.BytesUntilCut = count;
            writes.ForEach(write => cut.Write(write.Slot, write.Bytes, write.Bytes.Length));
            check(Restart(cut), count == total);
        }
    }
}
