using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>One drug's effect site as the estimator has it.</summary>
internal readonly record struct LearntSite(double Level, double Ke0PerSecond, double C50)
{
    public static LearntSite Of(LearntEffectSite site) => new(site.Level, site.Ke0PerSecond, 1 / site.Scale);

    /// <summary>The level after following the plasma, which is given for each second from now.</summary>
    public double After(ReadOnlySpan<double> plasma)
    {
        double level = Level, share = 1 - Math.Exp(-Ke0PerSecond);
        for (int i = 1; i < plasma.Length; i++)
        {
            level += share * (0.5 * (plasma[i - 1] + plasma[i]) - level);
        }

        return level;
    }
}

/// <summary>What the estimator has learnt by one second. It is a copy, so no later reading can reach it.</summary>
/// <param name="Offset">BIS points that the drugs do not explain, the swing included.</param>
/// <param name="OffsetAhead">The same a minute later, when part of the swing has died away.</param>
/// <param name="VarianceAhead">The filter's own variance for the reading a minute later.</param>
internal readonly record struct LearntResponse(
    LearntSite Propofol,
    LearntSite Remifentanil,
    double Gamma,
    double Emax,
    double Offset,
    double OffsetAhead,
    double VarianceAhead,
    double Sensitivity)
{
    public const int AheadSeconds = 60;

    private const double ComparedBis = 50;

    public static LearntResponse Of(ResponseEstimator estimator, Plan plan)
    {
        EstimatorPlan tuning = plan.Estimator;
        double kept = Math.Exp(-AheadSeconds / tuning.SwingSeconds);
        double[] gradient = [.. estimator.Gradient];
        gradient[EstimatorPlan.Swing] = kept;
        double added = AheadSeconds * tuning.Drift[EstimatorPlan.Offset] + tuning.ReadingVariance / plan.PeriodSeconds
            + (1 - kept * kept) * tuning.Drift[EstimatorPlan.Swing] * tuning.SwingSeconds / 2;
        return new(
            LearntSite.Of(estimator.Propofol),
            LearntSite.Of(estimator.Remifentanil),
            estimator.Gamma,
            estimator.Emax,
            estimator.Offset,
            estimator.Offset - (1 - kept) * estimator.Filter.Estimate[EstimatorPlan.Swing],
            estimator.Filter.Variance(gradient) + added,
            SensitivityOf(estimator, plan));
    }

    /// <summary>The level that the nominal patient needs for BIS 50, over this one's need, swings aside.</summary>
    public static double SensitivityOf(ResponseEstimator estimator, Plan plan) =>
        estimator.Gain(plan.Propofol.C50, plan.Remifentanil.C50) * HillCurve.NominalPotency(plan, ComparedBis)
        / estimator.LearntPotencyFor(ComparedBis);

    /// <summary>The reading a minute later, after these plasma concentrations in each second from now.</summary>
    public double BisAfter(Plan plan, ReadOnlySpan<double> propofolPlasma, ReadOnlySpan<double> remifentanilPlasma)
    {
        var surface = new ResponseSurface(Propofol.C50, Remifentanil.C50, Gamma, Beta: 0, plan.E0, Emax);
        double bis = surface.Bis(Propofol.After(propofolPlasma), Remifentanil.After(remifentanilPlasma));
        return Math.Clamp(bis + OffsetAhead, 0, 100);
    }
}
