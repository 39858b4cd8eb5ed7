using CsCheck;
using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class ControllerTests
{
    [TestMethod]
    [DataRow(ControllerKind.Clinical)]
    [DataRow(ControllerKind.Benchmark)]
    public void No_state_of_any_adult_is_infeasible(ControllerKind kind)
    {
        Gen<double> level =
            Gen.OneOf(Gen.Const(0.0), Seeded.Between(0, 6), Seeded.Between(0, 40), Seeded.Between(0, 500));
        Gen.Select(AnyAdult.Patient, Gen.Select(level.Array[8], Seeded.Between(30, 80)).Array[10]).Check(150, sample =>
        {
            var loop = new DirectLoop(Tunings.For(kind, sample.Item1));
            Controller controller = loop.Controller;
            foreach ((double[] x, double target) in sample.Item2)
            {
                controller.TargetBis = target;
                foreach ((DrugModel model, double[] c) in new[] { (controller.Propofol, x[..4]),
                    (controller.Remifentanil, x[4..]) })
                {
                    (model.Plasma, model.FastTissue, model.SlowTissue, model.Effect) = (c[0], c[1], c[2], c[3]);
                }

                // A jump between unrelated states may take several periods' work.
                Assert.AreEqual(QpStatus.Optimal, Enumerable.Range(0, 20)
                    .Select(_ => controller.Step())
                        .FirstOrDefault(status => status != QpStatus.WorkLimit, QpStatus.WorkLimit));
            }
        });
    }

    [TestMethod]
    [DataRow(ControllerKind.Clinical)]
    [DataRow(ControllerKind.Benchmark)]
    public void Readings_that_no_patient_could_give_cause_no_NaN_and_no_infeasible_step(ControllerKind kind) =>
        Gen.Select(AnyAdult.Patient, Gen.Select(Gen.Int[0, 5].Select(i => 20.0 * i), Gen.Int[1, 300]).Array[8])
            .Check(40, sample =>
        {
            var loop = new DirectLoop(Tunings.For(kind, sample.Item1));
            foreach (double bis in sample.Item2.SelectMany(stretch => Enumerable.Repeat(stretch.Item1, stretch.Item2)))
            {
                QpStatus? status = loop.Second(bis);
                Assert.IsTrue(status is null or QpStatus.Optimal or QpStatus.WorkLimit, $"{status}");
            }
        });

    [TestMethod]
    [DataRow(24)]
    [DataRow(8)]
    public void A_frail_patient_under_a_brisk_tuning_gets_a_gentler_law_and_a_first_dose(int horizon)
    {
        var loop = new DirectLoop(
            Tunings.For(ControllerKind.Benchmark, new(Sex.Male, 90, 170, 35)) with { Horizon = horizon });
        Assert.AreEqual(QpStatus.Optimal, loop.Second(97));
        Assert.IsGreaterThan(0.1, loop.Controller.PropofolMgPerSecond);
    }

    [TestMethod]
    public void Factors_updated_for_hours_give_the_same_answers_as_new_ones()
    {
        PlanSettings settings = Tunings.For(ControllerKind.Benchmark, Demographics.Paper);
        var loop = new DirectLoop(settings);
        var cold = new TrackingQp(PlanSynthesis.Make(settings)) { WorkLimit = 1_000_000 };
        var random = new Random(3);
        int constrained = 0;
        for (int second = 0; second < 8 * 3600; second++)
        {
            double bis = ResponseSurface.Bouillon.Bis(loop.Controller.PropofolCe, loop.Controller.RemifentanilCe);
            if (loop.Second(Math.Min(100, bis + 8 * (second / 200 % 2) + 4 * random.NextDouble())) == QpStatus.Optimal
                && second % 25 == 0)
            {
                loop.Mpc.Qp.Inputs.CopyTo(cold.Inputs, 0);
                cold.Solver.Clear();
                Assert.AreEqual(QpStatus.Optimal, cold.Solve());
                Assert.AreEqual(cold.Propofol.FirstMove, loop.Mpc.PropofolMove, 1e-6);
                Assert.AreEqual(cold.Remifentanil.SteadyInput, loop.Mpc.RemifentanilSteadyInput, 1e-6);
                constrained += cold.Solver.First.Factor.Count + cold.Solver.Second.Factor.Count > 0 ? 1 : 0;
            }
        }

        Assert.IsGreaterThan(50, constrained);
    }

    [TestMethod]
    [DataRow(ControllerKind.Clinical)]
    [DataRow(ControllerKind.Paper)]
    [DataRow(ControllerKind.Pid)]
    public void Stepping_allocates_nothing(ControllerKind kind)
    {
        var loop = new DirectLoop(Tunings.For(kind, Demographics.Paper));
        loop.Second(97);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int second = 0; second < 600; second++)
        {
            loop.Second(Math.Max(35, 97 - second / 3.0));
        }

        Assert.AreEqual(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [TestMethod]
    public void The_drug_model_follows_the_simulators_concentrations()
    {
        var controller = new Controller(PlanSynthesis.Make(Tunings.For(ControllerKind.Pid, Demographics.Paper)));
        ReferenceData.Row[] rows = [.. ReferenceData.Read("open-loop.csv").Take(11)];
        foreach ((ReferenceData.Row from, ReferenceData.Row to) in rows.Zip(rows.Skip(1)))
        {
            for (int second = 0; second < 60; second++)
            {
                controller.Advance(from.Number("propofol_mg_per_s"), 0);
            }

            Assert.AreEqual(1, controller.PropofolCe / to.Number("propofol_Ce_ug_per_mL"), 1e-6);
        }
    }

    [TestMethod]
    public void The_PID_follows_its_published_recurrence()
    {
        var controller = new Controller(PlanSynthesis.Make(Tunings.For(ControllerKind.Pid, Demographics.Paper)));
        controller.Observe(97, 1);
        controller.Step();

        // 0.03595·(47 + 47/1344 + 8.235·(97 − 100)/(1 + 8.235/5))
        Assert.AreEqual(1.355378, controller.PropofolMgPerSecond, 1e-6);
        Assert.AreEqual(2 * 1.355378, controller.RemifentanilUgPerSecond, 2e-6);
    }

    [TestMethod]
    public void The_PID_does_not_wind_down_while_its_pumps_are_off()
    {
        var loop = new DirectLoop(Tunings.For(ControllerKind.Pid, Demographics.Paper));
        foreach (double bis in Enumerable.Repeat(30.0, 400).Concat(Enumerable.Repeat(51.0, 60)))
        {
            loop.Second(bis);
        }

        // Kp·(1 + 56/1344) at the last step: the integral holds only the time above the target.
        Assert.AreEqual(0.037448, loop.Controller.PropofolMgPerSecond, 1e-6);
    }

    [TestMethod]
    public void Impossible_arguments_are_refused()
    {
        var controller = new Controller(PlanSynthesis.Make(Tunings.For(ControllerKind.Clinical, Demographics.Paper)));
        Assert.ThrowsExactly<ArgumentException>(() => controller.Observe(double.NaN, 1));
        Assert.ThrowsExactly<ArgumentException>(() => controller.Observe(50, 0));
        Assert.ThrowsExactly<ArgumentException>(() => controller.Advance(double.PositiveInfinity, 0));
        Assert.ThrowsExactly<ArgumentException>(() => controller.AnnounceBolus(-1, 0));
        Assert.ThrowsExactly<ArgumentException>(() => controller.TargetBis = 29);
    }
}
