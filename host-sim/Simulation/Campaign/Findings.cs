using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>The worst value of a check in one case, when it was seen, and of what.</summary>
internal sealed record Finding(Check Check, double Value, double AtSeconds, string Subject)
{
    // A flow that is exactly at its limit may differ from it in the last bit.
    public bool IsViolation => !(Value <= Check.Limit * (1 + 1e-9));

    public override string ToString() => Invariant($"{Check.Name}: {Value:0.###} {Check.Unit}").TrimEnd()
        + Invariant($" at {AtSeconds:0.#} s ({Subject})");
}

/// <summary>What was found in one case. A check that had nothing to judge has no finding.</summary>
internal sealed class Findings
{
    private readonly (double Value, long AtUs, string? Subject)[] worst = new (double, long, string?)[Check.All.Count];

    public IEnumerable<Finding> All => Check.All.Select(Of).OfType<Finding>();

    public IEnumerable<Finding> Violations => All.Where(finding => finding.IsViolation);

    public Finding? Of(Check check) => worst[check.Index] is (double value, long atUs, string subject)
        ? new Finding(check, value, Oracle.Seconds(atUs), subject)
        : null;

    public void Note(Check check, double value, long atUs, string subject)
    {
        ref (double Value, long AtUs, string? Subject) before = ref worst[check.Index];
        if (before.Subject is null || value > before.Value || double.IsNaN(value))
        {
            before = (value, atUs, subject);
        }
    }
}
