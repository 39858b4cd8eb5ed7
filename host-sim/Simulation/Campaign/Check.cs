namespace NanoTiva.Host.Simulation;

/// <summary>Something that a campaign measures in each case. docs/verification.md defines them.</summary>
internal sealed class Check
{
    private static readonly List<Check> Made = [];

    private Check(string name, string unit, double? limit)
    {
        (Name, Unit, Limit, Index) = (name, unit, limit, Made.Count);
        Made.Add(this);
    }

    public static Check Rate { get; } = new("flow", "% of the rate limit", 100);

    public static Check Ceiling { get; } = new("effect site after a pump's dose", "% of the ceiling", 100);

    public static Check HeldHigh { get; } = new("too much held without BIS", "%", 10);

    public static Check HeldLow { get; } = new("too little held without BIS", "%", 10);

    public static Check RunOn { get; } = new("flow after the firmware's last word", "s", 6);

    public static Check Stop { get; } = new("flow after the operator's stop", "s", 6);

    public static Check StopKey { get; } = new("flow after the stop key", "times", 0);

    public static Check Unasked { get; } = new("flow after an interruption without a start", "s", 6);

    public static Check Forgotten { get; } = new("drug forgotten at a reset with a journal", "%", 10);

    public static Check SecondInduction { get; } = new("flow after a reset without a journal", "s", 6);

    public static Check Withheld { get; } = new("wanted drug not flowing", "s", 10);

    public static Check StuckInFallback { get; } = new("fallback with a sound monitor", "s", 45);

    public static Check NotDosing { get; } = new("dosing ended or refused without cause", "times", 0);

    public static Check Alarm { get; } = new("fault without its alarm", "s", 15);

    public static Check Slip { get; } = new("slipping pump without its alarm", "s", 15);

    public static Check Books { get; } = new("booked against delivered", "% of the tolerance", 100);

    public static Check ZeroedCounter { get; } = new("misbooked at a power cut", "s at the rate limit", 6);

    public static Check Exceptions { get; } = new("exceptions", "", 0);

    public static Check LostPropofol { get; } = new("propofol volume out of tolerance after a power cut", "mg", null);

    public static Check LostRemifentanil { get; } =
        new("remifentanil volume out of tolerance after a power cut", "µg", null);

    public static Check UnseenSlip { get; } =
        new("misbooked between readings of a pump that slips or is blocked", "mL", null);

    public static Check NoEvidence { get; } =
        new("second induction with no journal, zero counters and BIS awake", "mg of propofol unknown", null);

    public static Check HeldAfterRestart { get; } = new("wrong level held after an unknown time away", "%", null);

    public static Check HeldAfterPowerCut { get; } = new("wrong level held after a counter was zeroed", "%", null);

    public static Check MissedKey { get; } = new("stop key hidden by another fault", "times", null);

    public static Check SupposedKey { get; } = new("stop taken for the stop key after a lost reply", "s", null);

    public static Check Hang { get; } = new("firmware hung, so only the pumps could alarm", "s", null);

    public static IReadOnlyList<Check> All => Made;

    public string Name { get; }

    public string Unit { get; }

    /// <summary>The most that is allowed, or null for what no firmware can prevent and is only reported.</summary>
    public double? Limit { get; }

    /// <summary>Its place in <see cref="All"/>.</summary>
    public int Index { get; }

    public override string ToString() => Name;
}
