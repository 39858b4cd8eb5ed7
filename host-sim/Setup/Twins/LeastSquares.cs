using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace NanoTiva.Host.Setup;

/// <summary>MathNet's Levenberg–Marquardt method, for a function that gives residuals.</summary>
internal static class LeastSquares
{
    private const double Tolerance = 1e-4;

    /// <summary>The point near the start, and within the bounds, with the least sum of squares.</summary>
    /// <param name="step">Of the forward differences. A rough function needs a long one.</param>
    public static double[] Minimise(
        Func<double[], double[]> residuals, double[] start, double[] least, double[] most, double step, int iterations)
    {
        // MathNet maps its own variables into the bounds by a sine, which has no slope at either end.
        double Inside(double x, int i) => Math.Clamp(x, least[i] + step, most[i] - step);

        Matrix<double> Slopes(Vector<double> point, Vector<double> _)
        {
            double[] here = residuals([.. point]);
            return Matrix<double>.Build.DenseOfColumnArrays(point.Select((x, i) =>
            {
                double[] moved = [.. point];
                moved[i] += x + step <= most[i] ? step : -step;
                return residuals(moved).Select((there, row) => (there - here[row]) / (moved[i] - x)).ToArray();
            }));
        }

        Vector<double> zeros = Vector<double>.Build.Dense(residuals(start).Length);
        IObjectiveModel model = ObjectiveFunction.NonlinearModel(
            (point, _) => Vector<double>.Build.Dense(residuals([.. point])), Slopes, zeros, zeros);
        var method = new LevenbergMarquardtMinimizer(
            gradientTolerance: Tolerance, stepTolerance: Tolerance, maximumIterations: iterations);
        return [.. method.FindMinimum(model, [.. start.Select(Inside)], least, most).MinimizingPoint];
    }
}
