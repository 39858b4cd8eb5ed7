using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges that a fault of the monitor brings its alarm, and that its end brings the law back.</summary>
internal sealed class MonitorOracle(Observer observer)
{
    private const string Name = "monitor";
    private const double ValidJumpBis = 12;

    private readonly Rig rig = observer.Rig;
    private readonly AlarmWait alarm = new(observer, Check.Alarm, AlarmPriority.High, "signal-lost");
    private long beganUs;
    private double? lastBis;
    private bool repeating;

    /// <summary>When the monitor, its line or the firmware was last in any trouble.</summary>
    public long TroubleAtUs { get; private set; } = observer.NowUs;

    /// <summary>When a reading last jumped too far to count as valid at once.</summary>
    public long JumpedAtUs { get; private set; } = observer.NowUs;

    /// <summary>Call once a second.</summary>
    public void OnReading(double? bis)
    {
        JumpedAtUs = bis - lastBis is > ValidJumpBis or < -ValidJumpBis ? rig.NowUs : JumpedAtUs;
        lastBis = bis ?? lastBis;
    }

    public void OnEvent(ScenarioEvent happening) =>
        TroubleAtUs = happening is MonitorRestartEvent or ControllerResetEvent ? rig.NowUs : TroubleAtUs;

    public void Look()
    {
        // Until it has repeated a packet, which it sends on the second, a frozen monitor is like a working one.
        repeating = rig.Monitor.Frozen && (repeating
            || (rig.NowUs % Rig.SecondUs == 0 && rig.MonitorLink.FromDevice.NextArrivalUs != long.MaxValue));
        bool lost = rig.MonitorLink.Unplugged || rig.Monitor.SignalLost;
        alarm.Time((lost || repeating || observer.IsJammed) && !observer.View.IsEnded);
        if (lost || rig.Monitor.Frozen || observer.IsNoisy || observer.IsHalted)
        {
            TroubleAtUs = rig.NowUs;
        }
        else if (observer.View.IsFallback)
        {
            observer.Note(Check.StuckInFallback, Oracle.Seconds(rig.NowUs - Math.Max(TroubleAtUs, beganUs)), Name);
        }

        // A working monitor can bring a fallback too, with jumps that do not count as valid.
        beganUs = observer.View.IsFallback ? beganUs : rig.NowUs;
    }
}
