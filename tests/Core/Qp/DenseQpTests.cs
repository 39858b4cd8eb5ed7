using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class DenseQpTests
{
    private const double Free = double.PositiveInfinity;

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
                RandomQp problem = sample.Item1.WithFeasibleOrigin();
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
    [DataRow(-3e-17, QpStatus.Optimal)]
    [DataRow(-1e-9, QpStatus.Infeasible)]
    public void A_zero_row_may_miss_its_bound_by_the_rounding_of_the_others(double bound, QpStatus expected) =>
        Assert.AreEqual(
            expected,
            new DenseQp(Identity, [[0, 0], [1, 0]]).Solve([0, 0], [-Free, -1e20], [bound, 0.3], new double[2]));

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
        Assert.AreEqual(QpStatus.NotFinite, qp.Solve([0, 0], [2, -1], [3, double.NaN], x));
        Assert.AreEqual(7, x[0]);
        Assert.AreEqual(QpStatus.Optimal, qp.Solve([0, -1], [2, -1], [3, 5], x));
        Assert.AreEqual(2, x[0], 1e-12);
        Assert.AreEqual(1, x[1], 1e-12);
    }

    [TestMethod]
    [DataRow(64.0)]
    [DataRow(512.0)]
    [DataRow(65536.0)]
    public void A_row_that_magnifies_the_rounding_of_the_active_rows_is_not_a_contradiction(double weight)
    {
        // x ≥ c and weight·x + y ≤ weight·c leave y ≥ 0 no room, so (c, 0) is the only feasible point. The error in
        // x reaches y multiplied by the weight. QPCBOEI1, of the Maros and Mészáros set, has rows like these.
        foreach (double c in new[] { 1000, 5000, 1e5 })
        {
            for (int curvature = 1; curvature <= 9; curvature++)
            {
                var qp = new DenseQp([[curvature, 0], [0, 1]], [[1, 0], [weight, 1], [0, 1]]);
                double[] x = new double[2];
                Assert.AreEqual(QpStatus.Optimal, qp.Solve([0, -1], [c, -Free, 0], [Free, weight * c, Free], x));
                Assert.AreEqual(c, x[0], 1e-12 * c);
                Assert.AreEqual(0, x[1], 1e-9 * c);
                Assert.AreEqual(
                    QpStatus.Infeasible, qp.Solve([0, -1], [c, -Free, 0.01], [Free, weight * c, Free], x));
            }
        }
    }

    [TestMethod]
    [DataRow(0.0, QpStatus.Optimal)]
    [DataRow(1e-3, QpStatus.Infeasible)]
    public void Nearly_parallel_rows_with_no_interior_are_told_from_a_contradiction(double push, QpStatus expected) =>
        Gen.Select(RandomQp.Sized(Seeded.Between(-2, 2), 9, 6), Seeded.Between(-2, 2).Array[9]).Check(300, sample =>
        {
            // Each row comes again turned a little, and the last is minus the sum of them all. Every row passes
            // through one point, and H·x + f is a positive combination of them there, so that point is the solution.
            (Matrix<double> h, _, Matrix<double> a, _, _) = sample.Item1;
            Vector<double> point = Vector<double>.Build.Dense(sample.Item2);
            a = a.Stack(Matrix<double>.Build.Dense(6, 9, (i, j) => a[i, j] - Math.Pow(0.1, i) * a[(i + 1) % 6, j]));
            a = a.Stack(-a.ColumnSums().ToRowMatrix());
            double[] lower = [.. a * point], x = new double[9];
            lower[^1] += push;

            QpStatus status = new DenseQp(h.ToRowArrays(), a.ToRowArrays())
                .Solve([.. a.Row(0) + a.Row(9) - h * point], lower, [.. lower.Select(_ => Free)], x);

            Assert.AreEqual(expected, status);
            Assert.IsTrue(push > 0 || (point - Vector<double>.Build.Dense(x)).L2Norm() < 1e-7);
        });

    [TestMethod]
    public void Rows_at_an_angle_of_a_hundred_millionth_meet_far_away()
    {
        double[] x = new double[2];
        Assert.AreEqual(
            QpStatus.Optimal, new DenseQp(Identity, [[1, 1e-8], [1, 0]]).Solve([0, 0], [1, -Free], [Free, 0], x));
        Assert.AreEqual(0, x[0], 1e-7);
        Assert.AreEqual(1e8, x[1], 1);
    }

    // The solution is (0, 1), but in H's norm the two rows are parallel to fifteen digits.
    [TestMethod]
    public void A_feasible_problem_that_rounding_hides_is_ill_conditioned_and_not_infeasible() => Assert.AreEqual(
        QpStatus.IllConditioned,
        new DenseQp([[1, 0], [0, 1e30]], [[1, 1], [1, 0]]).Solve([0, 0], [1, -Free], [Free, 0], new double[2]));

    [TestMethod]
    public void An_equality_may_become_either_inequality_before_the_next_solve()
    {
        var qp = new DenseQp(Identity, [[1, 0]]);
        double[] x = new double[2];
        foreach ((double lower, double upper, double expected) in
            new (double, double, double)[] { (1, 1, 1), (0, 1, 1), (1, 1, 1), (1, Free, 3), (5, 5, 5), (-Free, 5, 3) })
        {
            Assert.AreEqual(QpStatus.Optimal, qp.Solve([-3, 0], [lower], [upper], x));
            Assert.AreEqual(expected, x[0], 1e-12);
            Assert.AreEqual(expected - 3, qp.Multiplier(0), 1e-12);
        }
    }

    [TestMethod]
    [DataRow(0)]
    [DataRow(1000)]
    public void Solves_that_stop_at_the_work_limit_add_up_to_the_solution(int limit) =>
        RandomQp.Sized(Seeded.Between(-2, 2), 12, 30).Check(30, drawn =>
        {
            RandomQp problem = drawn.WithFeasibleOrigin() with { F = 10 * drawn.F };

            // The first three rows are one equality, repeated.
            for (int row = 0; row < 3; row++)
            {
                problem.A.SetRow(row, problem.A.Row(0));
                problem.Lower[row] = problem.Upper[row] = 0;
            }

            var qp = new DenseQp(problem.H.ToRowArrays(), problem.A.ToRowArrays()) { WorkLimit = limit };
            double[] x = new double[12];
            int stops = 0;
            while (stops < 500 && qp.Solve([.. problem.F], problem.Lower, problem.Upper, x) == QpStatus.WorkLimit)
            {
                stops++;
            }

            Assert.IsInRange(2, 499, stops);
            AssertOptimal(problem, qp, x);
        });

    [TestMethod]
    public void A_solve_allocates_nothing_whether_it_succeeds_or_fails()
    {
        var qp = new DenseQp([[2, 1], [1, 2]], [[1, 0], [0, 1], [1, 1]]);
        double[] f = [1, -9], lower = [0, 0, 1], upper = [1, 1, 2], impossible = [0, 0, 2], x = new double[2];
        long allocated = 0;
        for (int round = 0; round < 3; round++)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            (QpStatus, QpStatus) statuses = (qp.Solve(f, lower, upper, x), qp.Solve(f, lower, impossible, x));
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.AreEqual((QpStatus.Optimal, QpStatus.Infeasible), statuses);
        }

        Assert.AreEqual(0, allocated);
    }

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
