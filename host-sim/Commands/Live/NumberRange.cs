using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

/// <summary>Tells an operator whose number was refused what it may be, which the line protocol does not.</summary>
internal static class NumberRange
{
    /// <summary>Null unless the line that was typed takes a number, and the answer may be the number's fault.</summary>
    public static string? For(string? typed, string answer, Plan plan)
    {
        if (!answer.StartsWith("error:", StringComparison.Ordinal)
            && !answer.EndsWith(Names.Refusals[(int)Refusal.OutOfRange], StringComparison.Ordinal))
        {
            return null;
        }

        return typed?.ToLowerInvariant().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) switch
        {
            ["target", ..] => Invariant($"The target is a BIS from {Plan.MinTargetBis} to {Plan.MaxTargetBis}."),
            ["bolus", "propofol", ..] => $"A bolus is from 0.001 to {CaseSupervisor.MaxBolus} mg. Type no unit.",
            ["bolus", "remifentanil", ..] => $"A bolus is from 0.001 to {CaseSupervisor.MaxBolus} µg. Type no unit.",
            ["rate", "propofol", ..] => Rate(plan.Propofol),
            ["rate", "remifentanil", ..] => Rate(plan.Remifentanil),
            ["syringe", "propofol", ..] => Syringe(plan.Propofol),
            ["syringe", "remifentanil", ..] => Syringe(plan.Remifentanil),
            _ => null,
        };
    }

    private static string Rate(DrugPlan drug) =>
        Invariant($"The rate is from 0 to {drug.ToMlPerHour(drug.MaxRatePerSecond):0.###} mL/h. Type no unit.");

    private static string Syringe(DrugPlan drug) =>
        Invariant($"The syringe holds from 0.001 to {drug.SyringeMl} mL. Without a number it is full.");
}
