using NanoTiva.Design;
using NanoTiva.Design.Models;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>Where the search starts. The values come from a coarser search that left the wires out.</summary>
internal static class StartingPoints
{
    private static readonly Dictionary<string, (double Clinical, double Benchmark)> Values = new()
    {
        ["Propofol.PlasmaWeight"] = (1.4, 4.8),
        ["Propofol.EffectWeight"] = (22, 120),
        ["Remifentanil.PlasmaWeight"] = (1.2, 0.44),
        ["Remifentanil.EffectWeight"] = (24, 60),
        ["PreferenceWeight"] = (1e6, 13000),
        ["PropofolPotency.Prior"] = (0.11, 0.22),
        ["PropofolPotency.Drift"] = (2.3e-5, 2.9e-5),
        ["RemifentanilPotency.Prior"] = (0.97, 2.4),
        ["RemifentanilPotency.Drift"] = (2.2e-5, 0.00021),
        ["PropofolSpeed.Prior"] = (0.057, 0.12),
        ["PropofolSpeed.Drift"] = (2.6e-7, 8.7e-6),
        ["RemifentanilSpeed.Prior"] = (0.065, 0.13),
        ["RemifentanilSpeed.Drift"] = (8.9e-6, 1.4e-6),
        ["Slope.Prior"] = (0.63, 0.61),
        ["Slope.Drift"] = (1.9e-6, 1.7e-6),
        ["Offset.Prior"] = (12, 6.6),
        ["Offset.Drift"] = (0.028, 0.3),
        ["StiffOffsetDrift"] = (0.0011, 0.0032),
        ["StiffSeconds"] = (160, 220),
        ["ReadingVariance"] = (20, 41),
        ["LookAheadSeconds"] = (85, 280),
        ["StartShare"] = (0.55, 0.48),
        ["RampSeconds"] = (72, 30),
    };

    public static PlanSettings For(ControllerKind controller) => Knob.For(controller).Aggregate(
        Tunings.For(controller, Demographics.Paper),
        (settings, knob) => knob.Set(settings, Value(controller, Values[knob.Name])));

    private static double Value(ControllerKind controller, (double Clinical, double Benchmark) pair) =>
        controller == ControllerKind.Clinical ? pair.Clinical : pair.Benchmark;
}
