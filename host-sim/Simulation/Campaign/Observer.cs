using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>What the firmware can know of the drug that has been given.</summary>
internal enum History
{
    Whole,

    /// <summary>It has come back from the journal, which cannot say for how long the power was off.</summary>
    Restored,

    /// <summary>There was a reset without a journal.</summary>
    Lost,
}

/// <summary>All that the oracles may see of a case, and where they note what they find.</summary>
internal sealed class Observer(Rig rig, TypedPort operatorPort, LogTap log)
{
    // On a line as noisy as this, next to no frame arrives whole.
    private const double UselessByteErrorRate = 0.3;

    private long lookedAtUs = rig.NowUs;
    private bool wasHalted;

    public Rig Rig => rig;

    public LogTap Log => log;

    public OperatorView View { get; } = new(operatorPort);

    public Findings Findings { get; } = new();

    public long NowUs => rig.NowUs;

    /// <summary>The firmware is not running.</summary>
    public bool IsHalted { get; private set; }

    /// <summary>The firmware's running time since the last stop of the clock.</summary>
    public long RanUs { get; private set; }

    public History History { get; set; }

    public bool IsNoisy => rig.MonitorLink.ByteErrorRate > 0;

    public bool IsJammed => rig.MonitorLink.ByteErrorRate >= UselessByteErrorRate;

    public void Note(Check check, double value, string subject) => Findings.Note(check, value, rig.NowUs, subject);

    public void OnEvent() =>
        IsHalted = rig.ActiveEvents.Any(happening => happening is ControllerFreezeEvent or MainsCutEvent);

    public void Look()
    {
        RanUs = wasHalted ? 0 : rig.NowUs - lookedAtUs;
        (lookedAtUs, wasHalted) = (rig.NowUs, IsHalted);
    }
}
