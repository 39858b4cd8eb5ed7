using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Design.Models;
using NanoTiva.Plans;

namespace NanoTiva.Design;

/// <summary>Exact responses of the four-compartment model, as rows over (state, rate).</summary>
internal static class Discretisation
{
    private const int Effect = 3, Rate = DrugPlan.States;

    // The peak is sought at times that grow by this factor. Between two of them it hides by well under 1 %.
    private const double PeakSpacing = 1.25;
    private const double LatestPeakSeconds = 1200;

    public static double[] Transition(Kinetics kinetics) =>
        Step(kinetics, 1).SubMatrix(0, DrugPlan.States, 0, DrugPlan.RowLength).ToRowMajorArray();

    /// <summary>The effect site at later and later times, when the rate runs for a while and then stops.</summary>
    public static double[] PeakRows(Kinetics kinetics, double runSeconds)
    {
        Matrix<double> run = Step(kinetics, runSeconds);
        run.ClearRow(Rate);
        List<double> rows = [];
        for (double seconds = runSeconds; seconds < LatestPeakSeconds; seconds *= PeakSpacing)
        {
            rows.AddRange(Step(kinetics, seconds - runSeconds).Row(Effect) * run);
        }

        return [.. rows];
    }

    // exp([A B; 0 0]·t), by scaling and squaring a Taylor series.
    private static Matrix<double> Step(Kinetics kinetics, double seconds)
    {
        Matrix<double> generator = Matrix<double>.Build.Dense(DrugPlan.RowLength, DrugPlan.RowLength);
        generator.SetSubMatrix(0, 0, kinetics.StateMatrix());
        generator.SetColumn(Rate, 0, DrugPlan.States, kinetics.InputVector());
        int squarings = Math.Max(0, Math.ILogB(seconds * generator.InfinityNorm() + double.Epsilon) + 5);
        generator *= Math.ScaleB(seconds, -squarings);

        Matrix<double> identity = Matrix<double>.Build.DenseIdentity(DrugPlan.RowLength), result = identity;
        for (int term = 8; term > 0; term--)
        {
            result = identity + generator * result / term;
        }

        return result.Power(1 << squarings);
    }
}
