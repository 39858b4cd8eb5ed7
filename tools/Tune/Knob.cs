using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>A setting that the search may move. A unit step multiplies it by e^Reach, within its limits.</summary>
internal sealed record Knob(
    string Name,
    double Reach,
    double Min,
    double Max,
    Func<PlanSettings, double> Get,
    Func<PlanSettings, double, PlanSettings> Set)
{
    private static readonly Knob[] All =
    [
        .. Weights("Propofol", s => s.Propofol, (s, d) => s with { Propofol = d }),
        .. Weights("Remifentanil", s => s.Remifentanil, (s, d) => s with { Remifentanil = d }),
        new("PreferenceWeight", 1, 3e3, 1e6, s => s.PreferenceWeight, (s, x) => s with { PreferenceWeight = x }),
        .. Learnt("PropofolPotency", e => e.PropofolPotency, (e, u) => e with { PropofolPotency = u }),
        .. Learnt("RemifentanilPotency", e => e.RemifentanilPotency, (e, u) => e with { RemifentanilPotency = u }),
        .. Learnt("PropofolSpeed", e => e.PropofolSpeed, (e, u) => e with { PropofolSpeed = u }),
        .. Learnt("RemifentanilSpeed", e => e.RemifentanilSpeed, (e, u) => e with { RemifentanilSpeed = u }),
        .. Learnt("Slope", e => e.Slope, (e, u) => e with { Slope = u }),

        // A stiffer offset scores well on brief stimuli by ignoring them, but is slow to follow a real change.
        .. Learnt("Offset", e => e.Offset, (e, u) => e with { Offset = u }, leastDrift: 0.025),
        Estimator("StiffOffsetDrift", 1, 1e-5, 10, e => e.StiffOffsetDrift, (e, x) => e with { StiffOffsetDrift = x }),

        // The limit keeps the search from learning when the test scenarios' stimulation begins.
        Estimator("StiffSeconds", 0.4, 30, 300, e => e.StiffSeconds, (e, x) => e with { StiffSeconds = x }),
        Estimator("ReadingVariance", 0.7, 2, 1e3, e => e.ReadingVariance, (e, x) => e with { ReadingVariance = x }),
        Estimator("LookAheadSeconds", 1, 0.1, 300, e => e.LookAheadSeconds, (e, x) => e with { LookAheadSeconds = x }),
        Estimator("StartShare", 0.2, 0.2, 1.2, e => e.StartShare, (e, x) => e with { StartShare = x }),
        Estimator("RampSeconds", 0.5, 5, 300, e => e.RampSeconds, (e, x) => e with { RampSeconds = x }),
    ];

    /// <summary>The clinical tuning holds the preference firmly, whatever that costs.</summary>
    public static IReadOnlyList<Knob> For(ControllerKind controller) =>
        [.. All.Where(knob => controller != ControllerKind.Clinical || knob.Name != "PreferenceWeight")];

    /// <summary>The settings after a step along each knob, to three significant digits.</summary>
    public static PlanSettings Turn(IEnumerable<Knob> knobs, PlanSettings start, IEnumerable<double> steps) =>
        knobs.Zip(steps).Aggregate(start, (settings, pair) =>
        {
            (Knob knob, double step) = pair;
            double value = Math.Clamp(knob.Get(start) * Math.Exp(knob.Reach * step), knob.Min, knob.Max);
            return knob.Set(settings, MathNet.Numerics.Precision.Round(value, 2 - (int)Math.Floor(Math.Log10(value))));
        });

    // Scaling a drug's Q and R together changes little, so R stays where it is.
    private static Knob[] Weights(
        string drug, Func<PlanSettings, DrugSettings> get, Func<PlanSettings, DrugSettings, PlanSettings> set) =>
    [
        new($"{drug}.PlasmaWeight", 0.8, 0.01, 100,
            s => get(s).PlasmaWeight, (s, x) => set(s, get(s) with { PlasmaWeight = x })),
        new($"{drug}.EffectWeight", 0.8, 0.1, 3e3,
            s => get(s).EffectWeight, (s, x) => set(s, get(s) with { EffectWeight = x })),
    ];

    private static Knob[] Learnt(
        string name,
        Func<EstimatorSettings, Uncertainty> get,
        Func<EstimatorSettings, Uncertainty, EstimatorSettings> set,
        double leastDrift = 1e-8) =>
    [
        Estimator($"{name}.Prior", 1, 1e-4, 100, e => get(e).Prior, (e, x) => set(e, get(e) with { Prior = x })),
        Estimator($"{name}.Drift", 1.2, leastDrift, 20,
            e => get(e).Drift, (e, x) => set(e, get(e) with { Drift = x })),
    ];

    private static Knob Estimator(
        string name, double reach, double min, double max,
        Func<EstimatorSettings, double> get, Func<EstimatorSettings, double, EstimatorSettings> set) =>
        new(name, reach, min, max, s => get(s.Estimator), (s, x) => s with { Estimator = set(s.Estimator, x) });
}
