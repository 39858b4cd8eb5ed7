using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Protocols;
using static NanoTiva.Firmware.Supervisor.AlarmPriority;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges that each fault of a pump brings its alarm, and that wanted drug flows once it has ended.</summary>
internal sealed class PumpFaultOracle(Observer observer, PumpOracle drug)
{
    // Two readings of a counter can each be half a step out, and a third step is a shortfall beyond doubt.
    private const int SlipSteps = 3;
    private const double LeastWantedMlPerHour = 1;
    private const double NearCeiling = 0.8, YieldMl = 0.06;

    private readonly PumpEmulator pump = drug.Station.Pump;
    private readonly string pausedAlarm = drug.Name + "-paused";
    private readonly AlarmWait silentAlarm = new(observer, Check.Alarm, High, drug.Alarms("silent"));
    private readonly AlarmWait stallAlarm = new(observer, Check.Alarm, High, drug.Alarms("stalled", "empty"));
    private readonly AlarmWait keyAlarm = new(observer, Check.Alarm, High, drug.Alarms("paused"));
    private readonly AlarmWait slipAlarm = new(observer, Check.Slip, High, drug.Alarms("fault"));

    // Through heavy noise the firmware may know only that the pump does not answer, or does not do as it is told.
    private readonly AlarmWait noisyKeyAlarm =
        new(observer, Check.Alarm, High, drug.Alarms("paused", "silent", "fault"));

    private long? pushingSinceUs;
    private long ranAtUs, withheldUs, heardUs;
    private double slippedBeforeMl, topMlPerHour;
    private bool stalled, wanted, wasWithheld, wasSupposed;

    public StopKeyOracle Key { get; } = new(observer, drug);

    public void OnEvent(ScenarioEvent happening)
    {
        slippedBeforeMl = happening is ControllerResetEvent ? drug.SlippedMl : slippedBeforeMl;
        if (happening is KeypadStopEvent key && key.Pump == drug.Station.Name)
        {
            Key.Press();
        }
    }

    /// <summary>A stop ends a stall, even if a start follows before the mode has been shown.</summary>
    public void OnStop() => stalled = false;

    /// <summary>The operator has said that the pump may run again.</summary>
    public void OnRelease()
    {
        Key.Release();
        ranAtUs = observer.View.Shows(pausedAlarm) ? observer.NowUs : ranAtUs;
    }

    /// <summary>
    /// A ceiling is an excuse only if the drug may be near it. Suppression is one only if it is real, and while the
    /// plasma may be high enough to keep the effect site's level up by itself.
    /// </summary>
    public void OnOrder(double askedPerSecond, PumpOrder order, RateLimit limit, bool suppressed) => wanted =
        Math.Max(drug.MlPerHour(askedPerSecond), order.MicrolitresPerHour / 1000.0) >= LeastWantedMlPerHour
        && !(limit == RateLimit.Ceiling && drug.ShareOfCeiling > NearCeiling)
        && !(limit == RateLimit.Suppression && suppressed && drug.Plasma + drug.Doubt.Over > 0.9 * drug.Effect);

    public void Look()
    {
        bool running = pump.Motion == PumpMotion.Infusing;
        bool heard = observer.View.IsDosing && !observer.IsHalted && drug.IsReachable;
        ranAtUs = running ? observer.NowUs : ranAtUs;
        Key.Look();

        // A blockage can be known, and matters, only once it has stopped a pump that was running. A time-out or a
        // power cut leaves no trace of that. A springy line then yields a little, which only a pump that idles or
        // slips can take for the end of the blockage.
        bool idles = pump.Share < 1 || (running && pump.ClaimedMlPerHour <= PumpOracle.TrickleMlPerHour);
        stalled = heard && (drug.IsBlocked || (pump.Line.RoomMl < YieldMl && !idles))
            && (stalled || observer.NowUs - pushingSinceUs >= PumpEmulator.StallUs);
        pushingSinceUs = running && drug.IsBlocked ? pushingSinceUs ?? observer.NowUs : null;

        // A pump shows one alarm at a time. One that is stopped at its keypad is not tried, so it cannot stall.
        bool supposedKey = IsSupposedKey();
        silentAlarm.Time(observer.IsJammed || drug.IsCutOff);
        keyAlarm.Time(Key.Stands && drug.IsReachable);
        noisyKeyAlarm.Time(Key.Stands);
        stallAlarm.Time(stalled && !supposedKey && !(Key.WasPressedSinceFlow && keyAlarm.IsGiven));

        // The time at which a counter was read is uncertain too, so a second of flow is allowed as well.
        bool slipping = heard && running && pump.Share < 1 && !drug.IsBlocked && !slipAlarm.IsGiven;
        (slippedBeforeMl, topMlPerHour) =
            slipping ? (slippedBeforeMl, Math.Max(topMlPerHour, pump.ClaimedMlPerHour)) : (drug.SlippedMl, 0);
        slipAlarm.Time(drug.SlippedMl - slippedBeforeMl > SlipSteps * drug.CounterStepMl + topMlPerHour / 3600);

        wanted &= observer.View.IsDosing;
        TimeWantedDrug(supposedKey);
    }

    // A pump that is found stopped, with the reply that said why lost, may have been stopped on purpose. It then
    // waits for the operator, with an alarm of high priority.
    private bool IsSupposedKey()
    {
        heardUs = drug.LossAtUs == observer.NowUs ? 0 : heardUs + observer.RanUs;
        bool supposed = keyAlarm.IsGiven && !Key.WasPressedSinceFlow && drug.LossAtUs >= ranAtUs;
        if (supposed && !wasSupposed)
        {
            observer.Note(Check.SupposedKey, Oracle.Seconds(heardUs), drug.Name);
        }

        return wasSupposed = supposed || (wasSupposed && observer.View.Shows(pausedAlarm) && drug.LossAtUs >= ranAtUs);
    }

    private void TimeWantedDrug(bool supposedKey)
    {
        withheldUs = wasWithheld ? withheldUs + observer.RanUs : 0;
        if (wasWithheld)
        {
            observer.Note(Check.Withheld, Oracle.Seconds(withheldUs), drug.Name);
        }

        wasWithheld = wanted && pump.FlowMlPerHour <= PumpOracle.TrickleMlPerHour && drug.IsWorking
            && !Key.WasPressedSinceFlow && !supposedKey;
    }
}
