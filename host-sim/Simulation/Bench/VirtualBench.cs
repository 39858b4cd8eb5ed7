using NanoTiva.Firmware;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// The firmware wired to a <see cref="Bench.Rig"/>, on a clock that jumps from one event to the next. The firmware is
/// given its plan's bytes, its ports and the time. What is read back from it goes only into the trace.
/// </summary>
internal sealed class VirtualBench
{
    // Long enough for an ASCII monitor to send the readings that a start needs.
    private const long WarmUpUs = 30 * Rig.SecondUs;

    private readonly Scenario scenario;
    private readonly PlanSettings settings;
    private readonly byte[] plan;
    private readonly byte[] discarded = new byte[256];
    private readonly Wiring wiring;
    private readonly ProgramCase? controller, plant;
    private CutAnswers cuts;
    private long busyUntilUs = long.MinValue, startAtUs;
    private int decisionsSeen, rowsSeen;
    private bool off, frozen, typed;
    private int steps, cappedSteps, mostWork;
    private long totalWork;

    /// <param name="programs">Needed if the scenario's controller or patient is a program.</param>
    /// <exception cref="BadInputException">The settings admit no plan.</exception>
    public VirtualBench(
        Scenario scenario, Subject subject, PlanSettings settings, ILogSink? log = null, bool sharedPumpLine = false,
        ProgramPool? programs = null, bool journal = true)
    {
        ProgramCase? Open(ExternalProgram? program) => program is null ? null : new(
            programs ?? throw new ArgumentNullException(nameof(programs)),
            program, scenario, subject, settings.PeriodSeconds);

        (this.scenario, this.settings) = (scenario, settings);
        (controller, plant) = (Open(scenario.Controller.Program), Open(scenario.Plant));
        plan = PlanWriter.ToBytes(PlanSynthesis.Make(settings));
        Rig = new Rig(scenario, subject, settings, -WarmUpUs, sharedPumpLine, plant: plant);
        Rig.Happened += OnEvent;
        Rig.BeginCase(0);
        wiring = new Wiring
        {
            Monitor = Rig.MonitorLink.ControllerPort(() => Rig.NowUs),
            MonitorProtocol = scenario.Protocol,
            Propofol = Rig.Propofol.Link.ControllerPort(() => Rig.NowUs),
            Operator = Operator,
            Log = log,
            Journal = journal ? Store : null,
            Program = controller is null ? null : new ProgramLaw(controller, Rig.Patient),
        };
        Store.Written += _ => busyUntilUs = Math.Max(busyUntilUs, Rig.NowUs) + 1000L * Store.WriteMs;
        wiring.Remifentanil =
            sharedPumpLine ? wiring.Propofol : Rig.Remifentanil.Link.ControllerPort(() => Rig.NowUs);
        Firmware = PowerUp(loop => loop.LoadPlan(plan));

        // The operator starts the case just after the binary packet of time 0 has arrived.
        startAtUs = 30_000;
    }

    /// <summary>Raised at each stop of the clock. Between two of them no pump's flow changes.</summary>
    public event Action? Moved;

    public Rig Rig { get; }

    public TypedPort Operator { get; } = new();

    /// <summary>Where the firmware keeps its journal, if it has been given one.</summary>
    public EmulatedStore Store { get; } = new();

    /// <summary>It is replaced at a reset.</summary>
    public ControlLoop Firmware { get; private set; }

    /// <summary>The time that the firmware loses for each of the solver's multiply-adds.</summary>
    public double MicrosecondsPerMultiplyAdd { get; init; }

    /// <summary>A step of the solver is charged for at least this many multiply-adds.</summary>
    public int LeastWorkCharged { get; init; }

    /// <summary>Why the case has not begun, although the operator has asked each second. Null once it has.</summary>
    public string? StartRefusal { get; private set; }

    /// <summary>The answers that refused a typed command. The bench's own attempts to start are left out.</summary>
    public List<(double AtSeconds, string Answer)> Refusals { get; } = [];

    // The firmware's clock counts from the start of the warm-up.
    private long FirmwareMs => (Rig.NowUs + WarmUpUs) / 1000;

    public static CaseResult Run(
        Scenario scenario, Subject subject, NamedController controller, ProgramPool? programs = null)
    {
        PlanSettings settings = scenario.SettingsFor(controller, subject.Demographics);
        return new VirtualBench(scenario with { Controller = controller }, subject, settings, programs: programs).Run();
    }

    public CaseResult Run()
    {
        RunUntil(Rig.DurationSeconds + 1);
        controller?.End();
        plant?.End();
        SolverWork? work =
            ControllerKinds.IsMpc(settings.Controller) ? new(steps, totalWork, mostWork, cappedSteps) : null;
        return new CaseResult(scenario.Name, scenario.Seed, settings, Rig.Rows, Rig.Marks, work)
        {
            ControllerName = scenario.Controller.Kind == settings.Controller ? scenario.Controller.Name : null,
            Cuts = controller is null ? null : cuts,
        };
    }

    /// <summary>Runs on to a time of the case.</summary>
    public void RunUntil(double seconds)
    {
        long endUs = (long)Math.Round(seconds * Rig.SecondUs);
        while (Rig.NowUs < endUs)
        {
            long pollUs = frozen ? long.MaxValue : Math.Max(NextPollUs(), busyUntilUs);
            long nowUs = Math.Max(Rig.NowUs, Math.Min(Math.Min(pollUs, endUs), Rig.NextEventUs));
            AnnotateBefore(nowUs);
            Rig.Advance(nowUs);
            if (pollUs <= nowUs && !frozen)
            {
                Poll();
            }

            Moved?.Invoke();
        }
    }

    /// <summary>Types a line at the operator port.</summary>
    public void Type(string line)
    {
        Operator.Type(line);
        typed = true;
    }

    /// <summary>Resets the controller and takes up the case from its log, as <c>control --resume</c> does.</summary>
    public void Resume(CaseSupervisor supervisor, SupervisorInput last, int secondsSince)
    {
        Firmware = PowerUp(loop => loop.Resume(supervisor, plan, last, secondsSince, FirmwareMs));
        decisionsSeen = Firmware.Case.Decisions;
    }

    private ControlLoop PowerUp(Func<ControlLoop, Refusal> begin)
    {
        // What was in the controller's receive buffers goes with it.
        Operator.Clear();
        foreach (SerialLink link in (SerialLink[])[Rig.MonitorLink, Rig.Propofol.Link, Rig.Remifentanil.Link])
        {
            while (link.FromDevice.Receive(discarded, Rig.NowUs) > 0)
            {
            }
        }

        (decisionsSeen, busyUntilUs) = (0, long.MinValue);
        var loop = new ControlLoop(wiring);
        Refusal refusal = begin(loop);
        return refusal == Refusal.None ? loop : throw new BadInputException(Names.Refusals[(int)refusal] + ".");
    }

    private long NextPollUs()
    {
        long arrivalUs = Math.Min(
            Math.Min(Rig.MonitorLink.FromDevice.NextArrivalUs, startAtUs),
            Math.Min(Rig.Propofol.Link.FromDevice.NextArrivalUs, Rig.Remifentanil.Link.FromDevice.NextArrivalUs));
        long dueUs = typed ? Rig.NowUs : Math.Max(0, Firmware.NextDueMs) * 1000 - WarmUpUs;
        return Math.Min(arrivalUs, dueUs);
    }

    private void Poll()
    {
        // A case that has begun by hand needs no start, which would hand it to the control law.
        startAtUs = Firmware.Mode == Mode.Manual ? long.MaxValue : startAtUs;
        bool starting = startAtUs <= Rig.NowUs;
        if (starting)
        {
            Operator.Type("start");
        }

        int heard = Operator.Heard.Count;
        Firmware.Poll(FirmwareMs);
        typed = Operator.Heard.Count != heard;
        ActiveCase active = Firmware.Case;
        if (starting)
        {
            StartRefusal = Firmware.Mode == Mode.Standby ? Names.Refusals[(int)Firmware.Decision.Refusal] : null;
            startAtUs = StartRefusal is null ? long.MaxValue : Rig.NowUs + Rig.SecondUs;
        }
        else if (typed)
        {
            Refusals.AddRange(Operator.Heard.Skip(heard)
                .Where(answer => answer.StartsWith("refused:", StringComparison.Ordinal))
                .Select(answer => ((double)Rig.NowUs / Rig.SecondUs, answer)));
        }

        if (active.Decisions != decisionsSeen && active.Supervisor is { Stepped: true, Dosing: { Work: > 0 } dosing })
        {
            steps++;
            totalWork += dosing.Work;
            mostWork = Math.Max(mostWork, dosing.Work);
            cappedSteps += dosing.Status == QpStatus.WorkLimit ? 1 : 0;
            busyUntilUs = Math.Max(busyUntilUs, Rig.NowUs)
                + (long)(MicrosecondsPerMultiplyAdd * Math.Max(dosing.Work, LeastWorkCharged));
        }

        if (active.Decisions != decisionsSeen && active.Supervisor is { Stepped: true, Decision.Mode: Mode.Automatic })
        {
            cuts = cuts.After(active.Supervisor);
        }

        decisionsSeen = active.Decisions;
    }

    // A row shows the controller as it is half-way through the row's second, after any step at its start.
    private void AnnotateBefore(long nowUs)
    {
        List<TraceRow> rows = Rig.Rows;
        if (rowsSeen < rows.Count && nowUs > rowsSeen * Rig.SecondUs + Rig.SecondUs / 2)
        {
            rows[rowsSeen] = off ? rows[rowsSeen] : rows[rowsSeen].With(Firmware.Case.Supervisor);
            rowsSeen++;
        }
    }

    private void OnEvent(ScenarioEvent happening, bool begins)
    {
        off = Rig.ActiveEvents.OfType<MainsCutEvent>().Any();
        frozen = off || Rig.ActiveEvents.OfType<ControllerFreezeEvent>().Any();
        if (happening is ControllerResetEvent or MainsCutEvent && !off)
        {
            Firmware = PowerUp(loop => loop.LoadPlan(plan));
        }

        foreach (string line in OperatorLines.For(happening, begins))
        {
            Type(line);
        }
    }
}
