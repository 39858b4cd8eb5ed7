using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class TrackingQpTests
{
    private const int Horizon = 3, Each = Horizon + 1, Variables = 2 * Each, Steps = 500;

    [TestMethod]
    [DataRow(1, 1.0)]
    [DataRow(5, 1.0)]
    [DataRow(5, 0.0)]
    [DataRow(10, 0.0)]
    public void It_agrees_with_the_QP_that_has_a_row_for_every_later_step(int periodSeconds, double plasmaWeight)
    {
        // With no weight on the plasma the closed loop oscillates, and with one it mostly does not.
        int beyondFixedRows = 0;
        Gen.Select(AnyAdult.Patient, Seeded.Between(0, 1).Array[6].Array[6]).Check(8, sample =>
        {
            PlanSettings settings = Tunings.For(ControllerKind.Benchmark, sample.Item1);
            Plan plan = PlanSynthesis.Make(settings with
            {
                Horizon = Horizon,
                PeriodSeconds = periodSeconds,
                Propofol = settings.Propofol with { PlasmaWeight = plasmaWeight },
                Remifentanil = settings.Remifentanil with { PlasmaWeight = plasmaWeight },
            });
            var qp = new TrackingQp(plan);
            Kinetics[] kinetics =
            [
                KineticModels.Propofol(settings.PropofolModel, settings.Patient),
                KineticModels.Remifentanil(settings.RemifentanilModel, settings.Patient),
            ];
            FastSystem[] systems = [.. kinetics.Select(drug => new FastSystem(drug, settings.Propofol, periodSeconds))];
            foreach (double[] shares in sample.Item2)
            {
                double[] scales = [8, 8, 8, 8, 0.02, 0.02];
                shares.Zip(scales, (share, scale) => share * scale).ToArray().CopyTo(qp.Inputs, 0);

                Assert.AreEqual(QpStatus.Optimal, qp.Solve());

                double[][] expected = SolveInFull(plan, systems, qp.Inputs);
                foreach ((TrackingRows rows, double[] inputs) in new[] { qp.Propofol, qp.Remifentanil }.Zip(expected))
                {
                    Assert.IsLessThan(1e-6, rows.Values[..^1].Zip(inputs, (a, b) => Math.Abs(a - b)).Max());
                    beyondFixedRows += inputs[(Horizon + 2)..].Min() < 1e-9 ? 1 : 0;
                }
            }
        });
        Assert.IsGreaterThan(2, beyondFixedRows);
    }

    [TestMethod]
    [DataRow(ControllerKind.Clinical)]
    [DataRow(ControllerKind.Benchmark)]
    public void Every_period_gives_any_adult_a_plan_and_a_first_dose(ControllerKind controller) =>
        Gen.Select(AnyAdult.Patient, Gen.Int[1, Plan.MaxPeriodSeconds]).Check(60, sample =>
        {
            var loop = new DirectLoop(Tunings.For(controller, sample.Item1) with { PeriodSeconds = sample.Item2 });
            Assert.AreEqual(QpStatus.Optimal, loop.Second(97));
            Assert.IsGreaterThan(0.01, loop.Controller.PropofolMgPerSecond);
        });

    // Each drug's inputs at every step. The variables are c₀ … c_(N−1) and v_a, and a last column is the constant.
    private static double[][] SolveInFull(Plan plan, FastSystem[] systems, double[] x)
    {
        static Vector<double> Unit(int index) => Vector<double>.Build.Dense(Variables + 1, i => i == index ? 1 : 0);
        TrackingPlan[] drugs = [plan.Propofol.Tracking, plan.Remifentanil.Tracking];
        Matrix<double> inverse = Matrix<double>.Build.Dense(Variables, Variables);
        Vector<double> reference = Vector<double>.Build.Dense(Variables), pull = reference.Clone();
        List<(Vector<double> Row, double Lower, double Upper)> rows = [];
        inverse[Horizon, Variables - 1] = inverse[Variables - 1, Horizon] = plan.SteadyCoupling;
        foreach ((int d, TrackingPlan drug) in drugs.Index())
        {
            int first = d * Each, steady = first + Horizon;
            (FastSystem system, Vector<double> state) = (systems[d], Vector<double>.Build.Dense(x[(2 * d)..][..2]));
            reference[steady] = x[4 + d];
            pull[steady] =
                Vector<double>.Build.Dense([drug.PlasmaPull, drug.EffectPull]) * (state - system.M * x[4 + d]);
            inverse[steady, steady] = drug.SteadyCompliance;
            Vector<double> gain = Vector<double>.Build.Dense([drug.PlasmaGain, drug.EffectGain]);
            Matrix<double> error = state.OuterProduct(Unit(Variables)) - system.M.OuterProduct(Unit(steady));
            for (int k = 0; k < Steps; k++)
            {
                Vector<double> deviation = gain * error + Unit(k < Horizon ? first + k : -1);
                rows.Add((deviation + Unit(steady), drug.MinInput, drug.MaxInput));
                error = system.A * error + system.B.OuterProduct(deviation);
                inverse[first + k % Horizon, first + k % Horizon] = 1 / drug.MoveWeight;
            }

            rows.Add((Unit(steady), drug.MinSteadyInput, drug.MaxSteadyInput));
        }

        Matrix<double> hessian = inverse.Inverse();
        double[] z = new double[Variables];
        Assert.AreEqual(
            QpStatus.Optimal,
            new DenseQp(hessian.ToRowArrays(), [.. rows.Select(row => row.Row.ToArray()[..Variables])]).Solve(
                [.. -(hessian * reference + pull)],
                [.. rows.Select(row => row.Lower - row.Row[Variables])],
                [.. rows.Select(row => row.Upper - row.Row[Variables])],
                z));
        Vector<double> point = Vector<double>.Build.Dense([.. z, 1]);
        return [.. rows.Select(row => row.Row * point).Chunk(Steps + 1)];
    }
}
