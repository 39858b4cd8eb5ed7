using NanoTiva.Control;
using NanoTiva.Plans;
using NanoTiva.Qp;
using static System.FormattableString;

namespace NanoTiva.Host.Setup;

/// <summary>
/// Checks that the paper's QP has a solution, and finds out why not by trying what would give it one.
/// </summary>
internal static class PaperRefusal
{
    private const int MostDoublings = 12;

    /// <summary>The paper's theorem keeps a feasible problem feasible, so the drug-free start decides.</summary>
    /// <param name="plan">The plan to check.</param>
    /// <param name="settings">What it was made from.</param>
    /// <param name="build">Makes the plan for other settings, without checking it.</param>
    /// <returns>Null if the QP has a solution.</returns>
    public static string? Cause(Plan plan, PlanSettings settings, Func<PlanSettings, Plan> build) => IsFeasible(plan)
        ? null
        : NoSteadyState(settings, plan) ?? OutOfReach(settings, other => IsFeasible(build(other)));

    private static bool IsFeasible(Plan plan)
    {
        var controller = new Controller(plan);
        ((TrackingMpc)controller.Law).Qp.WorkLimit = 100 * TrackingQp.DefaultWorkLimit;
        return controller.Step() == QpStatus.Optimal;
    }

    // Null if some admissible steady input gives the target.
    private static string? NoSteadyState(PlanSettings settings, Plan plan)
    {
        var line = new SteadyStates(plan);
        line.Set(HillCurve.NominalPotency(plan, plan.TargetBis), 0, 0);
        (TrackingPlan propofol, TrackingPlan remifentanil) = (plan.Propofol.Tracking, plan.Remifentanil.Tracking);
        string start =
            Invariant($"the paper's formulation is infeasible for a {settings.Patient} at BIS {settings.TargetBis}: ");
        if (line.Total < propofol.MinSteadyInput + line.Exchange * remifentanil.MinSteadyInput)
        {
            return start + Invariant($"its least inputs, {propofol.MinInput} mg/s and {remifentanil.MinInput} µg/s, ")
                + (line.Limited ? "are already more than the ceilings allow. " : "already give a deeper BIS. ")
                + "The clinical controller has no floor under the rates; use that.";
        }

        return line.Total > propofol.MaxSteadyInput + line.Exchange * remifentanil.MaxSteadyInput
            ? start + "the greatest rates cannot hold that BIS. Raise them."
            : null;
    }

    private static string OutOfReach(PlanSettings settings, Func<PlanSettings, bool> isFeasible)
    {
        IEnumerable<string> remedies = Enumerable.Range(settings.Horizon + 1, Plan.MaxHorizon - settings.Horizon)
            .Where(horizon => isFeasible(settings with { Horizon = horizon }))
            .Select(horizon => $"lengthen the horizon to {horizon}")
            .Take(1)
            .Concat(Enumerable.Range(1, MostDoublings)
                .Where(doublings => isFeasible(settings.WithRateWeights(1 << doublings)))
                .Select(doublings => $"multiply r by {1 << doublings}, which widens the terminal set")
                .Take(1))
            .DefaultIfEmpty("lengthen the horizon and raise r against q");
        (DrugSettings p, DrugSettings r) = (settings.Propofol, settings.Remifentanil);
        return $"the paper's formulation is infeasible with a horizon of {settings.Horizon} and the weights "
            + Invariant($"q = [{p.PlasmaWeight}, {p.EffectWeight}, {r.PlasmaWeight}, {r.EffectWeight}] and ")
            + Invariant($"r = [{p.RateWeight}, {r.RateWeight}]. A steady state gives the target, but its terminal ")
            + $"set cannot be reached from no drug in that many steps. To mend it, {string.Join(", or ", remedies)}.";
    }
}
