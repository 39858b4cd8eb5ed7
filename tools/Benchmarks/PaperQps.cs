using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Benchmarks;

/// <summary>
/// The paper run's QPs as any solver takes them: minimise zᵀHz/2 + fᵀz with lower ≤ (z, Az) ≤ upper, where z is
/// v₀ … v₂₃ and v_a for propofol and then for remifentanil. They are built from the paper's cost and dynamics, and
/// not from the plan's change of variables. H and A are the same at every step.
/// </summary>
internal sealed class PaperQps : QpSeries
{
    private const int FastStates = 4;

    private static readonly MatrixBuilder<double> Matrices = Matrix<double>.Build;
    private static readonly VectorBuilder<double> Vectors = Vector<double>.Build;

    private readonly int horizon, variables;

    // The cost, and the terminal rows, in z followed by the fast state.
    private readonly Matrix<double> cost;
    private readonly List<Vector<double>> rows = [];
    private readonly List<(double Lower, double Upper)> variableBounds = [], rowBounds = [];

    public PaperQps(PaperRun run)
    {
        (Plan plan, PlanSettings settings) = (run.Plan, run.Settings);
        horizon = plan.Horizon;
        variables = 2 * (horizon + 1);
        cost = Matrices.Dense(variables + FastStates, variables + FastStates);
        AddDrug(0, plan, KineticModels.Propofol(settings.PropofolModel, settings.Patient), settings.Propofol);
        AddDrug(
            1, plan, KineticModels.Remifentanil(settings.RemifentanilModel, settings.Patient), settings.Remifentanil);
        Vector<double> offRatio = Unit(horizon) - Unit(variables - 1) / settings.Ratio;
        cost += plan.PreferenceWeight * offRatio.OuterProduct(offRatio);

        double potency = HillCurve.NominalPotency(plan, plan.TargetBis);
        rows.Add(plan.Propofol.SteadyGain / plan.Propofol.C50 * Unit(horizon)
            + plan.Remifentanil.SteadyGain / plan.Remifentanil.C50 * Unit(variables - 1));
        rowBounds.Add((potency, potency));

        Matrix<double> allRows = Matrices.DenseOfRowVectors(rows);
        H = 2 * cost.SubMatrix(0, variables, 0, variables);
        A = allRows.SubMatrix(0, rows.Count, 0, variables);
        for (int step = 0; step < PaperRun.Steps; step++)
        {
            Vector<double> state = Vectors.Dense(run.Inputs[step][..FastStates]);
            Vector<double> shift = allRows.SubMatrix(0, rows.Count, variables, FastStates) * state;
            F.Add(2 * cost.SubMatrix(0, variables, variables, FastStates) * state);
            Lower.Add(Vectors.Dense(
                [.. variableBounds.Select(b => b.Lower), .. rowBounds.Select((b, i) => b.Lower - shift[i])]));
            Upper.Add(Vectors.Dense(
                [.. variableBounds.Select(b => b.Upper), .. rowBounds.Select((b, i) => b.Upper - shift[i])]));
            run.Solve(step);
            Solutions.Add(Vectors.Dense([.. Solution(run.Qp.Propofol), .. Solution(run.Qp.Remifentanil)]));
        }
    }

    public override Matrix<double> H { get; }

    /// <summary>The terminal set's two-sided rows for each drug, and last the equality that holds the target.</summary>
    public override Matrix<double> A { get; }

    private double[] Solution(TrackingRows drug) => [.. drug.Values[..horizon], drug.SteadyInput];

    private Vector<double> Unit(int index) => Vectors.Dense(variables + FastStates, i => i == index ? 1 : 0);

    private void AddDrug(int drug, Plan plan, Kinetics kinetics, DrugSettings weights)
    {
        var system = new FastSystem(kinetics, weights, plan.PeriodSeconds);
        TrackingPlan limits = (drug == 0 ? plan.Propofol : plan.Remifentanil).Tracking;
        Matrix<double> q = Matrices.DenseOfDiagonalArray([weights.PlasmaWeight, weights.EffectWeight]);
        int first = drug * (horizon + 1);
        Vector<double> steady = Unit(first + horizon);

        // x_k − x_a, which follows the dynamics with v_k − v_a for its input.
        Matrix<double> error = Matrices.DenseOfRowVectors(Unit(variables + 2 * drug), Unit(variables + 2 * drug + 1))
            - system.M.OuterProduct(steady);
        for (int k = 0; k < horizon; k++)
        {
            Vector<double> move = Unit(first + k) - steady;
            cost.Add(error.Transpose() * q * error + weights.RateWeight * move.OuterProduct(move), cost);
            error = system.A * error + system.B.OuterProduct(move);
            variableBounds.Add((limits.MinInput, limits.MaxInput));
        }

        cost.Add(error.Transpose() * system.P * error, cost);
        variableBounds.Add((limits.MinSteadyInput, limits.MaxSteadyInput));
        foreach (Vector<double> gain in system.Gains().Take(Math.Max(limits.LowerFacets, limits.UpperFacets)))
        {
            rows.Add(gain * error + steady);
            rowBounds.Add((limits.MinInput, limits.MaxInput));
        }
    }
}
