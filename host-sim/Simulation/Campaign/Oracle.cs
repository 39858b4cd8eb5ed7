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
    private readonly ManualOracle[] manual;
    private readonly MonitorOracle monitor;
    private readonly StartOracle start;
    private readonly RestartOracle restart;
    private readonly HeldLevelOracle held;
    private readonly PatientOracle patient;
    private int rowsSeen;

    public Oracle(VirtualBench bench, PlanSettings settings, LogTap log)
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
        volumes = [.. drugs.Select(drug => new VolumeOracle(observer, drug))];
        manual = [.. drugs.Select(drug => new ManualOracle(observer, drug))];
        monitor = new MonitorOracle(observer);
        start = new StartOracle(observer, drugs, monitor);
        restart = new RestartOracle(observer, drugs);
        held = new HeldLevelOracle(observer, drugs);
        patient = new PatientOracle(observer, drugs, monitor);
        rig.Happened += OnEvent;
        bench.Moved += Look;
        bench.Store.Written += _ => observer.OnSave();
        log.PoweredUp += observer.View.Clear;
        log.PoweredUp += start.OnPowerUp;

        // A restart forgets a stop key, but no pump then runs until the operator starts the case or gives it a rate.
        log.PoweredUp += () => Array.ForEach(faults, fault => fault.Key.Release());
        log.Reset += observer.OnReset;
        log.Logged += OnDecision;
        observer.Saved += patient.OnSave;
        observer.Restored += patient.OnRestore;
        observer.Restored += held.OnRestore;
        observer.BegunAfresh += held.Forget;
    }

    /// <summary>The law reads BIS and has its default limits, so in time it must bring BIS to the target.</summary>
    public bool ExpectsControl { get; init; }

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
            CaseResult result = Bench.Run();
            if (ExpectsControl)
            {
                patient.JudgeSettling();
            }

            return result;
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
        Array.ForEach(faults, fault => fault.OnEvent(happening));
    }

    private void OnDecision(LoggedDecision logged)
    {
        (SupervisorInput input, Decision decision) = (logged.Input, logged.Decision);
        observer.OnInput(input.Command);
        volumes[0].Take(input, input.Propofol, decision.Propofol);
        volumes[1].Take(input, input.Remifentanil, decision.Remifentanil);
        OnCommand(input, decision);
        Array.ForEach(decision.Mode == Mode.Manual ? [] : manual, drug => drug.OnOtherMode());
        if (decision.Mode == Mode.Manual)
        {
            faults[0].OnOrder(0, decision.Propofol, RateLimit.None, suppressed: false);
            faults[1].OnOrder(0, decision.Remifentanil, RateLimit.None, suppressed: false);
        }
        else if (logged.Stepped)
        {
            // A program is also asked in fallback, where what it wants must not be given.
            Rates asked = decision.Mode == Mode.Automatic ? logged.AskedRates : new(0, 0);
            (RateLimit first, RateLimit second) = logged.LimitsMet;
            faults[0].OnOrder(asked.PropofolMgPerSecond, decision.Propofol, first, patient.MayBeSuppressed);
            faults[1].OnOrder(asked.RemifentanilUgPerSecond, decision.Remifentanil, second, suppressed: false);
            held.OnStep(first == RateLimit.Suppression && patient.MayBeSuppressed);
        }

        if (logged.Stepped)
        {
            drugs[0].JudgeModel(logged.EffectCe.Propofol);
            drugs[1].JudgeModel(logged.EffectCe.Remifentanil);
        }
    }

    // A line that is typed at a hung controller is read late or never, so commands count from the log.
    private void OnCommand(SupervisorInput input, Decision decision)
    {
        bool accepted = decision.Refusal == Refusal.None;
        int drug = input.Command is Command.PropofolBolus or Command.PropofolRate ? 0 : 1;
        if (accepted && input.Command
            is Command.Start or Command.Manual or Command.PropofolBolus or Command.RemifentanilBolus)
        {
            observer.OnDoseCommand();
        }

        switch (input.Command)
        {
            case Command.Start:
                start.OnStart();
                Array.ForEach(accepted ? faults : [], fault => fault.OnRelease());
                break;
            case Command.End:
                restart.OnTakenUp();
                patient.OnEnd();
                goto case Command.Stop;
            case Command.Stop:
                start.OnStop();
                Array.ForEach(faults, fault => fault.OnStop());
                break;
            case Command.Manual when accepted:
                start.OnManual();
                restart.OnTakenUp();
                break;
            case Command.PropofolRate or Command.RemifentanilRate when accepted:
                manual[drug].OnRate(input.Thousandths);
                if (input.Thousandths > 0)
                {
                    faults[drug].OnRelease();
                }

                break;
            case Command.PropofolBolus or Command.RemifentanilBolus when accepted:
                drugs[drug].AddBolus(input.Thousandths / 1000.0);
                held.Disturb();
                break;
            case Command.Acknowledge:
                observer.View.Acknowledge(decision.Alarms);
                break;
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
            manual[i].Look();
        }

        monitor.Look();
        start.Look();
        restart.Look();
        for (List<TraceRow> rows = observer.Rig.Rows; rowsSeen < rows.Count; rowsSeen++)
        {
            held.Look(rows[rowsSeen].BisMeasured);
            monitor.OnReading(rows[rowsSeen].BisMeasured);
            patient.Look(rows[rowsSeen]);
            drugs[0].Doubt.Advance();
            drugs[1].Doubt.Advance();
        }
    }
}
