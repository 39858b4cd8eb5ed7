using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Host.Setup;

/// <summary>
/// The fast states of one drug from which admissible moves reach its terminal set within the horizon, for some
/// admissible steady input. The set is convex. The general solver decides, from the hard constraints alone.
/// </summary>
internal sealed class FeasibleStates
{
    private readonly DenseQp solver;
    private readonly double[] lower, upper, linear, moves;
    private readonly (Vector<double> OnState, double Bound)[] facets;
    private readonly int horizon;

    /// <param name="plan">A plan of an MPC.</param>
    /// <param name="drug">One of its two drugs.</param>
    /// <param name="withholdFirstMove">The first move must be the least input, as a chance constraint may ask.</param>
    public FeasibleStates(Plan plan, DrugPlan drug, bool withholdFirstMove = false)
    {
        // The variables are v₀ … v_(N−1) and v_a.
        horizon = plan.Horizon;
        var set = new TerminalFacets(drug, plan.PeriodSeconds);
        Matrix<double> fromState = Matrix<double>.Build.DenseIdentity(2);
        Matrix<double> fromVariables = Matrix<double>.Build.Dense(3, horizon + 1);
        fromVariables[2, horizon] = 1;
        for (int k = horizon - 1; k >= 0; k--, fromState *= set.A)
        {
            fromVariables.SetColumn(k, 0, 2, fromState * set.B);
        }

        double[][] identity = Matrix<double>.Build.DenseIdentity(horizon + 1).ToRowArrays();
        facets = [.. set.All.Select(facet => (facet.Normal.SubVector(0, 2) * fromState, facet.Bound))];
        solver = new(identity, [.. identity[..horizon], .. set.All.Select(f => (f.Normal * fromVariables).AsArray())]);
        (linear, moves) = (new double[horizon + 1], new double[horizon + 1]);
        lower = [.. Enumerable.Repeat(drug.Tracking.MinInput, horizon), .. facets.Select(_ => double.NegativeInfinity)];
        upper = [.. Enumerable.Repeat(drug.Tracking.MaxInput, lower.Length)];
        upper[0] = withholdFirstMove ? lower[0] : upper[0];
    }

    public bool Contains(double plasma, double effect)
    {
        foreach ((int i, (Vector<double> onState, double bound)) in facets.Index())
        {
            upper[horizon + i] = bound - onState[0] * plasma - onState[1] * effect;
        }

        return solver.Solve(linear, lower, upper, moves) == QpStatus.Optimal;
    }

    /// <summary>Whether it holds every state in which both concentrations are between zero and this level.</summary>
    public bool ContainsSquare(double level) =>
        Contains(0, level) && Contains(level, 0) && Contains(level, level) && Contains(0, 0);
}
