namespace NanoTiva.Host.Setup;

/// <summary>The admissible inputs V, and the strictly admissible steady inputs inside them.</summary>
internal sealed record InputSet(double Min, double Max)
{
    private const double Epsilon = 1e-3;
    private const double Lambda = 0.99;

    public double MinSteady => Min + Epsilon;

    public double MaxSteady => Math.Min(Lambda * Max, Max - Epsilon);

    /// <summary>The paper's V = U ⊖ M, or the pump's own range when the QP is told of the return flow.</summary>
    public static InputSet Of(DrugSettings drug, bool paper) =>
        new(paper ? drug.CompensationBound : 0, drug.ReachableRatePerSecond);
}
