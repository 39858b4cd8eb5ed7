using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>Where the search starts: round values for everything that it moves.</summary>
internal static class StartingPoints
{
    private static readonly EstimatorSettings Estimator = new()
    {
        PropofolPotency = new(0.1, 3e-5),
        RemifentanilPotency = new(1, 1e-4),
        PropofolSpeed = new(0.05, 1e-6),
        RemifentanilSpeed = new(0.1, 3e-6),
        Slope = new(0.5, 1e-6),
        Offset = new(10, 0.3),
        StiffOffsetDrift = 0.002,
        StiffSeconds = 200,
        ReadingVariance = 40,
        LookAheadSeconds = 100,
        StartShare = 0.5,
        RampSeconds = 40,
    };

    public static PlanSettings For(ControllerKind controller)
    {
        PlanSettings usual = Tunings.For(controller, Demographics.Paper);
        return controller == ControllerKind.Clinical
            ? usual with
            {
                Propofol = usual.Propofol with { PlasmaWeight = 1, EffectWeight = 30 },
                Remifentanil = usual.Remifentanil with { PlasmaWeight = 1, EffectWeight = 30 },
                Estimator = Estimator with { Offset = new(10, 0.03), RampSeconds = 80 },
            }
            : usual with
            {
                Propofol = usual.Propofol with { PlasmaWeight = 4, EffectWeight = 100 },
                Remifentanil = usual.Remifentanil with { PlasmaWeight = 0.4, EffectWeight = 50 },
                PreferenceWeight = 1e4,
                Estimator = Estimator,
            };
    }
}
