using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges that each fault of a pump brings its alarm, and that wanted drug flows once it has ended.</summary>
internal sealed class PumpFaultOracle(Observer observer, PumpOracle drug)
{
    // Two readings of a counter can each be half a step out, and a third step is a shortfall beyond doubt.
    private const int SlipSteps = 3;
    private const double LeastWantedMlPerHour = 1;
    private const double NearCeiling = 0.8;

    private readonly PumpEmulator pump = drug.Station.Pump;
    private readonly string pausedAlarm = drug.Name + "-paused";
    private readonly AlarmWait alarm = new(observer, Check.Alarm, drug.Name, view => view.ShowsTroubleOf(drug.Name));

    private readonly AlarmWait slipAlarm =
        new(observer, Check.Slip, drug.Name, view => view.ShowsTroubleOf(drug.Name));

    private long? pushingSinceUs;
    private long ranAtUs, withheldUs;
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

    /// <summary>
    /// A ceiling is an excuse only if the drug is near it, or a zeroed counter has left that open. Suppression is one
    /// only while the plasma is high enough to keep the effect site's level up by itself.
    /// </summary>
    public void OnStep(double askedPerSecond, PumpOrder order, RateLimit limit) => wanted =
        Math.Max(drug.MlPerHour(askedPerSecond), order.MicrolitresPerHour / 1000.0) >= LeastWantedMlPerHour
        && !(limit == RateLimit.Ceiling && (drug.ShareOfCeiling > NearCeiling || drug.HasLostVolume))
        && !(limit == RateLimit.Suppression && observer.View.Shows("suppression") && drug.Plasma > 0.9 * drug.Effect);

    public void Look()
    {
        bool running = pump.Motion == PumpMotion.Infusing;
        bool heard = observer.View.IsDosing && !observer.IsHalted && drug.IsReachable;
        Key.Look();

        // A blockage can be known, and matters, only once it has stopped a pump that was running. A time-out or a
        // power cut leaves no trace of that.
        stalled = heard && drug.IsBlocked && (stalled || observer.NowUs - pushingSinceUs >= PumpEmulator.StallUs);
        pushingSinceUs = running && drug.IsBlocked ? pushingSinceUs ?? observer.NowUs : null;
        alarm.Time(observer.IsJammed || drug.IsCutOff || stalled || Key.Stands);

        // The time at which a counter was read is uncertain too, so a second of flow is allowed as well.
        bool slipping = heard && running && pump.Share < 1 && !drug.IsBlocked && !slipAlarm.IsShown;
        (slippedBeforeMl, topMlPerHour) =
            slipping ? (slippedBeforeMl, Math.Max(topMlPerHour, pump.ClaimedMlPerHour)) : (drug.SlippedMl, 0);
        slipAlarm.Time(drug.SlippedMl - slippedBeforeMl > SlipSteps * drug.CounterStepMl + topMlPerHour / 3600);

        ranAtUs = running ? observer.NowUs : ranAtUs;
        wanted &= observer.View.IsDosing;
        TimeWantedDrug();
    }

    private void TimeWantedDrug()
    {
        // A pump that is found stopped, with the reply that said why lost, may have been stopped on purpose.
        bool supposed = wasWithheld && drug.LossAtUs >= ranAtUs && observer.View.Shows(pausedAlarm);
        withheldUs = wasWithheld && (supposed || !wasSupposed) ? withheldUs + observer.RanUs : 0;
        if (wasWithheld)
        {
            observer.Note(supposed ? Check.SupposedKey : Check.Withheld, Oracle.Seconds(withheldUs), drug.Name);
        }

        wasSupposed = supposed;
        wasWithheld = wanted && pump.FlowMlPerHour <= PumpOracle.TrickleMlPerHour && drug.IsSound
            && !Key.WasPressedSinceFlow;
    }
}
