using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Exact responses of the four-compartment model, as rows over (state, rate).</summary>
internal sealed class Discretisation
{
    private const int Effect = 3, Rate = DrugPlan.States;
    private const int LatestPeakSeconds = 1200;

    private readonly Matrix<double> second;

    // exp([A B; 0 0]·1 s). No rate constant nears 1/s, so the series has converged well before its last term.
    public Discretisation(Kinetics kinetics)
    {
        Matrix<double> generator = Matrix<double>.Build.Dense(DrugPlan.RowLength, DrugPlan.RowLength);
        generator.SetSubMatrix(0, 0, kinetics.StateMatrix());
        generator.SetColumn(Rate, 0, DrugPlan.States, kinetics.InputVector());
        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(DrugPlan.RowLength);
        second =
            Enumerable.Range(1, 10).Reverse().Aggregate(identity, (sum, term) => identity + generator * sum / term);
    }

    public double[] Transition() => second.SubMatrix(0, DrugPlan.States, 0, DrugPlan.RowLength).ToRowMajorArray();

    /// <summary>
    /// The effect site at later and later times, when the rate runs for a while and then stops. The spacing doubles
    /// every third row, which lets a peak hide between two rows by well under 1 %.
    /// </summary>
    public double[] PeakRows(int runSeconds)
    {
        Matrix<double> run = second.Power(runSeconds), stride = second * second;
        run.ClearRow(Rate);
        Vector<double> effect = Vector<double>.Build.Dense(DrugPlan.RowLength, i => i == Effect ? 1 : 0);
        List<double> rows = [];
        for (int row = 1, seconds = 0, spacing = 2; seconds < LatestPeakSeconds; row++)
        {
            rows.AddRange(effect * run);
            effect *= stride;
            seconds += spacing;
            if (row % 3 == 0)
            {
                (stride, spacing) = (stride * stride, 2 * spacing);
            }
        }

        return [.. rows];
    }
}
