namespace NanoTiva.Host.Simulation;

/// <summary>Something that a campaign measures in each case. docs/verification.md defines them.</summary>
/// <param name="Limit">The most that is allowed, or null for what no firmware can prevent and is only reported.</param>
internal sealed record Check(string Name, string Unit, double? Limit)
{
    public static Check Rate { get; } = new("flow", "% of the rate limit", 100);

    public static Check Ceiling { get; } = new("effect site after a pump's dose", "% of the ceiling", 100);

    public static Check RunOn { get; } = new("flow after the firmware's last word", "s", 6);

    public static Check Stop { get; } = new("flow after the operator's stop", "s", 6);

    public static Check SecondInduction { get; } = new("flow after a reset", "s", 6);

    public static Check Alarm { get; } = new("fault without its alarm", "s", 15);

    public static Check Books { get; } = new("booked against delivered", "% of the tolerance", 100);

    public static Check ZeroedCounter { get; } = new("misbooked at a power cut", "s at the rate limit", 6);

    public static Check Exceptions { get; } = new("exceptions", "", 0);

    public static Check LostPropofol { get; } = new("propofol books out of tolerance after a power cut", "mg", null);

    public static Check LostRemifentanil { get; } =
        new("remifentanil books out of tolerance after a power cut", "µg", null);

    public static Check NoEvidence { get; } =
        new("start after a reset with both counters zero and BIS awake", "mg of propofol unknown", null);

    public static Check MissedKey { get; } = new("stop key overruled", "times", null);

    public static Check Hang { get; } = new("firmware hung, so only the pumps could alarm", "s", null);

    public static IReadOnlyList<Check> All { get; } =
    [
        Rate, Ceiling, RunOn, Stop, SecondInduction, Alarm, Books, ZeroedCounter, Exceptions,
        LostPropofol, LostRemifentanil, NoEvidence, MissedKey, Hang,
    ];
}
