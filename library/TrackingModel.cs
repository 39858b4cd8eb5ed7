using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Lab;

/// <summary>
/// One drug's part of the tracking problem. The state x is (plasma, effect site), in µg/mL for propofol and ng/mL for
/// remifentanil, and the input v is in mg/s or µg/s. A matrix is a list of its rows.
/// </summary>
public sealed class TrackingModel
{
    internal TrackingModel(DrugPlan drug, int periodSeconds)
    {
        var set = new TerminalFacets(drug, periodSeconds);
        TrackingPlan stored = drug.Tracking;

        // A plan holds MᵀP and K in place of P. M is SteadyGain·(1, 1), and BᵀPA = −(R + BᵀPB)·K gives P's corner.
        double cross = -stored.MoveWeight * set.K[1] / (set.B[0] * set.A[1, 1]);
        Matrix<double> p = Matrix<double>.Build.DenseOfRowArrays(
            [stored.PlasmaPull / drug.SteadyGain - cross, cross], [cross, stored.EffectPull / drug.SteadyGain - cross]);

        // The Riccati equation, solved for Q.
        Matrix<double> q = p - set.A.Transpose() * p * set.A + stored.MoveWeight * set.K.OuterProduct(set.K);
        (A, B, K, P) = (set.A.ToRowArrays(), set.B.ToArray(), set.K.ToArray(), p.ToRowArrays());
        (Q, R) = (q.Diagonal().ToArray(), stored.MoveWeight - set.B * p * set.B);
        InputBounds = (stored.MinInput, stored.MaxInput);
        F = [.. set.All.Select(facet => facet.Normal.ToArray())];
        G = [.. set.All.Select(facet => facet.Bound)];
    }

    /// <summary>The 2×2 matrix of x⁺ = A·x + B·v, for one period.</summary>
    public IReadOnlyList<IReadOnlyList<double>> A { get; }

    /// <summary>The two entries of B in the same equation.</summary>
    public IReadOnlyList<double> B { get; }

    /// <summary>The two entries of Q's diagonal.</summary>
    public IReadOnlyList<double> Q { get; }

    /// <summary>The input's weight. For an MPC that learns, it is doubled until every state is feasible.</summary>
    public double R { get; }

    /// <summary>The two entries of the terminal law's gain: v = K·(x − xₐ) + vₐ.</summary>
    public IReadOnlyList<double> K { get; }

    /// <summary>The 2×2 terminal weight, which solves the Riccati equation.</summary>
    public IReadOnlyList<IReadOnlyList<double>> P { get; }

    /// <summary>The least and the greatest move.</summary>
    public (double Lower, double Upper) InputBounds { get; }

    /// <summary>The terminal set is F·z ≤ G, where z is (plasma, effect site, steady input).</summary>
    public IReadOnlyList<IReadOnlyList<double>> F { get; }

    /// <summary>The bound for each row of <see cref="F"/>.</summary>
    public IReadOnlyList<double> G { get; }
}
