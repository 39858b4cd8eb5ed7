using NanoTiva.Design;
using NanoTiva.Design.Models;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>Where the search starts. The values come from a coarser search that left the wires out.</summary>
internal static class StartingPoints
{
    private static readonly Dictionary<string, (double Clinical, double Benchmark)> Values = new()
    {
        ["Propofol.PlasmaWeight"] = (1.9, 4.8),
        ["Propofol.EffectWeight"] = (27, 120),
        ["Remifentanil.PlasmaWeight"] = (1.5, 0.44),
        ["Remifentanil.EffectWeight"] = (35, 60),
        ["PreferenceWeight"] = (1e6, 13000),
        ["PropofolPotency.Prior"] = (0.077, 0.22),
        ["PropofolPotency.Drift"] = (7.2e-6, 2.9e-5),
        ["RemifentanilPotency.Prior"] = (0.66, 2.4),
        ["RemifentanilPotency.Drift"] = (8.3e-5, 0.00021),
        ["PropofolSpeed.Prior"] = (0.049, 0.12),
        ["PropofolSpeed.Drift"] = (1.6e-7, 8.7e-6),
        ["RemifentanilSpeed.Prior"] = (0.031, 0.13),
        ["RemifentanilSpeed.Drift"] = (6.9e-6, 1.4e-6),
        ["Slope.Prior"] = (0.55, 0.61),
        ["Slope.Drift"] = (1.3e-6, 1.7e-6),
        ["Offset.Prior"] = (6.8, 6.6),
        ["Offset.Drift"] = (0.04, 0.3),
        ["StiffOffsetDrift"] = (0.002, 0.0032),
        ["StiffSeconds"] = (170, 220),
        ["ReadingVariance"] = (26, 41),
        ["LookAheadSeconds"] = (100, 280),
        ["StartShare"] = (0.61, 0.48),
        ["RampSeconds"] = (94, 30),
    };

    public static PlanSettings For(ControllerKind controller) => Knob.For(controller).Aggregate(
        Tunings.For(controller, Demographics.Paper),
        (settings, knob) => knob.Set(
            settings, controller == ControllerKind.Clinical ? Values[knob.Name].Clinical : Values[knob.Name].Benchmark));
}
