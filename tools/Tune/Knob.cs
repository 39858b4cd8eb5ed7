using NanoTiva.Host.Setup;

namespace NanoTiva.Tune;

/// <summary>A setting that the search may move, and how far a step of a given size moves it.</summary>
internal sealed record Knob(
    string Name,
    Func<double, double, double> Move,
    Func<PlanSettings, double> Get,
    Func<PlanSettings, double, PlanSettings> Set)
{
    /// <summary>The settings that a tuning uses. One that it leaves at zero stays there.</summary>
    public static IReadOnlyList<Knob> For(PlanSettings shipped)
    {
        Knob[] all =
        [
            .. Weights("Propofol", s => s.Propofol, (s, d) => s with { Propofol = d }),
            .. Weights("Remifentanil", s => s.Remifentanil, (s, d) => s with { Remifentanil = d }),
            .. Learnt("PropofolPotency", e => e.PropofolPotency, (e, u) => e with { PropofolPotency = u }),
            .. Learnt("RemifentanilPotency", e => e.RemifentanilPotency, (e, u) => e with { RemifentanilPotency = u }),
            .. Learnt("PropofolSpeed", e => e.PropofolSpeed, (e, u) => e with { PropofolSpeed = u }),
            .. Learnt("RemifentanilSpeed", e => e.RemifentanilSpeed, (e, u) => e with { RemifentanilSpeed = u }),
            .. Learnt("Slope", e => e.Slope, (e, u) => e with { Slope = u }),
            .. Learnt("Floor", e => e.Floor, (e, u) => e with { Floor = u }, startReach: 4),

            // A stiffer offset scores well on brief stimuli by ignoring them, but is slow to follow a real change.
            .. Learnt("Offset", e => e.Offset, (e, u) => e with { Offset = u }, leastDrift: 0.02),
            Scaled("EarlyOffsetDrift", 1, 1e-5, 10, e => e.EarlyOffsetDrift, (e, x) => e with { EarlyOffsetDrift = x }),
            Scaled("EarlySeconds", 0.4, 30, 600, e => e.EarlySeconds, (e, x) => e with { EarlySeconds = x }),
            Scaled("SwingVariance", 0.5, 5, 400, e => e.SwingVariance, (e, x) => e with { SwingVariance = x }),
            Scaled("SwingSeconds", 0.4, 1, 900, e => e.SwingSeconds, (e, x) => e with { SwingSeconds = x }),
            Scaled("RiseShare", 0.3, 0, 1, e => e.RiseShare, (e, x) => e with { RiseShare = x }),
            Scaled("FallShare", 0.3, 0, 1, e => e.FallShare, (e, x) => e with { FallShare = x }),
            Scaled("LookAheadSeconds", 1, 1, 600, e => e.LookAheadSeconds, (e, x) => e with { LookAheadSeconds = x }),
            Scaled("RemifentanilLagSeconds", 0.5, 15, 900,
                e => e.RemifentanilLagSeconds, (e, x) => e with { RemifentanilLagSeconds = x }),
            .. Enumerable.Range(0, shipped.Estimator.Opening.Count).SelectMany(Leg),
        ];
        return [.. all.Where(knob => knob.Get(shipped) != 0)];
    }

    /// <summary>The settings after a step along each knob.</summary>
    public static Tuning Turn(IEnumerable<Knob> knobs, IEnumerable<double> steps) => shipped => knobs.Zip(steps)
        .Aggregate(shipped, (settings, pair) =>
            pair.First.Set(settings, pair.First.Move(pair.First.Get(shipped), pair.Second)));

    private static Func<double, double, double> Times(double reach, double min, double max) =>
        (value, step) => Math.Clamp(value * Math.Exp(reach * step), min, max);

    // Scaling a drug's Q and R together changes little, so R stays where it is.
    private static Knob[] Weights(
        string drug, Func<PlanSettings, DrugSettings> get, Func<PlanSettings, DrugSettings, PlanSettings> set) =>
    [
        new($"{drug}.PlasmaWeight", Times(0.8, 0.01, 100),
            s => get(s).PlasmaWeight, (s, x) => set(s, get(s) with { PlasmaWeight = x })),
        new($"{drug}.EffectWeight", Times(0.8, 0.1, 3e3),
            s => get(s).EffectWeight, (s, x) => set(s, get(s) with { EffectWeight = x })),
    ];

    private static Knob[] Learnt(
        string name,
        Func<EstimatorSettings, Uncertainty> get,
        Func<EstimatorSettings, Uncertainty, EstimatorSettings> set,
        double leastDrift = 1e-8,
        double startReach = 0.25) =>
    [
        Scaled($"{name}.Prior", 1, 1e-4, 400, e => get(e).Prior, (e, x) => set(e, get(e) with { Prior = x })),
        Scaled($"{name}.Drift", 1.2, leastDrift, 20, e => get(e).Drift, (e, x) => set(e, get(e) with { Drift = x })),
        OfEstimator(
            $"{name}.Start",
            (value, step) => value + startReach * Math.Clamp(step, -2, 2),
            e => get(e).Start,
            (e, x) => set(e, get(e) with { Start = x })),
    ];

    private static Knob[] Leg(int i) =>
    [
        Scaled($"Opening[{i}].Share", 0.2, 0.2, 2,
            e => e.Opening[i].Share,
            (e, x) => e with { Opening = e.Opening.SetItem(i, e.Opening[i] with { Share = x }) }),
        Scaled($"Opening[{i}].Seconds", 0.4, 5, 400,
            e => e.Opening[i].Seconds,
            (e, x) => e with { Opening = e.Opening.SetItem(i, e.Opening[i] with { Seconds = x }) }),
    ];

    private static Knob Scaled(
        string name, double reach, double min, double max,
        Func<EstimatorSettings, double> get, Func<EstimatorSettings, double, EstimatorSettings> set) =>
        OfEstimator(name, Times(reach, min, max), get, set);

    private static Knob OfEstimator(
        string name, Func<double, double, double> move,
        Func<EstimatorSettings, double> get, Func<EstimatorSettings, double, EstimatorSettings> set) =>
        new(name, move, s => get(s.Estimator), (s, x) => s with { Estimator = set(s.Estimator, x) });
}
