using NanoTiva.Design.Models;
using NanoTiva.Plans;

namespace NanoTiva.Design;

/// <summary>Each controller's default settings.</summary>
internal static class Tunings
{
    public static PlanSettings For(ControllerKind controller, Demographics patient)
    {
        var settings = new PlanSettings(controller, patient);
        return controller != ControllerKind.Clinical ? settings : settings with
        {
            Propofol = settings.Propofol with { CeilingCe = 8 },
            Remifentanil = settings.Remifentanil with { CeilingCe = 10 },
        };
    }
}
