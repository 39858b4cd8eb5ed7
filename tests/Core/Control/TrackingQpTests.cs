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
    private const int Horizon = 3, Each = Horizon + 1, Steps = 500;

    // Each drug has c₀ … c_(N−1) and v_a. Then come the target's slack and the two slacks of the limits.
    private const int Shortfall = 2 * Each, Variables = Shortfall + 3;

    [TestMethod]
    [DataRow(1, 1.0)]
    [DataRow(5, 1.0)]
    [DataRow(5, 0.0)]
    [DataRow(10, 0.0)]
    public void It_agrees_with_the_QP_that_has_a_row_for_every_later_step(int periodSeconds, double plasmaWeight)
    {
        // With no weight on the plasma the closed loop oscillates, and with one it mostly does not.
        (int beyondBaseRows, int atALimit) = (0, 0);
        Gen.Select(AnyAdult.Patient, Seeded.Between(0, 1).Array[8].Array[10]).Check(10, sample =>
        {
            PlanSettings settings = Tunings.For(ControllerKind.Clinical, sample.Item1);
            Plan plan = PlanSynthesis.Make(settings with
            {
                Horizon = Horizon,
                RemifentanilFloorCe = 4,
                PeriodSeconds = periodSeconds,
                Preference = PreferenceKind.Custom,
                CustomPreference = new([[9e4, -3e4], [-3e4, 2e4]], [4e3, -1e3]),
                Propofol = settings.Propofol with { PlasmaWeight = plasmaWeight },
                Remifentanil = settings.Remifentanil with { PlasmaWeight = plasmaWeight, EffectWeight = 50 },
            });
            var qp = new TrackingQp(plan);
            foreach (double[] shares in sample.Item2)
            {
                double[] scales = [8, 8, 8, 8, 1.5, 0, 0, 2];
                shares.Zip(scales, (share, scale) => share * scale).ToArray().CopyTo(qp.Inputs, 0);

                Assert.AreEqual(QpStatus.Optimal, qp.Solve());

                double[][] expected = SolveInFull(plan, qp);
                foreach ((TrackingRows rows, double[] inputs) in new[] { qp.Propofol, qp.Remifentanil }.Zip(expected))
                {
                    Assert.IsLessThan(1e-6, rows.Values[..^1].Zip(inputs, (a, b) => Math.Abs(a - b)).Max());
                    Assert.AreEqual(inputs[^1], rows.SteadyInput, 1e-6);
                    beyondBaseRows += inputs[(Horizon + 2)..^1].Min() < 1e-8 ? 1 : 0;
                }

                atALimit += qp.Remifentanil.SteadyLevel is < 4 or > 9.7 ? 1 : 0;
            }
        });
        Assert.IsGreaterThan(2, beyondBaseRows);
        Assert.IsGreaterThan(2, atALimit);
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

    [TestMethod]
    public void No_weight_of_any_preference_leaves_a_state_without_a_solution() => Gen.Select(
        AnyAdult.Patient,
        Gen.Enum<PreferenceKind>(),
        Seeded.Among(0, 1, 1e3, 1e5, 1e7, 1e9),
        Gen.OneOf(Gen.Const(0.0), Seeded.Between(0, 0.2), Seeded.Between(0, 1)).Array[8].Array[20]).Check(300, sample =>
        {
            PlanSettings settings = Tunings.For(ControllerKind.Clinical, sample.Item1);
            var qp = new TrackingQp(PlanSynthesis.Make(settings with
            {
                Preference = sample.Item2,
                PreferenceWeight = sample.Item3,
                RemifentanilCe = 4,
                Propofol = settings.Propofol with { Price = 1 },
                CustomPreference = new([[2, 1], [1, 3]], [-1, 1]),
            }))
            { WorkLimit = 1_000_000 };
            foreach (double[] shares in sample.Item4)
            {
                double[] scales = [30, 30, 30, 30, 4, 0.2, 0.2, 4];
                shares.Zip(scales, (share, scale) => share * scale).ToArray().CopyTo(qp.Inputs, 0);
                Assert.AreEqual(QpStatus.Optimal, qp.Solve());
                Assert.IsInRange(-1e-4, qp.Inputs[TrackingQp.MostFirstPropofol] + 1e-4, qp.Propofol.FirstMove);
            }
        });

    private static Vector<double> Unit(int index) => Vector<double>.Build.Dense(Variables + 1, i => i == index ? 1 : 0);

    // Each drug's inputs at every step, and then its steady input. The problem is written out term by term, with a
    // last column for the constants, and solved by the general solver. Only the weights come from the code under test.
    private static double[][] SolveInFull(Plan plan, TrackingQp qp)
    {
        double[] x = qp.Inputs;
        DrugPlan[] drugs = [plan.Propofol, plan.Remifentanil];
        Matrix<double> cost = Matrix<double>.Build.Dense(Variables + 1, Variables + 1);
        List<(Vector<double> Row, double Lower, double Upper)> rows = [], extra = [];
        void Add(double weight, Vector<double> a, Vector<double> b) =>
            cost += weight / 2 * (a.OuterProduct(b) + b.OuterProduct(a));

        foreach ((int d, DrugPlan drug) in drugs.Index())
        {
            (TrackingPlan law, var system) = (drug.Tracking, new TerminalFacets(drug, plan.PeriodSeconds));
            Vector<double> steady = Unit(d * Each + Horizon), level = drug.SteadyGain * steady;
            Vector<double> state = Vector<double>.Build.Dense(x[(2 * d)..][..2]), excess = Unit(Shortfall + 1 + d);
            Add(law.PlasmaPull, level - 2 * state[0] * Unit(Variables), steady);
            Add(law.EffectPull, level - 2 * state[1] * Unit(Variables), steady);
            Add(qp.LimitWeight, excess, excess);
            Matrix<double> error =
                state.OuterProduct(Unit(Variables)) - Matrix<double>.Build.DenseOfRowVectors(level, level);
            for (int k = 0; k < Steps; k++)
            {
                Vector<double> correction = Unit(k < Horizon ? d * Each + k : -1);
                Vector<double> deviation = system.K * error + correction;
                double most = (d, k) == (0, 0) ? x[TrackingQp.MostFirstPropofol] : law.MaxInput;
                rows.Add((deviation + steady, law.MinInput, most));
                error = system.A * error + system.B.OuterProduct(deviation);
                Add(law.MoveWeight, correction, correction);
            }

            rows.Add((steady, law.MinSteadyInput, law.MaxSteadyInput));
            extra.Add((level + drug.SteadyGain * excess, d == 0 ? 0 : plan.RemifentanilFloorCe, 0.97 * drug.CeilingCe));
        }

        Vector<double> p = Unit(Horizon) + Unit(Shortfall), r = Unit(Each + Horizon);
        Add(9e4, p, p);
        Add(-6e4, p, r);
        Add(2e4, r, r);
        Add(1, 4e3 * p - 1e3 * r, Unit(Variables));
        Add(qp.TargetWeight, Unit(Shortfall), Unit(Shortfall));
        Vector<double> potency = drugs[0].SteadyGain / drugs[0].C50 * p + drugs[1].SteadyGain / drugs[1].C50 * r;
        extra.Add((potency, x[TrackingQp.Potency], x[TrackingQp.Potency]));

        double[] z = new double[Variables];
        extra.AddRange(rows);
        Assert.AreEqual(
            QpStatus.Optimal,
            new DenseQp(
                cost.SubMatrix(0, Variables, 0, Variables).ToRowArrays(),
                [.. extra.Select(row => row.Row.ToArray()[..Variables])]).Solve(
                [.. cost.Column(Variables, 0, Variables)],
                [.. extra.Select(row => row.Lower - row.Row[Variables])],
                [.. extra.Select(row => row.Upper - row.Row[Variables])],
                z));
        Vector<double> point = Vector<double>.Build.Dense([.. z, 1]);
        return [.. rows.Select(row => row.Row * point).Chunk(Steps + 1)];
    }
}
