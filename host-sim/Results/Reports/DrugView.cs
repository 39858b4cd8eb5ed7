using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>How reports name one drug and find its values.</summary>
internal sealed record DrugView(
    string Name,
    string RateUnit,
    string ConcentrationUnit,
    Func<TraceRow, DrugSample> Sample,
    Func<PlanSettings, DrugSettings> Settings)
{
    /// <summary>The least that an axis spans, so that a case without drugs still has one.</summary>
    public const double LeastRate = 0.01, LeastConcentration = 1;

    public static DrugView Propofol { get; } = new("Propofol", "mg/s", "µg/mL", row => row.Propofol, s => s.Propofol);

    public static DrugView Remifentanil { get; } =
        new("Remifentanil", "µg/s", "ng/mL", row => row.Remifentanil, s => s.Remifentanil);

    public static IReadOnlyList<DrugView> Both { get; } = [Propofol, Remifentanil];

    public string RateTitle => $"{Name}, {RateUnit}";

    public string ConcentrationTitle => $"{Name}, {ConcentrationUnit}";
}
