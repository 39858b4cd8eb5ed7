using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

/// <summary>A small QP in plain matrices, with a solver that shares nothing with the product's.</summary>
internal sealed record RandomQp(Matrix<double> H, Vector<double> F, Matrix<double> A, double[] Lower, double[] Upper)
{
    /// <summary>Small whole numbers make zero, repeated and dependent rows, ties and equalities common.</summary>
    public static Gen<double> Whole { get; } = Gen.Int[-2, 2].Select(i => (double)i);

    public static Gen<RandomQp> Degenerate { get; } = Any(Whole);

    public static Gen<RandomQp> General { get; } = Any(Seeded.Between(-2, 2));

    public static Gen<RandomQp> Sized(Gen<double> entry, int n, int m) =>
        from root in entry.Array[n * n]
        from f in entry.Array[n]
        from a in entry.Array[m * n]
        from lower in entry.Array[m]
        from width in Gen.Frequency((3, entry.Select(x => 2 * Math.Abs(x))), (1, Gen.Const(DenseQp.Unbounded))).Array[m]
        let square = Matrix<double>.Build.Dense(n, n, root)
        select new RandomQp(
            square.TransposeThisAndMultiply(square) + 0.1 * Matrix<double>.Build.DenseIdentity(n),
            3 * Vector<double>.Build.Dense(f),
            Matrix<double>.Build.Dense(m, n, a),
            [.. lower.Select(x => x - 1)],
            [.. lower.Zip(width, (x, w) => x - 1 + w)]);

    public RandomQp WithFeasibleOrigin() =>
        this with { Lower = [.. Lower.Select(x => -Math.Abs(x))], Upper = [.. Upper.Select(Math.Abs)] };

    /// <summary>
    /// Tries every choice of active rows, and keeps the feasible point of least cost. Null if there is none.
    /// </summary>
    public Vector<double>? SolveByEnumeration()
    {
        Matrix<double> inverse = H.Inverse();
        return Choices(0, H.RowCount)
            .Select(active => StationaryPoint(inverse, active))
            .OfType<Vector<double>>()
            .Where(x => (A * x).Select((value, i) => Math.Max(Lower[i] - value, value - Upper[i])).Max() < 1e-8)
            .MinBy(x => 0.5 * (x * H * x) + F * x);
    }

    private static Gen<RandomQp> Any(Gen<double> entry) =>
        Gen.Select(Gen.Int[1, 4], Gen.Int[1, 6]).SelectMany((n, m) => Sized(entry, n, m));

    private IEnumerable<(int Row, double Bound)[]> Choices(int row, int room) => room == 0 || row == A.RowCount
        ? [[]]
        : Choices(row + 1, room).Concat(
            from bound in new[] { Lower[row], Upper[row] }
            where bound < 1e20
            from rest in Choices(row + 1, room - 1)
            select rest.Prepend((row, bound)).ToArray());

    private Vector<double>? StationaryPoint(Matrix<double> inverse, (int Row, double Bound)[] active)
    {
        Vector<double> free = -(inverse * F);
        if (active.Length == 0)
        {
            return free;
        }

        Matrix<double> rows = Matrix<double>.Build.DenseOfRowVectors(active.Select(a => A.Row(a.Row)));
        Vector<double> gap = Vector<double>.Build.DenseOfEnumerable(active.Select(a => a.Bound)) - rows * free;
        Vector<double> x = free + inverse * rows.Transpose() * (rows * inverse * rows.Transpose()).LU().Solve(gap);
        return x.All(value => Math.Abs(value) < 1e8) ? x : null;
    }
}
