using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Qp;

namespace NanoTiva.Benchmarks;

/// <summary>
/// Dense QPs with n variables and 2n rows: minimise zᵀHz/2 + fᵀz with lower ≤ Az ≤ upper. The origin is feasible and
/// the unconstrained optimum is far from it, so most of the n rows that could be active are.
/// </summary>
internal sealed class RandomQps : QpSeries
{
    public const int Count = 20;

    private readonly double[][] hessian, rows;
    private readonly (double[] F, double[] Lower, double[] Upper)[] problems;

    public RandomQps(int n)
    {
        var random = new Random(n);
        var normal = new Normal(0, 1, random);
        var width = new ContinuousUniform(0.1, 2, random);
        Matrix<double> root = Matrix<double>.Build.Random(n, n, normal);
        H = root.TransposeThisAndMultiply(root) / n + 0.1 * Matrix<double>.Build.DenseIdentity(n);
        A = Matrix<double>.Build.Random(2 * n, n, normal);
        (hessian, rows) = (H.ToRowArrays(), A.ToRowArrays());
        problems = new (double[], double[], double[])[Count];
        for (int i = 0; i < Count; i++)
        {
            F.Add(Vector<double>.Build.Random(n, normal));
            Lower.Add(-Vector<double>.Build.Random(2 * n, width));
            Upper.Add(Vector<double>.Build.Random(2 * n, width));
            problems[i] = ([.. F[i]], [.. Lower[i]], [.. Upper[i]]);
            Solutions.Add(Vector<double>.Build.Dense(SolveCold(i)));
        }
    }

    public static int[] Sizes { get; } = [10, 50, 100];

    public override Matrix<double> H { get; }

    public override Matrix<double> A { get; }

    /// <summary>With a new solver, so the factorisation of H is part of the work.</summary>
    public double[] SolveCold(int index)
    {
        (double[] f, double[] lower, double[] upper) = problems[index];
        double[] solution = new double[f.Length];
        QpStatus status = new DenseQp(hessian, rows).Solve(f, lower, upper, solution);
        return status == QpStatus.Optimal ? solution : throw new InvalidOperationException($"The QP is {status}.");
    }
}
