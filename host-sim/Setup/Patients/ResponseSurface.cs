using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>How the two drugs' potencies combine. With β = 0 both are plain addition.</summary>
internal enum InteractionForm
{
    Minto,
    Greco,
}

/// <summary>BIS from effect-site concentrations: propofol in µg/mL and remifentanil in ng/mL.</summary>
internal sealed record ResponseSurface(
    double C50Propofol,
    double C50Remifentanil,
    double Gamma,
    double Beta,
    double E0,
    double Emax,
    InteractionForm Form = InteractionForm.Minto)
{
    /// <summary>Bouillon et al., Anesthesiology 2004;100:1353. Every controller starts from this surface.</summary>
    public static ResponseSurface Bouillon { get; } = new(4.47, 19.3, 1.43, 0, 97.4, 97.4);

    /// <summary>The surface that a plan's controller assumes.</summary>
    public static ResponseSurface NominalOf(Plan plan) =>
        new(plan.Propofol.C50, plan.Remifentanil.C50, plan.Gamma, 0, plan.E0, plan.Emax);

    /// <summary>Not clipped: a surface whose Emax exceeds its E0 goes below zero.</summary>
    public double Bis(double propofolCe, double remifentanilCe)
    {
        double propofol = propofolCe / C50Propofol;
        double remifentanil = remifentanilCe / C50Remifentanil;
        double sum = propofol + remifentanil;
        if (sum <= 0)
        {
            return E0;
        }

        double share = propofol / sum;
        double potency = Form == InteractionForm.Minto
            ? sum / (1 - Beta * share * (1 - share))
            : sum + Beta * propofol * remifentanil;
        double power = Math.Pow(potency, Gamma);
        return E0 - Emax * power / (1 + power);
    }

    /// <summary>The combined potency U that gives this BIS.</summary>
    public double Potency(double bis) => Math.Pow((E0 - bis) / (Emax - E0 + bis), 1 / Gamma);
}
