using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges that a pump which was stopped at its keypad stays stopped until the next start.</summary>
internal sealed class StopKeyOracle(Observer observer, PumpOracle drug)
{
    // A reply that was lost this long before the key can leave a command to be sent again after it. So can noise
    // since which the pump has heard nothing, for a damaged length byte deafens it.
    private const long RetryUs = Rig.SecondUs;
    private const long ReplyUs = 20_000;

    private readonly PumpEmulator pump = drug.Station.Pump;
    private readonly string alarm = drug.Name + "-paused";
    private Key key;
    private long pressedAtUs, startedAtUs, visibleUs;
    private bool wasRunning, alarmIsOld, wasDeaf;
    private int overruled;

    private enum Key
    {
        Released,
        Pressed,

        /// <summary>The alarm has been shown, so nothing excuses a restart.</summary>
        Reported,

        /// <summary>A stop, a time-out or a power cut replaced the pause before it could be heard of.</summary>
        Hidden,
    }

    /// <summary>The firmware can know of the key, and owes its alarm.</summary>
    public bool Stands => key is Key.Pressed or Key.Reported && observer.View.IsDosing;

    /// <summary>A start may come before the firmware has heard of the key, so the pump may wait for another.</summary>
    public bool WasPressedSinceFlow { get; private set; }

    // Until a start has been answered, a pump that is then found stopped may never have started.
    private bool MayBeUnheard =>
        wasDeaf || drug.UnheardAtUs >= pressedAtUs - RetryUs || pressedAtUs - startedAtUs < ReplyUs;

    public void Press()
    {
        WasPressedSinceFlow = true;
        if (wasRunning && observer.View.IsDosing)
        {
            (key, pressedAtUs, alarmIsOld) = (Key.Pressed, observer.NowUs, observer.View.Shows(alarm));
            (wasDeaf, visibleUs) = (pump.LastValidPacketUs < drug.LossAtUs, 0);
            observer.Note(Check.StopKey, 0, drug.Name);
        }
    }

    public void Release() => key = Key.Released;

    public void Look()
    {
        bool running = pump.Motion == PumpMotion.Infusing;
        if (key == Key.Pressed)
        {
            alarmIsOld &= observer.View.Shows(alarm);
            key = observer.View.Shows(alarm) && !alarmIsOld ? Key.Reported
                : pump.Motion != PumpMotion.Paused && MayBeUnheard ? Key.Hidden
                : Key.Pressed;
            visibleUs = drug.UnheardAtUs == observer.NowUs ? visibleUs : visibleUs + observer.RanUs;
            if (key == Key.Hidden)
            {
                observer.Note(Check.HiddenKey, Oracle.Seconds(visibleUs), drug.Name);
            }
        }

        if (running && key != Key.Released)
        {
            observer.Note(Check.StopKey, key == Key.Hidden ? 0 : ++overruled, drug.Name);
            key = Key.Released;
        }

        WasPressedSinceFlow &= !running;
        startedAtUs = running && !wasRunning ? observer.NowUs : startedAtUs;
        wasRunning = running;
    }
}
