using System.Collections.Immutable;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Each controller's default settings. <c>tools/Tune</c> holds what the MPC tunings minimise.</summary>
internal static class Tunings
{
    // A bolus, a pause until the monitor shows its effect, and a slightly deeper aim through the intubation.
    private static readonly ImmutableList<OpeningLeg> ClinicalOpening =
        [new(1.52, 25), new(2, 15), new(0.42, 93), new(1.19, 370)];

    private static readonly ImmutableList<OpeningLeg> BenchmarkOpening = [new(0.494, 44.7)];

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

    /// <summary>The clinical tuning with its doses and first guess suited to the patient's weight and age.</summary>
    private static PlanSettings Clinical(PlanSettings usual)
    {
        double years = usual.Patient.AgeYears - 55, size = usual.Patient.WeightKg / 70 * Math.Exp(-0.01 * years);
        return usual with
        {
            Propofol = usual.Propofol with
            {
                PlasmaWeight = 0.61,
                EffectWeight = 1.2,
                BriskestRatePerSecond = 5 * size,
            },
            Remifentanil = usual.Remifentanil with
            {
                PlasmaWeight = 0.19,
                EffectWeight = 1.5,
                BriskestRatePerSecond = 4 * size,
            },
            Horizon = 8,
            PreferenceWeight = 1e6,
            Ratio = 2.5,
            RemifentanilFloorCe = 2.5,
            AssumedDelaySeconds = 13,
            Estimator = new()
            {
                PropofolPotency = new(0.037, 0.00012, -0.08 + 0.01 * years),
                RemifentanilPotency = new(0.06, 0, -0.25),
                PropofolSpeed = new(0.048, 0, -0.83),
                RemifentanilSpeed = new(0.04, 0),
                Slope = new(0.055, 0, -0.04),
                Floor = new(4.1, 0, 14),
                Offset = new(3.1, 0.055),
                EarlyOffsetDrift = 0.07,
                EarlySeconds = 240,
                SwingVariance = 94,
                SwingSeconds = 330,
                RiseShare = 0.093,
                FallShare = 0.77,
                ReadingVariance = 150,
                LookAheadSeconds = 600,
                Opening = ClinicalOpening,
                RemifentanilLagSeconds = 34,
                KeptRateShare = 0.1,
            },
        };
    }

    private static PlanSettings Benchmark(PlanSettings usual) => usual with
    {
        Propofol = usual.Propofol with { PlasmaWeight = 2.6, EffectWeight = 80, RateWeight = 1.9 },
        Remifentanil = usual.Remifentanil with { PlasmaWeight = 0.521, EffectWeight = 26, RateWeight = 0.33 },
        Horizon = 16,
        Ratio = 2.2,
        PreferenceWeight = 10200,
        Estimator = new()
        {
            PropofolPotency = new(0.0506, 8.29e-5),
            RemifentanilPotency = new(0.466, 4.71e-5),
            PropofolSpeed = new(0.0486, 1.1e-6),
            RemifentanilSpeed = new(0.27, 1.54e-6),
            Slope = new(0.219, 2.98e-6),
            Offset = new(6.43, 0.183),
            EarlyOffsetDrift = 0.00108,
            EarlySeconds = 164,
            ReadingVariance = 50.5,
            LookAheadSeconds = 116,
            Opening = BenchmarkOpening,
            GiveWayShare = 1,
        },
    };
}
