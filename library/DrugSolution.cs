using NanoTiva.Control;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Lab;

/// <summary>One drug's part of an optimum of the tracking QP.</summary>
public sealed class DrugSolution
{
    internal DrugSolution(TrackingRows rows, WorkingSet active, int horizon)
    {
        Moves = rows.Values[..horizon];
        (SteadyInput, SteadyLevel) = (rows.SteadyInput, rows.SteadyLevel);

        LqrLoop model = rows.Loop;
        List<(double Plasma, double Effect)> states = [(rows.InitialPlasma, rows.InitialEffect)];
        foreach (double move in Moves)
        {
            (double plasma, double effect) = states[^1];
            states.Add((
                plasma - model.Drain * plasma + model.Feed * (move + rows.ReturnFlow),
                effect + model.Ke0 * (plasma - effect)));
        }

        States = states;
        ActiveConstraints =
        [
            .. active.Active.Take(active.Factor.Count)
                .Select(row => ActiveConstraint.OfRow(row, horizon, isUpper: active.Sides[row] < 0))
                .OrderBy(constraint => (constraint.Kind, constraint.Step)),
        ];
    }

    /// <summary>The N moves v₀ … v_(N−1), one for each period.</summary>
    public IReadOnlyList<double> Moves { get; }

    /// <summary>The steady input vₐ.</summary>
    public double SteadyInput { get; }

    /// <summary>The steady state xₐ, in which plasma and the effect site both have this concentration.</summary>
    public double SteadyLevel { get; }

    /// <summary>The N + 1 states x₀ … x_N that the QP's model predicts under the moves.</summary>
    public IReadOnlyList<(double Plasma, double Effect)> States { get; }

    /// <summary>The inequalities that the solver holds at a bound, by kind and then by step.</summary>
    public IReadOnlyList<ActiveConstraint> ActiveConstraints { get; }
}
