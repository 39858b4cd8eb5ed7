using NanoTiva.Design;
using NanoTiva.Design.Models;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>Where the search starts. The values come from a coarser search that left the wires out.</summary>
internal static class StartingPoints
{
    private static readonly Dictionary<string, (double Clinical, double Benchmark)> Values = new()
    {
        ["Propofol.PlasmaWeight"] = (1.2, 4.8),
        ["Propofol.EffectWeight"] = (28, 120),
        ["Remifentanil.PlasmaWeight"] = (1.2, 0.44),
        ["Remifentanil.EffectWeight"] = (37, 60),
        ["PreferenceWeight"] = (1e6, 13000),
        ["PropofolPotency.Prior"] = (0.15, 0.22),
        ["PropofolPotency.Drift"] = (1.9e-5, 2.9e-5),
        ["RemifentanilPotency.Prior"] = (0.91, 2.4),
        ["RemifentanilPotency.Drift"] = (3e-5, 0.00021),
        ["PropofolSpeed.Prior"] = (0.021, 0.12),
        ["PropofolSpeed.Drift"] = (4.3e-7, 8.7e-6),
        ["RemifentanilSpeed.Prior"] = (0.096, 0.13),
        ["RemifentanilSpeed.Drift"] = (1e-5, 1.4e-6),
        ["Slope.Prior"] = (0.74, 0.61),
        ["Slope.Drift"] = (1.5e-6, 1.7e-6),
        ["Offset.Prior"] = (14, 6.6),
        ["Offset.Drift"] = (0.028, 0.3),
        ["StiffOffsetDrift"] = (0.0011, 0.0032),
        ["StiffSeconds"] = (180, 220),
        ["ReadingVariance"] = (35, 41),
        ["LookAheadSeconds"] = (85, 280),
        ["StartShare"] = (0.55, 0.48),
        ["RampSeconds"] = (89, 30),
    };

    public static PlanSettings For(ControllerKind controller) => Knob.For(controller).Aggregate(
        Tunings.For(controller, Demographics.Paper),
        (settings, knob) => knob.Set(settings, Value(controller, Values[knob.Name])));

    private static double Value(ControllerKind controller, (double Clinical, double Benchmark) pair) =>
        controller == ControllerKind.Clinical ? pair.Clinical : pair.Benchmark;
}
