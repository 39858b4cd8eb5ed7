using MathNet.Numerics.LinearAlgebra;

namespace NanoTiva.Host.Setup;

/// <summary>
/// One drug's fast compartments (plasma, effect site) after Euler discretisation, with the tissues split off as a
/// disturbance, and the LQR law for them. The drugs' kinetics are independent, so each is designed alone.
/// </summary>
internal sealed class FastSystem
{
    private const int Plasma = 0, Effect = 3;

    public FastSystem(Kinetics kinetics, DrugSettings weights, double periodSeconds)
    {
        Matrix<double> full = kinetics.StateMatrix();
        A = Matrix<double>.Build.DenseIdentity(2) + periodSeconds * Matrix<double>.Build.DenseOfArray(new[,]
        {
            { full[Plasma, Plasma], full[Plasma, Effect] },
            { full[Effect, Plasma], full[Effect, Effect] },
        });
        B = Vector<double>.Build.Dense([periodSeconds * kinetics.InputVector()[Plasma], 0]);

        // D = −(BᵀB)⁻¹BᵀAˢ. The tissues act on the plasma alone, as B does, so the cancellation is exact.
        D = -periodSeconds * full.Row(Plasma, 1, 2) / B[0];
        M = (Matrix<double>.Build.DenseIdentity(2) - A).Solve(B);
        P = SolveRiccati(Matrix<double>.Build.DenseOfDiagonalArray([weights.PlasmaWeight, weights.EffectWeight]),
            weights.RateWeight);
        MoveWeight = weights.RateWeight + B * P * B;
        K = -(B * P * A) / MoveWeight;
        Phi = A + B.OuterProduct(K);
    }

    public Matrix<double> A { get; }

    public Vector<double> B { get; }

    /// <summary>The compensation gain on (fast tissue, slow tissue).</summary>
    public Vector<double> D { get; }

    /// <summary>The equilibrium x_a = M·v_a.</summary>
    public Vector<double> M { get; }

    public Matrix<double> P { get; }

    /// <summary>v = K(x − x_a) + v_a. The paper's table prints −K.</summary>
    public Vector<double> K { get; }

    /// <summary>A + BK.</summary>
    public Matrix<double> Phi { get; }

    /// <summary>R + BᵀPB.</summary>
    public double MoveWeight { get; }

    /// <summary>K, KΦ, KΦ², …: the LQR law's input at each later step, for each unit of error now.</summary>
    public IEnumerable<Vector<double>> Gains()
    {
        for (Vector<double> gain = K; ; gain *= Phi)
        {
            yield return gain;
        }
    }

    // The structure-preserving doubling algorithm (Chu, Fan, Lin and Wang 2004). Each pass doubles the horizon.
    private Matrix<double> SolveRiccati(Matrix<double> q, double r)
    {
        Matrix<double> a = A, g = B.OuterProduct(B) / r, h = q;
        for (int pass = 0; pass < 60 && a.FrobeniusNorm() > 1e-18; pass++)
        {
            Matrix<double> inverse = (Matrix<double>.Build.DenseIdentity(2) + g * h).Inverse();
            (a, g, h) = (a * inverse * a, g + a * inverse * g * a.Transpose(), h + a.Transpose() * h * inverse * a);
        }

        return h;
    }
}
