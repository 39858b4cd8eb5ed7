using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>
/// Each controller's default settings. <see cref="MpcDefaults"/> has the estimators' share of them, and
/// <c>tools/Tune</c> holds what the MPC tunings minimise.
/// </summary>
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
        Propofol = usual.Propofol with
        {
            PlasmaWeight = 2.48,
            EffectWeight = 47.4,
            MaxRatePerSecond = MpcDefaults.LabelledPropofolMgPerSecond(usual.Patient.AgeYears, usual.Patient.WeightKg),
        },
        Remifentanil = usual.Remifentanil with
        {
            PlasmaWeight = 0.153,
            EffectWeight = 0.307,
            MaxRatePerSecond =
                MpcDefaults.LabelledRemifentanilUgPerSecond(usual.Patient.AgeYears, usual.Patient.WeightKg),
        },
        Horizon = 8,
        Ratio = 2.73,
        RemifentanilFloorCe = 2.5,
    };

    private static PlanSettings Benchmark(PlanSettings usual) => usual with
    {
        Propofol = usual.Propofol with { PlasmaWeight = 2.23, EffectWeight = 43.9, RateWeight = 1.9 },
        Remifentanil = usual.Remifentanil with { PlasmaWeight = 0.296, EffectWeight = 33.4, RateWeight = 0.33 },
        Horizon = 16,
        Ratio = 2.6,
    };
}
