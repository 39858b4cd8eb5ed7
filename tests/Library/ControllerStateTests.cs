using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Lab;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Library;

[TestClass]
internal sealed class ControllerStateTests
{
    private static readonly Patient Man = new(Sex.Male, 40, 175, 80);

    [TestMethod]
    [DataRow(ControllerKind.Clinical)]
    [DataRow(ControllerKind.Benchmark)]
    [DataRow(ControllerKind.Paper)]
    [DataRow(ControllerKind.Pid)]
    [DataRow(ControllerKind.TunedPid)]
    [DataRow(ControllerKind.Tci)]
    public void A_controller_that_is_restored_again_and_again_doses_as_one_that_never_was(ControllerKind kind)
    {
        Plan plan = new PlanDesign(kind, Man).MakePlan();
        (Controller kept, Controller restored) = (new(plan) { TargetBis = 45 }, new(plan) { TargetBis = 45 });
        (VirtualPatient patient, VirtualMonitor monitor) = (VirtualPatient.Varied(Man, 3), new(20, 3));
        for (int second = 0; second < 900; second++)
        {
            restored = second % 97 == 3 ? ControllerState.Restore(ControllerState.Save(restored)) : restored;
            double bis = monitor.Read(patient.Bis);
            Array.ForEach([kept, restored], controller => controller.Observe(bis, 1));
            if (second % plan.PeriodSeconds == 0)
            {
                Assert.AreEqual((QpStatus.Optimal, QpStatus.Optimal), (kept.Step(), restored.Step()));
            }

            (double propofol, double remifentanil) = (kept.PropofolMgPerSecond, kept.RemifentanilUgPerSecond);
            Assert.AreEqual(propofol, restored.PropofolMgPerSecond, 1e-6);
            Assert.AreEqual(remifentanil, restored.RemifentanilUgPerSecond, 1e-6);
            Array.ForEach([kept, restored], controller => controller.Advance(propofol, remifentanil));
            patient.Advance(propofol, remifentanil);
        }

        Assert.IsLessThan(80, patient.Bis);
    }

    [TestMethod]
    public void Damaged_bytes_are_refused()
    {
        Plan plan = new PlanDesign(ControllerKind.Clinical, Man).MakePlan();
        byte[] saved = ControllerState.Save(new Controller(plan)), flipped = [.. saved];
        flipped[^20] ^= 1;
        static string Refusal(byte[] bytes) =>
            Assert.ThrowsExactly<ArgumentException>(() => ControllerState.Restore(bytes)).Message;

        Assert.Contains("checksum", Refusal(flipped));
        Assert.Contains("cut short", Refusal(saved[..^8]));
        Assert.Contains("not a saved controller", Refusal(plan.ToBytes()));
        Assert.Contains("not a saved controller", Refusal([]));
    }

    [TestMethod]
    [DataRow(0.6)]
    [DataRow(1.6)]
    public void The_estimate_follows_a_patient_on_whom_the_drugs_act_more_or_less(double strength)
    {
        var controller = new Controller(new PlanDesign(ControllerKind.Clinical, Man).MakePlan());
        static double MeanC50(ResponseEstimate learnt) => learnt.Candidates.Sum(c => c.Probability * c.PropofolC50);

        VirtualPatient patient = VirtualPatient.Typical(Man);
        for (int second = 0; second < 1800; second++)
        {
            controller.Observe(patient.Bis, 1);
            if (second % 5 == 0)
            {
                DrugSolution best = controller.StepWithSolution().Propofol;
                Assert.AreEqual(best.Moves[0], controller.PropofolMgPerSecond, 0.25 * best.Moves[0] + 1e-9);
            }

            patient.Advance(strength * controller.PropofolMgPerSecond, strength * controller.RemifentanilUgPerSecond);
            controller.Advance(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
        }

        ResponseEstimate estimate = controller.Estimate();
        Assert.AreEqual(strength, estimate.Sensitivity, 0.15 * strength);
        Assert.AreEqual(1, estimate.Candidates.Sum(candidate => candidate.Probability), 1e-9);
        Assert.AreEqual(strength < 1, MeanC50(estimate) > ResponseSurface.Bouillon.C50Propofol);
    }

    [TestMethod]
    public void A_varied_patient_is_the_one_that_a_scenario_with_that_seed_has()
    {
        Subject subject = new Scenario { Varied = true, Seed = 7 }.SubjectFor();
        (Sex sex, double age, double height, double weight) = subject.Demographics;
        VirtualPatient patient = VirtualPatient.Varied(new(sex, age, height, weight), 7);
        var expected = new SimulatedPatient(subject);
        for (int second = 0; second < 120; second++)
        {
            patient.Advance(1, 2);
            expected.Advance(1, 1, 2);
        }

        Assert.AreEqual(expected.Bis, patient.Bis);
        Assert.IsLessThan(90, patient.Bis);
    }

    [TestMethod]
    public void The_monitor_gives_each_BIS_after_its_delay()
    {
        var monitor = new VirtualMonitor(2, noiseSeed: null);
        double[] truth = [90, 80, 70, 60, 50];
        Assert.AreSequenceEqual([90.0, 90, 90, 80, 70], truth.Select(monitor.Read).ToArray());
    }
}
