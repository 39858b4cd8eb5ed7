using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Random;

namespace NanoTiva.Tune;

/// <summary>
/// CMA-ES (Hansen and Ostermeier 2001) with the usual constants. It uses only the order of a generation's costs, so
/// each generation can be judged on new patients.
/// </summary>
internal sealed class EvolutionStrategy
{
    private readonly Normal normal;
    private readonly int n;
    private readonly Vector<double> weights;
    private readonly double effectiveParents;
    private Matrix<double> covariance;
    private Vector<double> stepPath, covariancePath;

    public EvolutionStrategy(int dimensions, int offspring, double step, int seed)
    {
        normal = new Normal(new MersenneTwister(seed));
        n = dimensions;
        Offspring = offspring;
        Step = step;
        weights =
            Vector<double>.Build.Dense(offspring / 2, i => Math.Log((offspring + 1) / 2.0 / (i + 1))).Normalize(1);
        effectiveParents = 1 / (weights * weights);
        covariance = Matrix<double>.Build.DenseIdentity(n);
        Mean = stepPath = covariancePath = Vector<double>.Build.Dense(n);
    }

    public int Offspring { get; }

    public Vector<double> Mean { get; private set; }

    public double Step { get; private set; }

    /// <summary>Draws a generation and moves towards its better half. Gives the least cost met.</summary>
    public double Advance(Func<Vector<double>, double> cost)
    {
        Evd<double> eigen = covariance.Evd(Symmetricity.Symmetric);
        Matrix<double> root = eigen.EigenVectors * eigen.D.PointwiseSqrt() * eigen.EigenVectors.Transpose();
        (Vector<double> Move, double Cost)[] best = [.. Enumerable.Range(0, Offspring)
            .Select(_ => root * Vector<double>.Build.Random(n, normal))
            .Select(move => (Move: move, Cost: cost(Mean + Step * move)))
            .OrderBy(trial => trial.Cost)
            .Take(weights.Count)];
        Matrix<double> parents = Matrix<double>.Build.DenseOfColumnVectors(best.Select(trial => trial.Move));
        Vector<double> shift = parents * weights;
        Mean += Step * shift;

        double mu = effectiveParents;
        double stepRate = (mu + 2) / (n + mu + 5), pathRate = (4 + mu / n) / (n + 4 + 2 * mu / n);
        double rankOne = 2 / (Math.Pow(n + 1.3, 2) + mu), rankMu = 2 * (mu - 2 + 1 / mu) / (Math.Pow(n + 2, 2) + mu);
        stepPath = (1 - stepRate) * stepPath + Math.Sqrt(stepRate * (2 - stepRate) * mu) * root.Solve(shift);
        covariancePath = (1 - pathRate) * covariancePath + Math.Sqrt(pathRate * (2 - pathRate) * mu) * shift;
        covariance = (1 - rankOne - rankMu) * covariance
            + rankOne * covariancePath.OuterProduct(covariancePath)
            + rankMu * parents * Matrix<double>.Build.DiagonalOfDiagonalVector(weights) * parents.Transpose();
        Step *= Math.Exp(stepRate / (1 + stepRate) * (stepPath.L2Norm() / Math.Sqrt(n - 0.5) - 1));
        return best[0].Cost;
    }
}
