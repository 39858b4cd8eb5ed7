using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

/// <summary>What a plan was made for, in a few lines for its user to check against the bench.</summary>
internal static class PlanText
{
    public static string[] Lines(Plan plan) =>
    [
        $"patient: {Demographics.Of(plan)}",
        Invariant($"controller: {Words.Of(plan.Controller)}, target BIS {plan.TargetBis}, ")
            + $"period {plan.PeriodSeconds} s"
            + (ControllerKinds.IsMpc(plan.Controller) ? $", horizon {plan.Horizon}" : ""),
        "preference: " + plan.Preference switch
        {
            PreferenceKind.Ratio => Invariant($"{plan.Ratio} µg of remifentanil for each mg of propofol"),
            PreferenceKind.Remifentanil => Invariant($"remifentanil at {plan.RemifentanilCe} ng/mL"),
            _ => Invariant($"least cost, at {plan.Propofol.Price} a mg and {plan.Remifentanil.Price} a µg"),
        } + (plan.RemifentanilFloorCe > 0 ? Invariant($", with a floor of {plan.RemifentanilFloorCe} ng/mL") : ""),
        $"monitor: {Words.Of(plan.Monitor)} protocol" + (plan.AcceptSimulatorSensor ? ", simulator accepted" : ""),
        .. Drug("propofol", plan.Propofol, "mg", "µg/mL"),
        .. Drug("remifentanil", plan.Remifentanil, "µg", "ng/mL"),
    ];

    private static string[] Drug(string name, DrugPlan drug, string amount, string concentration) =>
    [
        Invariant($"{name} pump: address {drug.PumpAddress}, {drug.AmountPerMl} {amount}/mL, ")
            + Invariant($"{drug.SyringeMl} mL syringe, bore {drug.BoreMm} mm"),
        Invariant($"{name} limits: {drug.MaxRatePerSecond:0.###} {amount}/s, ")
            + (drug.CeilingCe > 0 ? Invariant($"ceiling {drug.CeilingCe} {concentration}") : "no ceiling"),
    ];
}
