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
            + (ControllerKinds.IsMpc(plan.Controller) ? $", horizon {plan.Horizon}" : "")
            + (ControllerKinds.Learns(plan.Controller) ? Invariant($", risk {plan.Estimator.Risk}") : ""),
        "preference: " + plan.Preference switch
        {
            PreferenceKind.Ratio => Invariant($"{plan.Ratio} µg of remifentanil for each mg of propofol"),
            PreferenceKind.Remifentanil => Invariant($"remifentanil at {plan.RemifentanilCe} ng/mL"),
            PreferenceKind.Custom => Terms(plan.CustomCost),
            _ => Invariant($"least cost, at {plan.Propofol.Price} a mg and {plan.Remifentanil.Price} a µg"),
        } + (plan.RemifentanilFloorCe > 0 ? Invariant($", with a floor of {plan.RemifentanilFloorCe} ng/mL") : "")
            + (ControllerKinds.IsMpc(plan.Controller) ? Invariant($", weight {plan.PreferenceWeight}") : ""),
        $"monitor: {Words.Of(plan.Monitor)} protocol" + (plan.AcceptSimulatorSensor ? ", simulator accepted" : ""),
        .. Drug("propofol", plan.Propofol, "mg", "µg/mL"),
        .. Drug("remifentanil", plan.Remifentanil, "µg", "ng/mL"),
        .. ControllerKinds.IsMpc(plan.Controller)
            ? [$"terminal sets: {Facets(plan.Propofol)} and {Facets(plan.Remifentanil)} facets"]
            : (string[])[],
    ];

    // The two bounds on the steady input are facets too.
    private static int Facets(DrugPlan drug) => drug.Tracking.LowerFacets + drug.Tracking.UpperFacets + 2;

    private static string Terms(OffsetCost cost) =>
        Invariant($"quadratic [[{cost.PropofolSquared}, {cost.Cross}], [{cost.Cross}, {cost.RemifentanilSquared}]], ")
        + Invariant($"linear [{cost.PropofolLinear}, {cost.RemifentanilLinear}]");

    private static string[] Drug(string name, DrugPlan drug, string amount, string concentration) =>
    [
        Invariant($"{name} pump: address {drug.PumpAddress}, {drug.AmountPerMl} {amount}/mL, ")
            + Invariant($"{drug.SyringeMl} mL syringe, bore {drug.BoreMm} mm"),
        Invariant($"{name} limits: {drug.MaxRatePerSecond:0.###} {amount}/s, ")
            + (drug.CeilingCe > 0 ? Invariant($"ceiling {drug.CeilingCe} {concentration}") : "no ceiling"),
    ];
}
