using NanoTiva.Host.Setup;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

/// <summary>What <c>plan</c> says of a plan's stability.</summary>
internal static class GuaranteeText
{
    public static string[] Lines(Guarantee? guarantee) => guarantee switch
    {
        null => ["stability: not checked, since this controller does not act on BIS"],
        { Checked: 0 } => ["stability: not checked, since no drawn patient can be held at this target"],
        _ =>
        [
            Invariant($"stability: stable for at least {Math.Floor(10 * (100 - guarantee.MostUnstablePercent)) / 10} %")
                + Invariant($" of patients, with {100 * Guarantee.Confidence:0.#} % confidence"),
            $"  {guarantee.Unstable} of {guarantee.Checked} draws were unstable: this sex, age and size, with "
                + "responses and delays as in theatre",
            .. guarantee.Checked == Guarantee.Draws
                ? (string[])[]
                : [$"  {Guarantee.Draws - guarantee.Checked} more cannot be held at this target, and are left out"],
            "  margins for the typical one: " + Words(guarantee.Margins),
            "  it covers small changes in maintenance, and not induction, a rate or ceiling at its bound, or faults",
        ],
    };

    public static string? Warning(Guarantee? guarantee) => guarantee?.UnstablePercent > Guarantee.WarningPercent
        ? Invariant($"warning: this tuning is unstable for {guarantee.UnstablePercent:0.#} % of patients with ")
            + "responses and delays as in theatre, so their BIS may oscillate. Use the clinical tuning, or lower gains."
        : null;

    private static string Words(Margins? margins) => margins is null
        ? "none, being unstable or out of reach"
        : (margins.Gain < Margins.MostGain ? Invariant($"gain ×{margins.Gain:0.0}") : $"gain over ×{Margins.MostGain}")
            + (margins.DelaySeconds < Margins.MostDelaySeconds ? ", delay +" : ", delay over +")
            + $"{margins.DelaySeconds} s";
}
