using static System.FormattableString;

namespace NanoTiva.Host.Setup;

internal enum PumpName
{
    Propofol,
    Remifentanil,
}

/// <summary>Something that happens in a case, at a time from the first control step.</summary>
/// <param name="ForSeconds">Zero for an event that has no length.</param>
internal abstract record ScenarioEvent(double AtSeconds, double ForSeconds = 0)
{
    /// <summary>A few words for a plot.</summary>
    public abstract string Label { get; }

    public double EndSeconds => AtSeconds + ForSeconds;

    public bool IsActiveAt(double seconds) => seconds >= AtSeconds && seconds < EndSeconds;
}

internal sealed record TargetEvent(double AtSeconds, double Bis) : ScenarioEvent(AtSeconds)
{
    public override string Label => Invariant($"target {Bis}");
}

/// <summary>Adds to the patient's BIS. <see cref="Scenario.SignalFor"/> applies it.</summary>
internal sealed record StimulusEvent(double AtSeconds, double ForSeconds, double Bis)
    : ScenarioEvent(AtSeconds, ForSeconds)
{
    public override string Label => Invariant($"stimulus {Bis:+0.#;-0.#}");
}

/// <summary>A dose given by hand. The controller hears of it only if it is announced.</summary>
internal sealed record BolusEvent(double AtSeconds, double PropofolMg, double RemifentanilUg, bool Announced)
    : ScenarioEvent(AtSeconds)
{
    public override string Label => (Announced ? "announced bolus" : "bolus")
        + (PropofolMg > 0 ? Invariant($" {PropofolMg} mg") : "")
        + (RemifentanilUg > 0 ? Invariant($" {RemifentanilUg} µg") : "");
}

/// <summary>Muscle activity raises the reading, and not the patient's true BIS.</summary>
internal sealed record EmgEvent(double AtSeconds, double ForSeconds, double Bis) : ScenarioEvent(AtSeconds, ForSeconds)
{
    /// <summary>The EMG that the monitor reports meanwhile.</summary>
    public const double Db = 60;

    public override string Label => Invariant($"EMG +{Bis:0.#}");
}

/// <summary>The monitor reports this suppression ratio, whatever the BIS.</summary>
internal sealed record SuppressionEvent(double AtSeconds, double ForSeconds, double Percent)
    : ScenarioEvent(AtSeconds, ForSeconds)
{
    public override string Label => Invariant($"suppression {Percent:0.#} %");
}

/// <summary>The monitor goes on sending, but has no valid BIS.</summary>
internal sealed record SignalLossEvent(double AtSeconds, double ForSeconds) : ScenarioEvent(AtSeconds, ForSeconds)
{
    public override string Label => "signal loss";
}

internal sealed record MonitorUnpluggedEvent(double AtSeconds, double ForSeconds)
    : ScenarioEvent(AtSeconds, ForSeconds)
{
    public override string Label => "monitor unplugged";
}

/// <summary>The monitor repeats its last packet.</summary>
internal sealed record MonitorFrozenEvent(double AtSeconds, double ForSeconds) : ScenarioEvent(AtSeconds, ForSeconds)
{
    public override string Label => "monitor frozen";
}

internal sealed record MonitorRestartEvent(double AtSeconds) : ScenarioEvent(AtSeconds)
{
    public override string Label => "monitor restart";
}

/// <summary>Each byte on each of the three lines is corrupted with this probability.</summary>
internal sealed record LineNoiseEvent(double AtSeconds, double ForSeconds, double ByteErrorRate)
    : ScenarioEvent(AtSeconds, ForSeconds)
{
    public override string Label => "line noise";
}

internal sealed record ControllerFreezeEvent(double AtSeconds, double ForSeconds)
    : ScenarioEvent(AtSeconds, ForSeconds)
{
    public override string Label => "controller freeze";
}

internal sealed record ControllerResetEvent(double AtSeconds) : ScenarioEvent(AtSeconds)
{
    public override string Label => "controller reset";
}

/// <summary>The controller and both pumps lose power.</summary>
internal sealed record MainsCutEvent(double AtSeconds, double ForSeconds) : ScenarioEvent(AtSeconds, ForSeconds)
{
    public override string Label => "mains cut";
}

internal sealed record StartEvent(double AtSeconds) : ScenarioEvent(AtSeconds)
{
    public override string Label => "start";
}

internal sealed record StopEvent(double AtSeconds) : ScenarioEvent(AtSeconds)
{
    public override string Label => "stop";
}

/// <summary>The operator takes over the rates. A drug without one carries on as the controller left it.</summary>
internal sealed record ManualEvent(double AtSeconds, double? PropofolMlH = null, double? RemifentanilMlH = null)
    : ScenarioEvent(AtSeconds)
{
    public override string Label => "manual";
}

/// <summary>The operation is over, and the patient is meant to wake.</summary>
internal sealed record EndEvent(double AtSeconds) : ScenarioEvent(AtSeconds)
{
    public override string Label => "end";
}

internal sealed record AcknowledgeEvent(double AtSeconds) : ScenarioEvent(AtSeconds)
{
    public override string Label => "acknowledge";
}

/// <summary>Something that happens to one pump.</summary>
internal abstract record PumpEvent(double AtSeconds, double ForSeconds, PumpName Pump)
    : ScenarioEvent(AtSeconds, ForSeconds)
{
    protected string Drug => Pump == PumpName.Propofol ? "propofol" : "remifentanil";
}

internal sealed record PumpUnpluggedEvent(double AtSeconds, double ForSeconds, PumpName Pump)
    : PumpEvent(AtSeconds, ForSeconds, Pump)
{
    public override string Label => $"{Drug} pump unplugged";
}

/// <summary>The pump runs and counts as usual, and the patient gets nothing.</summary>
internal sealed record LineOutEvent(double AtSeconds, double ForSeconds, PumpName Pump)
    : PumpEvent(AtSeconds, ForSeconds, Pump)
{
    public override string Label => $"{Drug} line out";
}

/// <summary>A blocked line. It takes up <paramref name="StoredMl"/>, which the patient gets when it clears.</summary>
internal sealed record OcclusionEvent(double AtSeconds, double ForSeconds, PumpName Pump, double StoredMl = 0)
    : PumpEvent(AtSeconds, ForSeconds, Pump)
{
    public override string Label => $"{Drug} occlusion";
}

/// <summary>The pump says that it is infusing and reads back its rate, but moves and counts only a share.</summary>
internal sealed record PumpSlipEvent(double AtSeconds, double ForSeconds, PumpName Pump, double Share)
    : PumpEvent(AtSeconds, ForSeconds, Pump)
{
    public override string Label => $"{Drug} pump slip";
}

internal sealed record PumpPowerCutEvent(double AtSeconds, double ForSeconds, PumpName Pump)
    : PumpEvent(AtSeconds, ForSeconds, Pump)
{
    public override string Label => $"{Drug} power cut";
}

internal sealed record SyringeChangeEvent(double AtSeconds, double ForSeconds, PumpName Pump)
    : PumpEvent(AtSeconds, ForSeconds, Pump)
{
    public override string Label => $"{Drug} syringe change";
}

internal sealed record KeypadStopEvent(double AtSeconds, PumpName Pump) : PumpEvent(AtSeconds, 0, Pump)
{
    public override string Label => $"{Drug} keypad stop";
}
