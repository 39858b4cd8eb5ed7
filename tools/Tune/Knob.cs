using System.Globalization;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>A number that the search moves. A unit step multiplies it by e to the power of its reach.</summary>
/// <param name="Name">Its name in <see cref="MpcDefaults"/> or <see cref="Tunings"/>.</param>
/// <param name="Starts">Where the search starts for each tuning. Zero leaves that tuning's own value alone.</param>
/// <param name="Reach">How far a step moves it.</param>
/// <param name="Most">Its highest value.</param>
/// <param name="Set">Puts a value into the settings, whose estimator is already a copy.</param>
internal sealed record Knob(
    string Name,
    (double Clinical, double Benchmark) Starts,
    double Reach,
    double Most,
    Func<PlanSettings, double, PlanSettings> Set)
{
    private static readonly Knob[] All =
    [
        OfEstimator("MedianC50", (3.3, 2.67), 0.08, 8, (e, x) => e.MedianC50 = x),
        OfEstimator("C50Spread", (0.33, 0.538), 0.15, 1, (e, x) => e.C50Spread = x),
        OfEstimator("SlowestKe0", (0.8, 0.52), 0.25, 2, (e, x) => e.SlowestKe0 = x),
        OfEstimator("FastestKe0", (4.5, 5.41), 0.2, 10, (e, x) => e.FastestKe0 = x),
        OfEstimator("FlattestGamma", (1.2, 0.932), 0.15, 3, (e, x) => e.FlattestGamma = Math.Max(0.5, x)),
        OfEstimator("SteepestGamma", (4, 2.37), 0.15, 8, (e, x) => e.SteepestGamma = x),
        OfEstimator("FloorBis", (21, 0), 0.1, 25, (e, x) => e.FloorBis = x),
        OfEstimator("ReadingVariance", (7, 2.65), 0.4, 100, (e, x) => e.ReadingVariance = x),
        OfEstimator("TransientVariance", (4, 10.6), 0.4, 100, (e, x) => e.TransientVariance = x),
        OfEstimator("TransientSeconds", (400, 435), 0.25, 1800, (e, x) => e.TransientSeconds = Math.Max(30, x)),
        OfEstimator("FirstNoiseVariance", (18, 3.09), 0.4, 100, (e, x) => e.FirstNoiseVariance = x),
        OfEstimator("OffsetDrift", (0.009, 0.545), 0.5, 10, (e, x) => e.OffsetDrift = x),
        OfEstimator("RiseShare", (0.3, 0.562), 0.3, 1, (e, x) => e.RiseShare = x),
        OfEstimator("LeadShare", (0.5, 0.691), 0.4, 1, (e, x) => e.LeadShare = x),
        OfEstimator("FirstDepthBis", (8, 0.985), 0.25, 25, (e, x) => e.FirstDepthBis = x),
        OfEstimator("FirstDepthSeconds", (250, 320), 0.2, 900, (e, x) => e.FirstDepthSeconds = x),
        new("Propofol.PlasmaWeight", (2, 2.23), 0.6, 100,
            (s, x) => s with { Propofol = s.Propofol with { PlasmaWeight = x } }),
        new("Propofol.EffectWeight", (40, 43.9), 0.6, 1000,
            (s, x) => s with { Propofol = s.Propofol with { EffectWeight = x } }),
        new("Remifentanil.PlasmaWeight", (0.15, 0.296), 0.6, 100,
            (s, x) => s with { Remifentanil = s.Remifentanil with { PlasmaWeight = x } }),
        new("Remifentanil.EffectWeight", (0.4, 33.4), 0.8, 1000,
            (s, x) => s with { Remifentanil = s.Remifentanil with { EffectWeight = x } }),
        new("PreferenceWeight", (0, 8740), 0.8, 1e6, (s, x) => s with { PreferenceWeight = x }),
        new("Ratio", (2.7, 2.6), 0.1, 6, (s, x) => s with { Ratio = x }),
    ];

    public static Knob[] For(ControllerKind controller) => [.. All.Where(knob => knob.Start(controller) != 0)];

    /// <summary>The settings with these values, one for each knob.</summary>
    public static Tuning Turn(Knob[] knobs, double[] values) => shipped => knobs.Zip(values).Aggregate(
        shipped with { Estimator = shipped.Estimator.Copy() }, (settings, pair) =>
            pair.First.Set(settings, pair.Second));

    /// <summary>The value after some steps from the start, to the three digits that are shipped.</summary>
    public double After(ControllerKind controller, double steps)
    {
        double value = Math.Min(Start(controller) * Math.Exp(Reach * steps), Most);
        return double.Parse(value.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private static Knob OfEstimator(
        string name, (double, double) starts, double reach, double most, Action<EstimatorPlan, double> set) =>
        new(name, starts, reach, most, (settings, value) =>
        {
            set(settings.Estimator, value);
            return settings;
        });

    private double Start(ControllerKind controller) =>
        controller == ControllerKind.Clinical ? Starts.Clinical : Starts.Benchmark;
}
