using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

/// <summary>The forms in which users give a problem, and the faults that they make in it.</summary>
[TestClass]
internal sealed class DenseQpInputTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly double[][] Identity = [[1, 0], [0, 1]];

    [TestMethod]
    [DataRow(1.0, 1.0)]
    [DataRow(1.0, 0.0)]
    [DataRow(0.0, 1.0)]
    [DataRow(1 + 1e-7, 1 - 1e-7)]
    public void The_Hessian_may_be_whole_or_either_triangle(double above, double below)
    {
        double[] x = new double[2];
        Assert.AreEqual(QpStatus.Optimal, new DenseQp([[4, above], [below, 2]], []).Solve([1, 1], [], [], x));
        Assert.AreEqual(-1.0 / 7, x[0], 1e-15);
        Assert.AreEqual(-3.0 / 7, x[1], 1e-15);
    }

    [TestMethod]
    public void A_triangle_of_a_larger_Hessian_gives_the_solution_of_the_whole() =>
        RandomQp.Sized(RandomQp.Whole, 11, 15).Check(20, drawn =>
        {
            RandomQp problem = drawn.WithFeasibleOrigin();
            double[][] solutions = [.. new[] { problem.H, problem.H.UpperTriangle(), problem.H.LowerTriangle() }
                .Select(hessian =>
                {
                    double[] x = new double[11];
                    var qp = new DenseQp(hessian.ToRowArrays(), problem.A.ToRowArrays());
                    Assert.AreEqual(QpStatus.Optimal, qp.Solve([.. problem.F], problem.Lower, problem.Upper, x));
                    return x;
                })];
            CollectionAssert.AreEqual(solutions[0], solutions[1]);
            CollectionAssert.AreEqual(solutions[0], solutions[2]);
        });

    [TestMethod]
    [DataRow(1.0, 1.001, 0.0, 0.0)]
    [DataRow(1.0, -1.0, 0.0, 0.0)]
    [DataRow(1.0, 0.0, 0.0, 1.0)]
    [DataRow(1.0, 1.0, 1.0, 0.0)]
    public void Any_other_unsymmetric_Hessian_is_refused_by_name(double h01, double h10, double h12, double h21) =>
        Assert.AreEqual(
            QpStatus.NotSymmetric,
            new DenseQp([[4, h01, 0], [h10, 4, h12], [0, h21, 4]], []).Solve([1, 1, 1], [], [], new double[3]));

    [TestMethod]
    [DataRow(Infinity)]
    [DataRow(double.MaxValue)]
    [DataRow(DenseQp.Unbounded)]
    public void An_infinite_bound_is_no_bound(double none)
    {
        var qp = new DenseQp(Identity, [[1, 0], [0, 1], [1, 1]]);
        double[] x = new double[2];
        Assert.AreEqual(QpStatus.Optimal, qp.Solve([-1e35, 0], [-none, 2, -none], [none, none, none], x));
        CollectionAssert.AreEqual(new[] { 1e35, 2 }, x);
        Assert.AreEqual(QpStatus.Optimal, qp.Solve([-5, 7], [-none, -none, -none], [1, none, none], x));
        CollectionAssert.AreEqual(new[] { 1.0, -7 }, x);
    }

    [TestMethod]
    [DataRow(2.0, 1.0, QpStatus.Infeasible)]
    [DataRow(Infinity, Infinity, QpStatus.Infeasible)]
    [DataRow(-Infinity, -Infinity, QpStatus.Infeasible)]
    [DataRow(double.NaN, 1.0, QpStatus.NotFinite)]
    [DataRow(-Infinity, double.NaN, QpStatus.NotFinite)]
    public void Bounds_that_no_number_lies_between_are_refused(double lower, double upper, QpStatus expected) =>
        Assert.AreEqual(expected, new DenseQp(Identity, [[1, 1]]).Solve([1, 1], [lower], [upper], new double[2]));

    [TestMethod]
    [DataRow(Infinity)]
    [DataRow(double.NaN)]
    public void Every_entry_of_H_and_A_and_f_must_be_finite(double bad)
    {
        static QpStatus Solve(double[][] h, double[] row, double[] f) =>
            new DenseQp(h, [row]).Solve(f, [0], [1], new double[2]);

        Assert.AreEqual(QpStatus.NotFinite, Solve([[1, bad], [0, 1]], [1, 1], [1, 1]));
        Assert.AreEqual(QpStatus.NotFinite, Solve([[1, 0], [bad, 1]], [1, 1], [1, 1]));
        Assert.AreEqual(QpStatus.NotFinite, Solve(Identity, [1, bad], [1, 1]));
        Assert.AreEqual(QpStatus.NotFinite, Solve(Identity, [0, bad], [1, 1]));
        Assert.AreEqual(QpStatus.NotFinite, Solve(Identity, [1, 1], [bad, 1]));
    }

    [TestMethod]
    public void The_caller_may_reuse_its_matrices_once_the_solver_is_made()
    {
        double[][] hessian = [[1, 0], [0, 1]], rows = [[1, 1], [1, 0]];
        var qp = new DenseQp(hessian, rows);
        hessian[0][0] = rows[0][0] = rows[1][0] = double.NaN;
        double[] x = new double[2];
        Assert.AreEqual(QpStatus.Optimal, qp.Solve([0, 0], [3, 2], [9, 9], x));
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
}
