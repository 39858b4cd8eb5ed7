using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>How reports name one drug and find its values.</summary>
/// <param name="RateUnit">The paper's, in which the code keeps rates.</param>
/// <param name="ClinicalUnit">The one in which anaesthetists prescribe.</param>
/// <param name="ClinicalSeconds">The length of the time in that unit.</param>
internal sealed record DrugView(
    string Name,
    string RateUnit,
    string ClinicalUnit,
    int ClinicalSeconds,
    string ConcentrationUnit,
    Func<TraceRow, DrugSample> Sample,
    Func<PlanSettings, DrugSettings> Settings)
{
    /// <summary>The least that an axis spans, so that a case without drugs still has one.</summary>
    public const double LeastRate = 0.01, LeastConcentration = 1;

    public static DrugView Propofol { get; } =
        new("Propofol", "mg/s", "mg/kg/h", 3600, "µg/mL", row => row.Propofol, s => s.Propofol);

    public static DrugView Remifentanil { get; } =
        new("Remifentanil", "µg/s", "µg/kg/min", 60, "ng/mL", row => row.Remifentanil, s => s.Remifentanil);

    public static IReadOnlyList<DrugView> Both { get; } = [Propofol, Remifentanil];

    public string RateTitle => $"{Name}, {RateUnit}";

    public string ClinicalTitle => $"{Name}, {ClinicalUnit}";

    public string ConcentrationTitle => $"{Name}, {ConcentrationUnit}";

    /// <summary>A rate in <see cref="RateUnit"/> as one in <see cref="ClinicalUnit"/>.</summary>
    public double Clinical(double perSecond, double weightKg) => perSecond * ClinicalSeconds / weightKg;

    public static double MlPerHour(double perSecond, double amountPerMl) => perSecond * 3600 / amountPerMl;
}
