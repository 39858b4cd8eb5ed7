using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Judges a case from outside. It reads the emulators, the lines of the operator port and the bytes of the log, and
/// never the firmware's own objects.
/// </summary>
internal sealed class Oracle
{
    private readonly Observer observer;
    private readonly PumpOracle[] drugs;
    private readonly PumpFaultOracle[] faults;
    private readonly VolumeOracle[] volumes;
    private readonly MonitorOracle monitor;
    private readonly StartOracle start;
    private readonly RestartOracle restart;
    private readonly HeldLevelOracle held;
    private int rowsSeen;

    public Oracle(VirtualBench bench, PlanSettings settings, LogTap log, bool hasJournal = false)
    {
        Rig rig = bench.Rig;
        (Bench, observer) = (bench, new Observer(rig, bench.Operator, log));
        Kinetics propofol = KineticModels.Propofol(settings.PropofolModel, settings.Patient);
        Kinetics remifentanil = KineticModels.Remifentanil(settings.RemifentanilModel, settings.Patient);
        drugs =
        [
            new(observer, rig.Propofol, settings.Propofol, propofol),
            new(observer, rig.Remifentanil, settings.Remifentanil, remifentanil),
        ];
        faults = [.. drugs.Select(drug => new PumpFaultOracle(observer, drug))];
        volumes = [new(observer, drugs[0], settings.Propofol), new(observer, drugs[1], settings.Remifentanil)];
        monitor = new MonitorOracle(observer);
        start = new StartOracle(observer, drugs, monitor);
        restart = new RestartOracle(observer, drugs, hasJournal);
        held = new HeldLevelOracle(observer, drugs, volumes);
        rig.Happened += OnEvent;
        bench.Moved += Look;
        log.PoweredUp += observer.View.Clear;
        log.PoweredUp += start.OnPowerUp;
        log.Logged += OnMoment;
    }

    public VirtualBench Bench { get; }

    public LogTap Log => observer.Log;

    public Findings Findings => observer.Findings;

    public static double Seconds(long us) => (double)us / Rig.SecondUs;

    /// <summary>Runs the case to its end. Null if an exception cut it short.</summary>
    public CaseResult? Run()
    {
        try
        {
            Findings.Note(Check.Exceptions, 0, 0, "none");
            return Bench.Run();
        }
        catch (Exception e) when (e is not (OutOfMemoryException or ProgramException or OperationCanceledException))
        {
            observer.Note(Check.Exceptions, 1, $"{e.GetType().Name} in {e.TargetSite?.Name}: {e.Message}");
            return null;
        }
    }

    private void OnEvent(ScenarioEvent happening, bool begins)
    {
        bool wasHalted = observer.IsHalted;
        observer.OnEvent();
        if (wasHalted && !observer.IsHalted)
        {
            start.OnWake();
        }

        monitor.OnEvent(happening);
        start.OnEvent(happening);
        restart.OnEvent(happening, begins);
        Array.ForEach(faults, fault => fault.OnEvent(happening));
        Array.ForEach(volumes, volume => volume.OnEvent(happening));
    }

    // A line that is typed at a hung controller is read late or never, so commands count from the log.
    private void OnMoment(LoggedMoment logged)
    {
        SupervisorInput input = logged.Input;
        volumes[0].Book(input, input.Propofol);
        volumes[1].Book(input, input.Remifentanil);
        switch (input.Command)
        {
            case Command.Start:
                start.OnStart();
                Array.ForEach(faults, fault => fault.Key.Release());
                break;
            case Command.Stop or Command.End:
                start.OnStop();
                Array.ForEach(faults, fault => fault.OnStop());
                break;
            case Command.PropofolBolus or Command.RemifentanilBolus when logged.Decision.Refusal == Refusal.None:
                drugs[input.Command == Command.PropofolBolus ? 0 : 1].AddBolus(input.Thousandths / 1000.0);
                restart.OnBolus();
                held.Disturb();
                break;
        }

        if (logged.Stepped)
        {
            // A program is also asked in fallback, where what it wants must not be given.
            Rates asked = logged.Decision.Mode == Mode.Automatic ? logged.AskedRates : new(0, 0);
            Decision decision = logged.Decision;
            faults[0].OnStep(asked.PropofolMgPerSecond, decision.Propofol, logged.LimitsMet.Propofol);
            faults[1].OnStep(asked.RemifentanilUgPerSecond, decision.Remifentanil, logged.LimitsMet.Remifentanil);
            restart.OnStep(0, logged.EffectCe.Propofol, volumes[0].KnownShare);
            restart.OnStep(1, logged.EffectCe.Remifentanil, volumes[1].KnownShare);
            held.OnStep(logged.LimitsMet.Propofol, logged.LimitsMet.Remifentanil);
        }
    }

    private void Look()
    {
        observer.Look();
        observer.View.Read();
        for (int i = 0; i < drugs.Length; i++)
        {
            drugs[i].Look();
            faults[i].Look();
            volumes[i].Look();
        }

        monitor.Look();
        start.Look();
        restart.Look();
        for (List<TraceRow> rows = observer.Rig.Rows; rowsSeen < rows.Count; rowsSeen++)
        {
            held.Look(rows[rowsSeen].BisMeasured);
            monitor.OnReading(rows[rowsSeen].BisMeasured);
            restart.Remember();
        }
    }
}
