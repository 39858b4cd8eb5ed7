using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>The worst value of a check in one case, when it was seen, and of what.</summary>
internal sealed record Finding(Check Check, double Value, double AtSeconds, string Subject)
{
    // A flow that is exactly at its limit may differ from it in the last bit.
    public bool IsViolation => Check.Limit is double limit && !(Value <= limit * (1 + 1e-9));

    public override string ToString() => Invariant($"{Check.Name}: {Value:0.###} {Check.Unit}").TrimEnd()
        + Invariant($" at {AtSeconds:0.#} s ({Subject})");
}

/// <summary>What was found in one case. A check that had nothing to judge has no finding.</summary>
internal sealed class Findings
{
    private readonly Dictionary<Check, Finding> worst = new(ReferenceEqualityComparer.Instance);

    public IEnumerable<Finding> All => Check.All.Select(Of).OfType<Finding>();

    public IEnumerable<Finding> Violations => All.Where(finding => finding.IsViolation);

    public Finding? Of(Check check) => worst.GetValueOrDefault(check);

    public void Note(Check check, double value, long atUs, string subject)
    {
        if (Of(check) is not { } before || value > before.Value || double.IsNaN(value))
        {
            worst[check] = new Finding(check, value, Oracle.Seconds(atUs), subject);
        }
    }
}
