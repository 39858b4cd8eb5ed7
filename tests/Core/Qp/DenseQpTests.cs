using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class DenseQpTests
{
    private static readonly double[][] Identity = [[1, 0], [0, 1]];

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Random_problems_agree_with_enumeration(bool degenerate)
    {
        int infeasible = 0;
        (degenerate ? RandomQp.Degenerate : RandomQp.General).Check(1500, problem =>
        {
            Vector<double>? expected = problem.SolveByEnumeration();
            var qp = new DenseQp(problem.H.ToRowArrays(), problem.A.ToRowArrays());
            double[] x = new double[problem.F.Count];
            QpStatus status = qp.Solve([.. problem.F], problem.Lower, problem.Upper, x);

            Assert.AreEqual(expected is null ? QpStatus.Infeasible : QpStatus.Optimal, status);
            if (expected is null)
            {
                infeasible++;
                return;
            }

            Assert.IsLessThan(1e-7 * (1 + expected.L2Norm()), (expected - Vector<double>.Build.Dense(x)).L2Norm());
            AssertOptimal(problem, qp, x);
        });
        Assert.IsInRange(150, 1350, infeasible);
    }

    [TestMethod]
    public void Warm_starts_on_a_large_problem_meet_the_optimality_conditions() =>
        Gen.Select(RandomQp.Sized(Seeded.Between(-2, 2), 20, 45), Seeded.Between(-40, 40).Array[20].Array[10])
            .Check(30, sample =>
            {
                // Bounds either side of zero keep it feasible.
                RandomQp problem = sample.Item1 with { Lower = [.. sample.Item1.Lower.Select(x => -Math.Abs(x))] };
                problem = problem with { Upper = [.. problem.Upper.Select(Math.Abs)] };
                var qp = new DenseQp(problem.H.ToRowArrays(), problem.A.ToRowArrays());
                foreach (double[] f in sample.Item2)
                {
                    double[] x = new double[20];
                    Assert.AreEqual(QpStatus.Optimal, qp.Solve(f, problem.Lower, problem.Upper, x));
                    AssertOptimal(problem with { F = Vector<double>.Build.Dense(f) }, qp, x);
                }
            });

    [TestMethod]
    [DataRow(1e-12, 1.0)]
    [DataRow(1e6, 1.0)]
    [DataRow(1e12, 1e-9)]
    [DataRow(1.0, 1e12)]
    public void Other_units_for_the_solution_and_the_cost_change_nothing(double size, double cost) =>
        RandomQp.Degenerate.Check(500, problem =>
        {
            Vector<double>? expected = problem.SolveByEnumeration();
            double[] x = new double[problem.F.Count];
            QpStatus status = new DenseQp((cost * problem.H).ToRowArrays(), problem.A.ToRowArrays()).Solve(
                [.. cost * size * problem.F],
                [.. problem.Lower.Select(bound => size * bound)],
                [.. problem.Upper.Select(bound => bound < 1e20 ? size * bound : bound)],
                x);

            Assert.AreEqual(expected is null ? QpStatus.Infeasible : QpStatus.Optimal, status);
            if (expected is not null)
            {
                double error = (expected - Vector<double>.Build.Dense(x) / size).L2Norm();
                Assert.IsLessThan(1e-7 * (1 + expected.L2Norm()), error);
            }
        });

    [TestMethod]
    [DataRow(1e-6)]
    [DataRow(1e6)]
    [DataRow(1e9)]
    public void Repeating_every_row_changes_nothing_far_from_the_origin(double distance) =>
        Gen.Select(RandomQp.Sized(Seeded.Between(-2, 2), 8, 12), Seeded.Between(-1, 1).Array[8]).Check(200, sample =>
        {
            // Some rows are equalities. The problem is solved about the origin, and then moved.
            (RandomQp problem, double[] direction) = sample;
            double[] lower = [.. problem.Lower.Select((bound, i) => i < 3 ? 0 : -Math.Abs(bound))];
            double[] upper = [.. problem.Upper.Select((bound, i) => i < 3 ? 0 : Math.Abs(bound))];
            double[] near = new double[8], far = new double[8];
            double[][] hessian = problem.H.ToRowArrays(), rows = problem.A.ToRowArrays();
            Assert.AreEqual(QpStatus.Optimal, new DenseQp(hessian, rows).Solve([.. problem.F], lower, upper, near));
            Vector<double> move = distance * Vector<double>.Build.Dense(direction), shift = problem.A * move;
            double[] factors = [1, 1, 3, 1e-4];
            double[] Moved(double[] side) => [.. factors.SelectMany(k => side.Select((b, i) => k * (b + shift[i])))];

            QpStatus status = new DenseQp(hessian, [.. factors.SelectMany(k => (k * problem.A).ToRowArrays())])
                .Solve([.. problem.F - problem.H * move], Moved(lower), Moved(upper), far);

            Assert.AreEqual(QpStatus.Optimal, status);
            double error = (Vector<double>.Build.Dense(far) - move - Vector<double>.Build.Dense(near)).L2Norm();
            Assert.IsLessThan(1e-8 + 1e-11 * distance, error);
        });

    [TestMethod]
    [DataRow(1e8)]
    [DataRow(1e15)]
    public void A_point_outside_the_bounds_is_never_called_optimal(double steepness)
    {
        int solved = 0;
        RandomQp.General.Check(500, problem =>
        {
            double[] x = new double[problem.F.Count];
            if (new DenseQp(problem.H.ToRowArrays(), problem.A.ToRowArrays())
                .Solve([.. steepness * problem.F], problem.Lower, problem.Upper, x) == QpStatus.Optimal)
            {
                solved++;
                Vector<double> point = Vector<double>.Build.Dense(x);
                double excess = (problem.A * point)
                    .Select((value, i) => Math.Max(problem.Lower[i] - value, value - problem.Upper[i])).Max();
                Assert.IsLessThan(1e-5 * (1 + point.L2Norm()), excess);
            }
        });
        Assert.IsGreaterThan(100, solved);
    }

    [TestMethod]
    public void A_small_variable_keeps_its_bounds_beside_a_huge_one()
    {
        var qp = new DenseQp(Identity, [[0, 1], [0, 1]]);
        double[] x = new double[2];
        Assert.AreEqual(QpStatus.Optimal, qp.Solve([-1e12, 0], [1e-6, -1], [1, 1], x));
        Assert.AreEqual(1e-6, x[1], 1e-15);
        Assert.AreEqual(QpStatus.Infeasible, qp.Solve([-1e12, 0], [2e-6, -1], [1, 1e-6], x));
    }

    [TestMethod]
    [DataRow(0.3333333333, QpStatus.Optimal)]
    [DataRow(0.3333, QpStatus.Infeasible)]
    public void Two_forms_of_an_equality_may_disagree_in_the_tenth_digit(double third, QpStatus expected) =>
        Assert.AreEqual(
            expected, new DenseQp(Identity, [[3, 3], [1, 1]]).Solve([0, 0], [1, third], [1, third], new double[2]));

    [TestMethod]
    public void An_active_bound_may_be_taken_away_before_the_next_solve()
    {
        var qp = new DenseQp([[2, 1], [1, 2]], [[1, 0], [0, 1]]);
        double[] x = new double[2], none = [DenseQp.Unbounded, DenseQp.Unbounded];
        Assert.AreEqual(QpStatus.Optimal, qp.Solve([0, 0], [3, 1], none, x));
        Assert.AreEqual(QpStatus.Optimal, qp.Solve([0, 0], [-DenseQp.Unbounded, 1], none, x));
        Assert.AreEqual(-0.5, x[0], 1e-12);
        Assert.AreEqual(1, x[1], 1e-12);
    }

    [TestMethod]
    public void A_zero_row_that_cannot_hold_is_infeasible() => Assert.AreEqual(
        QpStatus.Infeasible, new DenseQp(Identity, [[0, 0]]).Solve([0, 0], [1], [2], new double[2]));

    [TestMethod]
    public void The_tighter_of_two_repeated_rows_decides()
    {
        double[] x = new double[2];
        Assert.AreEqual(
            QpStatus.Optimal, new DenseQp(Identity, [[1, 1], [1e-6, 1e-6]]).Solve([0, 0], [1, 4e-6], [9, 9], x));
        Assert.AreEqual(2, x[0], 1e-9);
    }

    [TestMethod]
    public void A_failed_solve_leaves_nothing_behind_for_the_next()
    {
        var qp = new DenseQp(Identity, [[1, 0], [1, 0]]);
        double[] x = [7, 7];
        Assert.AreEqual(QpStatus.Infeasible, qp.Solve([0, 0], [2, -1], [3, 1], x));
        Assert.AreEqual(QpStatus.NotFinite, qp.Solve([double.NaN, 0], [2, -1], [3, 5], x));
        Assert.AreEqual(QpStatus.NotFinite, qp.Solve([0, 0], [2, -1], [3, double.PositiveInfinity], x));
        Assert.AreEqual(7, x[0]);
        Assert.AreEqual(QpStatus.Optimal, qp.Solve([0, -1], [2, -1], [3, 5], x));
        Assert.AreEqual(2, x[0], 1e-12);
        Assert.AreEqual(1, x[1], 1e-12);
    }

    [TestMethod]
    [DataRow(-1.0, QpStatus.NotConvex)]
    [DataRow(0.0, QpStatus.NotConvex)]
    [DataRow(double.NaN, QpStatus.NotFinite)]
    public void No_solve_goes_ahead_after_a_failed_set_up(double corner, QpStatus expected) => Assert.AreEqual(
        expected, new DenseQp([[1, 0], [0, corner]], [[1, 1]]).Solve([1, 1], [0], [1], new double[2]));

    [TestMethod]
    public void An_array_of_the_wrong_length_is_refused() =>
        Assert.ThrowsExactly<ArgumentException>(
            () => new DenseQp(Identity, [[1, 1]]).Solve([1], [0], [1], new double[2]));

    private static void AssertOptimal(RandomQp problem, DenseQp qp, double[] solution)
    {
        Vector<double> x = Vector<double>.Build.Dense(solution), values = problem.A * x;
        Vector<double> multipliers = Vector<double>.Build.Dense(values.Count, qp.Multiplier);
        double tolerance = 1e-7 * (1 + x.L2Norm());
        Assert.IsLessThan(
            tolerance * (1 + multipliers.L2Norm()), (problem.H * x + problem.F - multipliers * problem.A).L2Norm());
        for (int i = 0; i < values.Count; i++)
        {
            Assert.IsInRange(problem.Lower[i] - tolerance, problem.Upper[i] + tolerance, values[i]);
            if (multipliers[i] != 0)
            {
                Assert.AreEqual(multipliers[i] > 0 ? problem.Lower[i] : problem.Upper[i], values[i], tolerance);
            }
        }
    }
}
