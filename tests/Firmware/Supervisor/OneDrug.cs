using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

/// <summary>Drug plans for the tests that drive one part of the dose path alone.</summary>
internal static class OneDrug
{
    public static DrugPlan Remifentanil { get; } =
        PlanSynthesis.Make(Tunings.For(ControllerKind.Pid, Demographics.Paper)).Remifentanil;

    /// <summary>
    /// Propofol at 10 mg/mL and up to 3 mg/s, under a ceiling of 8. Next to nothing leaves a plasma of five litres,
    /// and the effect site follows it within seconds.
    /// </summary>
    public static DrugPlan FiveClosedLitres()
    {
        var closed = new Kinetics(5, 1, 1, 1e-4, 1e-4, 1e-4, Ke0: 6);
        PlanSettings settings = Tunings.For(ControllerKind.Pid, Demographics.Paper);
        DrugSettings propofol = settings.Propofol with { AmountPerMl = 10, MaxRatePerSecond = 3, CeilingCe = 8 };
        return PlanSynthesis.Make(settings with { Propofol = propofol }, closed, closed).Propofol;
    }
}
