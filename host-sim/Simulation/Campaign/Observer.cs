using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>All that the oracles may see of a case, and where they note what they find.</summary>
internal sealed class Observer(Rig rig, TypedPort operatorPort, LogTap log)
{
    // On a line as noisy as this, next to no frame arrives whole.
    private const double UselessByteErrorRate = 0.3;

    private long lookedAtUs = rig.NowUs;
    private int linesAtReset;
    private bool wasHalted, hasSaved, awaitsClock, hungWithoutClock;

    /// <summary>The firmware has written its journal.</summary>
    public event Action? Saved;

    /// <summary>The firmware should now be as it was when it last wrote its journal.</summary>
    public event Action? Restored;

    /// <summary>A history has begun after a reset that wiped the one before.</summary>
    public event Action? BegunAfresh;

    public Rig Rig => rig;

    public LogTap Log => log;

    public OperatorView View { get; } = new(operatorPort, rig);

    public Findings Findings { get; } = new();

    public long NowUs => rig.NowUs;

    /// <summary>The firmware is not running.</summary>
    public bool IsHalted { get; private set; }

    /// <summary>The firmware's running time since the last stop of the clock.</summary>
    public long RanUs { get; private set; }

    /// <summary>The firmware's models hold a history, or should.</summary>
    public bool HasHistory { get; private set; }

    /// <summary>A reset has wiped the drug history, and no new one has begun.</summary>
    public bool HistoryIsLost { get; private set; }

    public bool IsNoisy => rig.MonitorLink.ByteErrorRate > 0;

    public bool IsJammed => rig.MonitorLink.ByteErrorRate >= UselessByteErrorRate;

    public void Note(Check check, double value, string subject) => Findings.Note(check, value, rig.NowUs, subject);

    public void OnEvent() =>
        IsHalted = rig.ActiveEvents.Any(happening => happening is ControllerFreezeEvent or MainsCutEvent);

    public void OnSave()
    {
        hasSaved = true;
        View.Save();
        Saved?.Invoke();
    }

    public void OnReset()
    {
        (HasHistory, HistoryIsLost) = (hasSaved, !hasSaved);
        if (hasSaved)
        {
            (awaitsClock, hungWithoutClock) = (true, false);
            linesAtReset = operatorPort.Heard.Count;
            View.Restore();
            Restored?.Invoke();
        }
        else
        {
            log.ForgetTarget();
        }
    }

    /// <summary>A board's clock starts at its first poll, so a hang before that is part of the time away.</summary>
    public void OnInput(Command command)
    {
        if (awaitsClock && hungWithoutClock)
        {
            Restored?.Invoke();
        }

        awaitsClock &= command == Command.Resume && !hungWithoutClock;
    }

    /// <summary>The firmware has accepted a command that begins a history if there is none.</summary>
    public void OnDoseCommand()
    {
        HasHistory = true;
        if (HistoryIsLost)
        {
            HistoryIsLost = false;
            BegunAfresh?.Invoke();
        }
    }

    public void Look()
    {
        RanUs = wasHalted ? 0 : rig.NowUs - lookedAtUs;
        hungWithoutClock |= IsHalted && linesAtReset == operatorPort.Heard.Count;
        (lookedAtUs, wasHalted) = (rig.NowUs, IsHalted);
    }
}
