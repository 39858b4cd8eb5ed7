using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Each controller's default settings. The search in <c>tools/Tune</c> gives the two MPC tunings.</summary>
internal static class Tunings
{
    public static PlanSettings For(ControllerKind controller, Demographics patient)
    {
        var usual = new PlanSettings(controller, patient);
        PlanSettings bounded = usual with
        {
            Propofol = usual.Propofol with { CeilingCe = 8 },
            Remifentanil = usual.Remifentanil with { CeilingCe = 10 },
        };
        return controller switch
        {
            ControllerKind.Clinical => Clinical(bounded),
            ControllerKind.TunedPid => bounded with { Pid = new(new(0.0274, 1730, 26), new(0.0092, 2200, 23), 140) },
            ControllerKind.Tci => bounded with { Preference = PreferenceKind.Remifentanil, RemifentanilCe = 4 },
            ControllerKind.External => bounded,
            ControllerKind.Benchmark => Benchmark(usual),
            _ => usual,
        };
    }

    private static PlanSettings Clinical(PlanSettings usual) => usual with
    {
        Propofol = usual.Propofol with { PlasmaWeight = 1.59, EffectWeight = 17, RateWeight = 4 },
        Remifentanil = usual.Remifentanil with { PlasmaWeight = 1.15, EffectWeight = 19.4, RateWeight = 4 },
        PreferenceWeight = 1e6,
        AssumedDelaySeconds = 15,
        Estimator = new()
        {
            PropofolPotency = new(0.0649, 9.28e-5),
            RemifentanilPotency = new(0.548, 4.68e-5),
            PropofolSpeed = new(0.0846, 6.9e-6),
            RemifentanilSpeed = new(0.173, 4.24e-6),
            Slope = new(1.6, 2.09e-6),
            Offset = new(17.7, 0.025),
            StiffOffsetDrift = 0.000921,
            StiffSeconds = 300,
            ReadingVariance = 50.6,
            LookAheadSeconds = 50.7,
            StartShare = 0.601,
            RampSeconds = 108,
        },
    };

    private static PlanSettings Benchmark(PlanSettings usual) => usual with
    {
        Propofol = usual.Propofol with { PlasmaWeight = 2.6, EffectWeight = 87.1, RateWeight = 1.9 },
        Remifentanil = usual.Remifentanil with { PlasmaWeight = 0.521, EffectWeight = 26, RateWeight = 0.33 },
        PreferenceWeight = 10200,
        Estimator = new()
        {
            PropofolPotency = new(0.0506, 8.29e-5),
            RemifentanilPotency = new(0.466, 4.71e-5),
            PropofolSpeed = new(0.0486, 1.1e-6),
            RemifentanilSpeed = new(0.27, 1.54e-6),
            Slope = new(0.219, 2.98e-6),
            Offset = new(6.43, 0.183),
            StiffOffsetDrift = 0.00108,
            StiffSeconds = 164,
            ReadingVariance = 50.5,
            LookAheadSeconds = 116,
            StartShare = 0.494,
            RampSeconds = 44.7,
        },
    };
}
