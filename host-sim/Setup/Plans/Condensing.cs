using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Builds the condensed QP that <see cref="TrackingPlan"/> describes.</summary>
internal static class Condensing
{
    // A held concentration must not give way to the target as readily as a ratio does.
    private const double HoldFirmness = 25;

    public static void Fill(Plan plan, PlanSettings settings, FastSystem propofol, FastSystem remifentanil)
    {
        bool paper = settings.Controller == ControllerKind.Paper;
        FillDrug(plan.Propofol.Tracking, "propofol", propofol, settings.Propofol, paper);
        FillDrug(plan.Remifentanil.Tracking, "remifentanil", remifentanil, settings.Remifentanil, paper);

        // The Hessian's block for v_a: each drug's MᵀPM, and the offset cost.
        Vector<double> target = Vector<double>.Build.Dense(
            [plan.Propofol.SteadyGain / plan.Propofol.C50, plan.Remifentanil.SteadyGain / plan.Remifentanil.C50]);
        Vector<double> preference = PreferenceDirection(settings);
        Matrix<double> hessian = settings.PreferenceWeight * preference.OuterProduct(preference)
            + Matrix<double>.Build.DenseOfDiagonalArray(
                [propofol.M * propofol.P * propofol.M, remifentanil.M * remifentanil.P * remifentanil.M]);

        // The paper holds the target exactly, so v_a can move only along the line of equal potency.
        Vector<double> along = Vector<double>.Build.Dense([target[1], -target[0]]);
        Matrix<double> inverse = paper
            ? along.OuterProduct(along) / (along * hessian * along)
            : Coupled(hessian + settings.TargetWeight * target.OuterProduct(target), settings).Inverse();
        plan.Propofol.Tracking.SteadyCompliance = inverse[0, 0];
        plan.Remifentanil.Tracking.SteadyCompliance = inverse[1, 1];
        plan.SteadyCoupling = inverse[0, 1];
    }

    /// <summary>The paper's V = U ⊖ M, or the pump's own range when m is frozen into the state.</summary>
    public static InputSet Inputs(DrugSettings drug, bool paper) =>
        new(paper ? drug.CompensationBound : 0, Math.Min(drug.ReachableRatePerSecond, drug.BriskestRatePerSecond));

    // Through the cross term remifentanil would leave its reference whenever propofol cannot come down to its own.
    private static Matrix<double> Coupled(Matrix<double> hessian, PlanSettings settings) =>
        hessian.MapIndexed((row, column, entry) => row == column ? entry : settings.Estimator.GiveWayShare * entry);

    // For a ratio of 2 this is the paper's v_a1 − v_a2/2. It keeps that length for any other ratio.
    private static Vector<double> PreferenceDirection(PlanSettings settings) =>
        settings.Preference == PreferenceKind.Ratio
            ? Math.Sqrt(1.25) * Vector<double>.Build.Dense([settings.Ratio, -1]).Normalize(2)
            : Vector<double>.Build.Dense([0, Math.Sqrt(HoldFirmness)]);

    private static void FillDrug(TrackingPlan plan, string name, FastSystem system, DrugSettings drug, bool paper)
    {
        InputSet inputs = Inputs(drug, paper);
        if (system.A[0, 0] <= 0 || system.A[1, 1] <= 0)
        {
            throw new BadInputException(
                $"the period is too long for this patient's {name} kinetics under Euler's method. Shorten it.");
        }

        if (inputs.MaxSteady <= inputs.MinSteady)
        {
            throw new BadInputException(
                $"the greatest rate of {name} leaves the controller no range to work in. Raise it.");
        }

        (plan.PlasmaGain, plan.EffectGain) = (system.K[0], system.K[1]);
        plan.MoveWeight = system.MoveWeight;
        Vector<double> pull = system.M * system.P;
        (plan.PlasmaPull, plan.EffectPull) = (pull[0], pull[1]);
        (plan.MinInput, plan.MaxInput) = (inputs.Min, inputs.Max);
        (plan.MinSteadyInput, plan.MaxSteadyInput) = (inputs.MinSteady, inputs.MaxSteady);
    }
}
