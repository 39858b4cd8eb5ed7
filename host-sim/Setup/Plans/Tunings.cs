using System.Collections.Immutable;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Each controller's default settings. <c>tools/Tune</c> holds what the MPC tunings minimise.</summary>
internal static class Tunings
{
    // A bolus, a pause until the monitor shows its effect, and a slightly deeper aim through the intubation.
    private static readonly ImmutableList<OpeningLeg> ClinicalOpening =
        [new(1.34, 25), new(2, 21), new(0.56, 87), new(1.33, 400)];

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
                PlasmaWeight = 0.55,
                EffectWeight = 1,
                BriskestRatePerSecond = 5 * size,
            },
            Remifentanil = usual.Remifentanil with
            {
                PlasmaWeight = 0.19,
                EffectWeight = 0.81,
                BriskestRatePerSecond = 4 * size,
            },
            Horizon = 8,
            PreferenceWeight = 1e6,
            Ratio = 2.5,
            RemifentanilFloorCe = 2.5,
            AssumedDelaySeconds = 19,
            Estimator = new()
            {
                // Ce50 falls with age as in Eleveld et al. 2018.
                PropofolPotency = new(0.064, 9.7e-5, 0.21 + 0.00635 * years),
                RemifentanilPotency = new(0.29, 0, -1.33),
                PropofolSpeed = new(0.092, 0, -0.74),
                RemifentanilSpeed = new(0.04, 0),
                Slope = new(0.075, 0, -0.21),
                Floor = new(2.7, 0, 13),
                Offset = new(2.1, 0.057),
                EarlyOffsetDrift = 0.1,
                EarlySeconds = 120,
                SwingVariance = 120,
                SwingSeconds = 250,
                RiseShare = 0.21,
                FallShare = 0.73,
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
        Propofol = usual.Propofol with { PlasmaWeight = 2.6, EffectWeight = 87.1, RateWeight = 1.9 },
        Remifentanil = usual.Remifentanil with { PlasmaWeight = 0.521, EffectWeight = 26, RateWeight = 0.33 },
        Horizon = 16,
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
