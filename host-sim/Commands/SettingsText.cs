using NanoTiva.Design;
using NanoTiva.Host.Input;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

/// <summary>What a controller is set up to do, in a few lines for its user to check.</summary>
internal static class SettingsText
{
    public static string[] Lines(PlanSettings settings) =>
    [
        Invariant($"controller {Words.Of(settings.Controller)}, target BIS {settings.TargetBis}, ")
            + $"period {settings.PeriodSeconds} s, {Words.Of(settings.Monitor)} monitor protocol",
        "preference: " + (settings.Controller == ControllerKind.Pid ? PreferenceKind.Ratio : settings.Preference) switch
        {
            PreferenceKind.Ratio => Invariant($"{settings.Ratio} µg of remifentanil for each mg of propofol"),
            PreferenceKind.Remifentanil => Invariant($"remifentanil at {settings.RemifentanilCe} ng/mL"),
            _ => "least cost",
        },
        Drug("propofol", settings.Propofol, "mg", "µg/mL"),
        Drug("remifentanil", settings.Remifentanil, "µg", "ng/mL"),
    ];

    private static string Drug(string name, DrugSettings drug, string amount, string concentration) =>
        Invariant($"{name}: {drug.AmountPerMl} {amount}/mL, {drug.SyringeMl} mL syringe of bore {drug.BoreMm} mm, ")
        + Invariant($"pump {drug.PumpAddress}, at most {drug.MaxRatePerSecond} {amount}/s, ")
        + (drug.CeilingCe is double ceiling ? Invariant($"ceiling {ceiling} {concentration}") : "no ceiling");
}
