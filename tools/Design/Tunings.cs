using NanoTiva.Design.Models;
using NanoTiva.Plans;

namespace NanoTiva.Design;

/// <summary>Each controller's default settings. The search in <c>tools/Tune</c> gives the two MPC tunings.</summary>
internal static class Tunings
{
    public static PlanSettings For(ControllerKind controller, Demographics patient)
    {
        var usual = new PlanSettings(controller, patient);
        return controller switch
        {
            ControllerKind.Clinical => Clinical(usual with
            {
                Propofol = usual.Propofol with { CeilingCe = 8 },
                Remifentanil = usual.Remifentanil with { CeilingCe = 10 },
            }),
            ControllerKind.Benchmark => Benchmark(usual),
            _ => usual,
        };
    }

    private static PlanSettings Clinical(PlanSettings usual) => usual with
    {
        Propofol = usual.Propofol with { PlasmaWeight = 1.86, EffectWeight = 27.4, RateWeight = 4 },
        Remifentanil = usual.Remifentanil with { PlasmaWeight = 1.51, EffectWeight = 35, RateWeight = 4 },
        PreferenceWeight = 1e6,
        AssumedDelaySeconds = 15,
        Estimator = new()
        {
            PropofolPotency = new(0.0775, 7.17e-6),
            RemifentanilPotency = new(0.656, 8.28e-5),
            PropofolSpeed = new(0.0485, 1.64e-7),
            RemifentanilSpeed = new(0.0306, 6.89e-6),
            Slope = new(0.547, 1.34e-6),
            Offset = new(6.84, 0.04),
            StiffOffsetDrift = 0.00197,
            StiffSeconds = 167,
            ReadingVariance = 25.8,
            LookAheadSeconds = 105,
            StartShare = 0.612,
            RampSeconds = 94.5,
        },
    };

    private static PlanSettings Benchmark(PlanSettings usual) => usual with
    {
        Propofol = usual.Propofol with { PlasmaWeight = 4.84, EffectWeight = 124, RateWeight = 1.9 },
        Remifentanil = usual.Remifentanil with { PlasmaWeight = 0.441, EffectWeight = 59.7, RateWeight = 0.33 },
        PreferenceWeight = 12900,
        Estimator = new()
        {
            PropofolPotency = new(0.217, 2.85e-5),
            RemifentanilPotency = new(2.43, 0.000215),
            PropofolSpeed = new(0.119, 8.7e-6),
            RemifentanilSpeed = new(0.134, 1.36e-6),
            Slope = new(0.606, 1.67e-6),
            Offset = new(6.59, 0.298),
            StiffOffsetDrift = 0.00323,
            StiffSeconds = 219,
            ReadingVariance = 41.4,
            LookAheadSeconds = 285,
            StartShare = 0.477,
            RampSeconds = 29.8,
        },
    };
}
