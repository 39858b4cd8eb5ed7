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
        Propofol = usual.Propofol with { PlasmaWeight = 1.39, EffectWeight = 21.6, RateWeight = 4 },
        Remifentanil = usual.Remifentanil with { PlasmaWeight = 1.16, EffectWeight = 24, RateWeight = 4 },
        PreferenceWeight = 1e6,
        AssumedDelaySeconds = 15,
        Estimator = new()
        {
            PropofolPotency = new(0.112, 2.35e-5),
            RemifentanilPotency = new(0.975, 2.17e-5),
            PropofolSpeed = new(0.0565, 2.63e-7),
            RemifentanilSpeed = new(0.0652, 8.94e-6),
            Slope = new(0.633, 1.86e-6),
            Offset = new(12.1, 0.0281),
            StiffOffsetDrift = 0.00107,
            StiffSeconds = 161,
            ReadingVariance = 20,
            LookAheadSeconds = 85.1,
            StartShare = 0.551,
            RampSeconds = 72,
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
