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

/// <summary>What the estimator has learnt by one moment. It is a copy, so no later reading can reach it.</summary>
internal readonly record struct LearntResponse(
    LearntSite Propofol, LearntSite Remifentanil, double Gamma, double Offset, double Sensitivity)
{
    public static LearntResponse Of(ResponseEstimator estimator) => new(
        LearntSite.Of(estimator.Propofol),
        LearntSite.Of(estimator.Remifentanil),
        estimator.Gamma,
        estimator.Offset,
        estimator.Sensitivity);

    /// <summary>The BIS at the end of these courses of plasma concentration, given each second from now.</summary>
    public double BisAfter(Plan plan, ReadOnlySpan<double> propofolPlasma, ReadOnlySpan<double> remifentanilPlasma)
    {
        var surface = new ResponseSurface(Propofol.C50, Remifentanil.C50, Gamma, Beta: 0, plan.E0, plan.Emax);
        double bis = surface.Bis(Propofol.After(propofolPlasma), Remifentanil.After(remifentanilPlasma));
        return Math.Clamp(bis + Offset, 0, 100);
    }
}
