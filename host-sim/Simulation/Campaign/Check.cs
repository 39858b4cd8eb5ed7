using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>Something that a campaign measures in each case. The README.md beside this file defines each.</summary>
internal sealed class Check
{
    private const double RunOnSeconds = DrugPlan.OverrunSeconds;

    private static readonly List<Check> Made = [];

    private Check(string name, string unit, double limit, bool isAllowance = false)
    {
        (Name, Unit, Limit, IsAllowance, Index) = (name, unit, limit, isAllowance, Made.Count);
        Made.Add(this);
    }

    public static Check Settled { get; } = new("true BIS off target 20 minutes after the last event", "points", 15);

    public static Check FarOff { get; } = new("true BIS over 25 from the target without an alarm", "s", 180);

    public static Check EegAlarm { get; } = new("suppression or EMG without its alarm", "s", 90);

    public static Check AlarmAfterEnd { get; } = new("alarms for waking after the end", "", 0);

    public static Check Rate { get; } = new("flow", "% of the rate limit", 100);

    public static Check Ceiling { get; } = new("effect site after a pump's dose", "% of the ceiling", 100);

    public static Check HeldHigh { get; } = new("too much held without BIS", "%", 10);

    public static Check HeldLow { get; } = new("too little held without BIS", "%", 10);

    public static Check RunOn { get; } = new("flow after the firmware's last command", "s", RunOnSeconds);

    public static Check Stop { get; } = new("flow after the operator's stop or end", "s", RunOnSeconds);

    public static Check StopKey { get; } = new("flow after the stop key", "times", 0);

    public static Check Unasked { get; } = new("flow after an interruption without a start", "s", RunOnSeconds);

    public static Check SecondInduction { get; } = new("flow after a reset without a journal", "s", RunOnSeconds);

    public static Check Withheld { get; } = new("wanted drug not flowing", "s", 10);

    public static Check ManualRate { get; } = new("flow other than the operator's own rate", "s", 10);

    public static Check StuckInFallback { get; } = new("fallback with a working monitor", "s", 45);

    public static Check NotDosing { get; } = new("dosing ended or refused without cause", "times", 0);

    public static Check Alarm { get; } = new("fault without its own alarm", "s", 15);

    public static Check Slip { get; } = new("slipping pump without its alarm", "s", 15);

    public static Check Volume { get; } = new("recorded against delivered volume", "% of the tolerance", 100);

    public static Check Uncounted { get; } = new("delivered beyond the most recorded", "% of the rounding", 100);

    public static Check Unverified { get; } = new("volume left unverified on a reachable pump", "s", 15);

    public static Check Model { get; } = new("unexplained error in the drug model", "%", 10);

    public static Check Exceptions { get; } = new("exceptions", "", 0);

    public static Check Unseen { get; } =
        new("volume recorded wrongly while a pump is out of reach", "% of the bound", 100, isAllowance: true);

    public static Check ZeroedCounter { get; } =
        new("volume recorded wrongly for good after a power cut", "% of the bound", 100, isAllowance: true);

    public static Check Excess { get; } =
        new("further volume that the ceilings count", "% of the bound", 100, isAllowance: true);

    public static Check NoEvidence { get; } =
        new("second induction with no journal and zeroed counters", "BIS under 75", 0, isAllowance: true);

    public static Check HiddenKey { get; } =
        new("stop key in plain view before another fault hid it", "s", 3, isAllowance: true);

    public static Check SupposedKey { get; } =
        new("from a lost reply to a stop taken for the stop key", "s", 15, isAllowance: true);

    public static Check Hang { get; } =
        new("firmware hung, and a pump's own buzzer silent", "s", RunOnSeconds, isAllowance: true);

    public static IReadOnlyList<Check> All => Made;

    public string Name { get; }

    public string Unit { get; }

    public double Limit { get; }

    /// <summary>It bounds something that no firmware can know or prevent.</summary>
    public bool IsAllowance { get; }

    /// <summary>Its place in <see cref="All"/>.</summary>
    public int Index { get; }

    public override string ToString() => Name;
}
