using MathNet.Numerics.LinearAlgebra;

namespace NanoTiva.Host.Setup;

/// <summary>Three compartments and an effect site. Volumes are in L, clearances in L/min, ke0 in 1/min.</summary>
internal sealed record Kinetics(double V1, double V2, double V3, double Cl1, double Cl2, double Cl3, double Ke0)
{
    /// <summary>A of dx/dt = A·x + B·u, per second, with x = (plasma, fast tissue, slow tissue, effect site).</summary>
    public Matrix<double> StateMatrix() => Matrix<double>.Build.DenseOfArray(new[,]
    {
        { -(Cl1 + Cl2 + Cl3) / V1, Cl2 / V1, Cl3 / V1, 0 },
        { Cl2 / V2, -Cl2 / V2, 0, 0 },
        { Cl3 / V3, 0, -Cl3 / V3, 0 },
        { Ke0, 0, 0, -Ke0 },
    }) / 60;

    /// <summary>B of the same equation, for u in mg/s or µg/s.</summary>
    public Vector<double> InputVector() => Vector<double>.Build.Dense([1 / V1, 0, 0, 0]);

    public bool IsPhysical => new[] { V1, V2, V3, Cl1, Cl2, Cl3, Ke0 }.All(p => double.IsFinite(p) && p > 0);
}
