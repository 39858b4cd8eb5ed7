using NanoTiva.Design.Models;
using NanoTiva.Plans;

namespace NanoTiva.Design;

/// <summary>Each controller's default settings.</summary>
internal static class Tunings
{
    public static PlanSettings For(ControllerKind controller, Demographics patient)
    {
        var settings = new PlanSettings(controller, patient);
        return controller switch
        {
            ControllerKind.Clinical => settings with
            {
                Propofol = settings.Propofol with { CeilingCe = 8, PlasmaWeight = 2.6, EffectWeight = 48, RateWeight = 4 },
                Remifentanil = settings.Remifentanil with { CeilingCe = 10, RateWeight = 4 },
                PreferenceWeight = 1e6,
                AssumedDelaySeconds = 15,
            },
            ControllerKind.Benchmark => settings with
            {
                Propofol = settings.Propofol with { PlasmaWeight = 2.6, EffectWeight = 48, RateWeight = 1.9 },
                Remifentanil = settings.Remifentanil with { PlasmaWeight = 0.4, EffectWeight = 24, RateWeight = 0.33 },
                PreferenceWeight = 8e3,
            },
            _ => settings,
        };
    }
}
