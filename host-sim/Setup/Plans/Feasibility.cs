using NanoTiva.Control;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Host.Setup;

/// <summary>Checks, before a plan is used, that its QP will have a solution.</summary>
internal static class Feasibility
{
    private const int WorkLimit = 100 * TrackingQp.DefaultWorkLimit;

    /// <summary>The paper's theorem keeps a feasible problem feasible, so the drug-free start decides.</summary>
    public static bool AtStart(Plan plan)
    {
        var controller = new Controller(plan);
        ((TrackingMpc)controller.Law).Qp.WorkLimit = WorkLimit;
        return controller.Step() == QpStatus.Optimal;
    }

    /// <summary>
    /// The form for use keeps each drug's state within a square. The feasible states are convex, and the two drugs'
    /// constraints are independent, so four corners decide for every state.
    /// </summary>
    public static bool Everywhere(Plan plan)
    {
        var qp = new TrackingQp(plan) { WorkLimit = WorkLimit };
        return new (int Plasma, int Effect)[] { (0, 0), (1, 0), (1, 1), (0, 1) }.All(corner =>
        {
            foreach ((int drug, TrackingRows rows) in new[] { qp.Propofol, qp.Remifentanil }.Index())
            {
                qp.Inputs[2 * drug] = corner.Plasma * rows.HighestLevel;
                qp.Inputs[2 * drug + 1] = corner.Effect * rows.HighestLevel;

                // Any reference would do. One near the state needs the fewest iterations.
                qp.Inputs[4 + drug] = corner.Effect * rows.Plan.MaxSteadyInput;
            }

            return qp.Solve() == QpStatus.Optimal;
        });
    }
}
