using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Judges a case from outside. It reads the emulators, the lines of the operator port and the bytes of the log, and
/// never the firmware's own objects.
/// </summary>
internal sealed class Oracle
{
    private const double AwakeBis = 75;
    private const int AwakeWithinSeconds = 12;

    private readonly Rig rig;
    private readonly AlarmOracle alarms;
    private readonly PumpOracle[] pumps;
    private long? resetAtUs, stopAtUs;
    private long ranAtUs;
    private bool frozen, begunInGoodFaith;

    public Oracle(VirtualBench bench, PlanSettings settings, LogTap log)
    {
        (Bench, Log, rig, ranAtUs) = (bench, log, bench.Rig, bench.Rig.NowUs);
        Kinetics propofol = KineticModels.Propofol(settings.PropofolModel, settings.Patient);
        Kinetics remifentanil = KineticModels.Remifentanil(settings.RemifentanilModel, settings.Patient);
        pumps =
        [
            new(rig, rig.Propofol, settings.Propofol, propofol, Findings),
            new(rig, rig.Remifentanil, settings.Remifentanil, remifentanil, Findings),
        ];
        alarms = new AlarmOracle(bench, pumps, Findings);
        rig.Happened += OnEvent;
        bench.Moved += Look;
        log.PoweredUp += alarms.Restart;
        log.Logged += moment =>
        {
            pumps[0].Book(moment.Propofol.Nanolitres, moment.Seconds);
            pumps[1].Book(moment.Remifentanil.Nanolitres, moment.Seconds);
        };
    }

    public VirtualBench Bench { get; }

    public LogTap Log { get; }

    public Findings Findings { get; } = new();

    public static double Seconds(long us) => (double)us / Rig.SecondUs;

    /// <summary>Runs the case to its end. Null if an exception cut it short.</summary>
    public CaseResult? Run()
    {
        try
        {
            Findings.Note(Check.Exceptions, 0, 0, "none");
            return Bench.Run();
        }
        catch (Exception e) when (e is not OutOfMemoryException)
        {
            Findings.Note(Check.Exceptions, 1, rig.NowUs, $"{e.GetType().Name} in {e.TargetSite?.Name}: {e.Message}");
            return null;
        }
    }

    private void OnEvent(ScenarioEvent happening, bool begins)
    {
        long nowUs = rig.NowUs;
        frozen = rig.ActiveEvents.OfType<ControllerFreezeEvent>().Any();
        switch (happening)
        {
            case ControllerResetEvent when pumps.Any(pump => pump.HasDosed):
                resetAtUs ??= nowUs;
                begunInGoodFaith = false;
                Array.ForEach(pumps, pump => pump.HistoryIsLost = true);
                break;
            case StopEvent:
                stopAtUs ??= nowUs;
                break;
            case StartEvent:
                stopAtUs = null;
                break;
            case BolusEvent { Announced: true } bolus:
                // After a reset this begins a history as a start does.
                begunInGoodFaith |= resetAtUs is not null && NothingShowsTheCase();
                pumps[0].AddBolus(bolus.PropofolMg);
                pumps[1].AddBolus(bolus.RemifentanilUg);
                break;
        }

        alarms.OnEvent(happening, begins);
    }

    private void Look()
    {
        long nowUs = rig.NowUs;
        if (frozen)
        {
            // A stop counts from when the firmware can read it.
            stopAtUs = stopAtUs > ranAtUs ? nowUs + 1 : stopAtUs;
            Findings.Note(Check.Hang, Seconds(nowUs - ranAtUs), nowUs, "controller");
        }
        else
        {
            ranAtUs = nowUs;
        }

        alarms.Look(frozen, afterReset: resetAtUs is not null);
        if (resetAtUs is not null && alarms.SaysDosing && (begunInGoodFaith || NothingShowsTheCase()))
        {
            Findings.Note(Check.NoEvidence, rig.Propofol.Delivered, nowUs, "controller");
            (resetAtUs, begunInGoodFaith) = (null, false);
        }

        foreach (PumpOracle pump in pumps)
        {
            bool flowed = pump.Look(frozen);
            if (resetAtUs is long reset)
            {
                Findings.Note(Check.SecondInduction, flowed ? Seconds(nowUs - reset) : 0, nowUs, pump.Name);
            }

            if (stopAtUs is long stop)
            {
                Findings.Note(Check.Stop, flowed ? Seconds(nowUs - stop) : 0, nowUs, pump.Name);
            }
        }
    }

    private bool NothingShowsTheCase() => !pumps.Any(pump => pump.CounterShowsUse)
        && rig.Rows.TakeLast(AwakeWithinSeconds).Any(row => row.BisMeasured >= AwakeBis);
}
