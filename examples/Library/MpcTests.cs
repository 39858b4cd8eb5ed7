using NanoTiva.Control;
using NanoTiva.Lab;
using NanoTiva.Plans;
using NanoTiva.Qp;

[assembly: DoNotParallelize]

namespace MyTests;

[TestClass]
public sealed class MpcTests
{
    private static readonly Patient Woman = new(Sex.Female, ageYears: 56, heightCm: 180, weightKg: 92);

    [TestMethod]
    public void MyPlanPrefersARatioOfThree()
    {
        Plan plan = new PlanDesign(ControllerKind.Paper, Woman)
        {
            Horizon = 30,
            Q = [1, 20, 1, 20],
            R = [2, 2],
            PreferenceQuadratic = [[9, -3], [-3, 1]], // V_d = (3·va1 - va2)²
            PreferenceWeight = 1e6,
        }.MakePlan();

        var solver = new TrackingSolver(plan);
        TrackingSolution best = solver.Solve(propofol: (2, 2), remifentanil: (4, 4));

        Console.WriteLine($"K = {solver.Propofol.K[0]:F3}, {solver.Propofol.K[1]:F3}");
        Console.WriteLine($"va = {best.Propofol.SteadyInput:F3} mg/s, {best.Remifentanil.SteadyInput:F3} ug/s");
        Assert.AreEqual(3, best.Remifentanil.SteadyInput / best.Propofol.SteadyInput, 0.1);
    }

    [TestMethod]
    public void InductionStartsAtFullSpeed()
    {
        var solver = new TrackingSolver(new PlanDesign(ControllerKind.Paper, Woman).MakePlan());
        TrackingSolution best = solver.Solve(propofol: (0, 0), remifentanil: (0, 0));

        Assert.AreEqual(QpStatus.Optimal, best.Status);
        DrugSolution propofol = best.Propofol;
        Console.WriteLine($"moves: {string.Join(", ", propofol.Moves.Take(4).Select(v => $"{v:F2}"))} mg/s");
        Console.WriteLine($"effect site: {propofol.States[^1].Effect:F2} on the way to {propofol.SteadyLevel:F2}");
        Console.WriteLine($"active: {propofol.ActiveConstraints.Count}, first {propofol.ActiveConstraints[0]}");
        Console.WriteLine($"work: {best.Work} multiply-adds");
        Assert.AreEqual(propofol.Moves.Max(), propofol.Moves[0]);
    }

    [TestMethod]
    public void ARestoredControllerRemembersItsPatient()
    {
        VirtualPatient patient = VirtualPatient.OfThirteen(3);
        var monitor = new VirtualMonitor(delaySeconds: 20, noiseSeed: 1);
        Plan plan = new PlanDesign(ControllerKind.Clinical, patient.Patient).MakePlan();
        var controller = new Controller(plan);
        for (int second = 0; second < 1200; second++)
        {
            controller.Observe(monitor.Read(patient.Bis), intervalSeconds: 1);
            if (second % plan.PeriodSeconds == 0)
            {
                Assert.AreEqual(QpStatus.Optimal, controller.Step());
            }

            patient.Advance(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
            controller.Advance(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
        }

        ResponseEstimate learnt = controller.Estimate();
        Console.WriteLine($"BIS {patient.Bis:F1}, sensitivity {learnt.Sensitivity:F2}, offset {learnt.BisOffset:F1}");

        byte[] saved = ControllerState.Save(controller);
        Controller restored = ControllerState.Restore(saved);
        Assert.AreEqual(learnt.Sensitivity, restored.Estimate().Sensitivity);
        Assert.AreEqual(
            controller.StepWithSolution().Propofol.Moves[0], restored.StepWithSolution().Propofol.Moves[0], 1e-6);
    }

    [TestMethod]
    public void MyOwnLawHoldsTheTarget()
    {
        VirtualPatient patient = VirtualPatient.Varied(Woman, seed: 7);
        var monitor = new VirtualMonitor(delaySeconds: 20, noiseSeed: 7);
        double integral = 0, lowest = 100;
        for (int second = 0; second < 1800; second++)
        {
            // A PI law for propofol in mg/s, with twice as many µg/s of remifentanil.
            double error = monitor.Read(patient.Bis) - 50;
            integral = Math.Max(0, integral + error / 600);
            double propofol = Math.Clamp(0.012 * (error + integral), 0, 6.67);
            patient.Advance(propofol, 2 * propofol);
            lowest = Math.Min(lowest, patient.Bis);
        }

        Console.WriteLine($"lowest BIS {lowest:F1}, and {patient.Bis:F1} after 30 minutes");
        Assert.AreEqual(50, patient.Bis, 5);
    }
}
