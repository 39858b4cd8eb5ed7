using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Qp;
using NanoTiva.Tests.Search;

namespace NanoTiva.Tests.Firmware;

/// <summary>Hands an input to the supervisor, and may plant a bug on the way.</summary>
internal delegate void Tampering(CaseSupervisor supervisor, SupervisorInput input);

/// <summary>The real supervisor under every order of readings, pump reports, commands, hangs and restarts.</summary>
internal sealed class SupervisorWorld
{
    private const int Awake = 800, OnTarget = 500, TooDeep = 300, NoSignal = -1, Unplugged = -2;

    private static readonly Plan Plan = Plan.FromBytes(PlanWriter.ToBytes(PlanSynthesis.Make(Trial.CaseOf(new Scenario
    {
        Controller = ControllerKind.Pid,
        Choices = Trial.Ceilings(8, 20) with { PeriodSeconds = 2 },
    }).Settings)));

    private static readonly (string Name, int Bis)[] Monitors =
    [
        ("awake", Awake), ("on target", OnTarget), ("too deep", TooDeep), ("no BIS", NoSignal),
        ("monitor silent", Unplugged),
    ];

    private static readonly (string Name, Pump Propofol, Pump Remifentanil)[] Pumps =
    [
        ("", Pump.Working, Pump.Working),
        (", propofol silent", Pump.Silent, Pump.Working),
        (", remifentanil silent", Pump.Working, Pump.Silent),
        (", both silent", Pump.Silent, Pump.Silent),
        (", propofol stalled", Pump.Stalled, Pump.Working),
        (", propofol keyed", Pump.Keyed, Pump.Working),
        (", remifentanil keyed", Pump.Working, Pump.Keyed),
        (", remifentanil refusing", Pump.Working, Pump.Refusing),
        (", propofol found used", Pump.Used, Pump.Working),
    ];

    private readonly CaseSupervisor supervisor = new(Plan);
    private readonly Law law = new();
    private readonly SupervisorInput input = new();
    private readonly List<(string Name, Action Play)> moves = [];
    private readonly Dictionary<(Phase, Past), bool> noticedAwake = [];
    private readonly SupervisorState poweredUp;
    private readonly Tampering handle;
    private Past past = new(Bar.NeverStarted, false, false);

    /// <param name="keeps">Chooses moves by name, where a few are enough to show a bug.</param>
    public SupervisorWorld(Tampering? bug = null, Predicate<string>? keeps = null)
    {
        handle = bug ?? ((real, given) => real.Handle(given));
        supervisor.Dosing.Controller.Law = law;
        poweredUp = new(supervisor, past);
        ListMoves();
        moves.RemoveAll(move => keeps?.Invoke(move.Name) == false);
        Search = new([("power-up", poweredUp)], Expand, state => state.Past.Broken);
    }

    private enum Pump
    {
        Working,
        Used,
        Silent,
        Stalled,
        Keyed,
        Refusing,
    }

    public StateSearch<SupervisorState> Search { get; }

    /// <summary>The first property that fails, the three of liveness last.</summary>
    public Counterexample? Violation => Search.Violation
        ?? Search.Settles(
            SupervisorProperties.FlowsAgain,
            state => After(state, StayAwake),
            state => state.Flows || state.Past.Bar != Bar.None || state.Past.ManualUlPerHour is not null)
        ?? Search.Settles(SupervisorProperties.CanBeStarted, state => After(state, WakeAndStart), state => state.Flows)
        ?? Search.Settles(SupervisorProperties.WakingAlarms, state => state, IsNoticedAwake);

    private void ListMoves()
    {
        foreach ((string reading, int bis) in Monitors)
        {
            // Only a pump's silence acts together with the monitor's state.
            foreach ((string pumps, Pump propofol, Pump remifentanil) in bis == OnTarget ? Pumps : Pumps[..4])
            {
                moves.Add(($"1 s {reading}{pumps}", () => Give(1, bis, propofol, remifentanil)));
            }
        }

        foreach ((string pumps, Pump propofol, Pump remifentanil) in Pumps[..2].Concat(Pumps[5..7]))
        {
            moves.Add(($"start{pumps}", () => Say(Command.Start, 0, propofol, remifentanil)));
        }

        moves.AddRange(
            ("stop", () => Say(Command.Stop)),
            ("end", () => Say(Command.End)),
            ("manual", () => Say(Command.Manual)),
            ("propofol at 900 mL/h, both keyed", () => Say(Command.PropofolRate, 900_000, Pump.Keyed, Pump.Keyed)),
            ("propofol at 0, then too fast", () => Array.ForEach([0, 9_000_000], r => Say(Command.PropofolRate, r))),
            ("new", () => Say(Command.NewCase)),
            ("ack, both keyed", () => Say(Command.Acknowledge, 0, Pump.Keyed, Pump.Keyed)),
            ("a bolus far over the ceiling", () => Say(Command.PropofolBolus, 1_000_000)),
            ("target 80, then 50", () => Array.ForEach([80_000, 50_000], bis => Say(Command.Target, bis))),
            ("a step without an answer", () => WithoutAnswers(1)),
            ("three steps without an answer", () => WithoutAnswers(3)),
            ("hang of 4 s", () => Give(4, Unplugged)),
            ("hang of 60 s", () => Give(60, Unplugged)),
            ("hang of 61 s", () => Give(61, Unplugged)),
            ("restart", () => Give(1, Unplugged, command: Command.Resume)),
            ("12 s without BIS", LoseTheSignal),
            ("6 s too deep", () => Repeat(6, 1, TooDeep)),
            ("2 min on target", () => Repeat(40, 3, OnTarget)),
            ("6 s awake", StayAwake),
            ("6 s awake, then the operator's commands", WakeAndStart));
    }

    private void Expand(SupervisorState state, Action<string, SupervisorState> reach)
    {
        foreach ((string name, Action play) in moves)
        {
            reach(name, After(state, play));
        }
    }

    private SupervisorState After(SupervisorState state, Action play)
    {
        state.PutInto(supervisor);
        past = state.Past;
        play();

        // The loop replaces a closed case.
        return supervisor.Phase == Phase.Closed && past.Broken is null ? poweredUp : new(supervisor, past);
    }

    private void StayAwake() => Repeat(6, 1, Awake);

    private void WakeAndStart()
    {
        StayAwake();
        if (past.UnknownDrug || supervisor.Decision.Alarms == Alarms.CaseUnderWay)
        {
            Say(Command.NewCase);
        }

        Say(Command.Start);
    }

    // The alarms' timers do not tell states apart, so this long wait is tried once for each phase and past.
    private bool IsNoticedAwake(SupervisorState state)
    {
        if (!noticedAwake.TryGetValue((state.Phase, state.Past), out bool noticed))
        {
            After(state, () => Repeat(state.Phase is Phase.Inducing or Phase.InducingBlind ? 305 : 65, 1, Awake));
            noticedAwake[(state.Phase, state.Past)] = noticed =
                supervisor.Decision.Alarms.HasFlag(Alarms.BisHigh) != (past.Bar is Bar.NeverStarted or Bar.End);
        }

        return noticed;
    }

    private void LoseTheSignal()
    {
        Repeat(4, 3, NoSignal);
        past = past with { Broken = past.Broken ?? SupervisorProperties.AfterTenBlindSeconds(supervisor.Decision) };
    }

    private void WithoutAnswers(int steps)
    {
        law.Fails = true;
        Repeat(steps, Plan.PeriodSeconds, OnTarget);
        law.Fails = false;
    }

    private void Repeat(int times, int seconds, int bis)
    {
        for (int i = 0; i < times; i++)
        {
            Give(seconds, bis);
        }
    }

    private void Say(Command command, int thousandths = 0, Pump propofol = default, Pump remifentanil = default) =>
        Give(0, OnTarget, propofol, remifentanil, command, thousandths);

    private void Give(
        int seconds, int bis, Pump propofol = default, Pump remifentanil = default, Command command = default,
        int thousandths = 0)
    {
        (input.Seconds, input.Command, input.Thousandths) = (seconds, command, thousandths);
        input.BisTenths = bis < 0 || seconds == 0 ? SupervisorInput.NoReading : bis;
        input.Monitor = bis == Unplugged ? MonitorStatus.Silent
            : bis == NoSignal ? MonitorStatus.NoSignal
            : MonitorStatus.Good;
        Report(input.Propofol, propofol);
        Report(input.Remifentanil, remifentanil);

        // The concentration is an input too. It is only worth holding while the pumps are working and BIS is on target.
        bool offTarget = bis is Awake or TooDeep && supervisor.Signal.Bis == bis / 10.0;
        DrugModel model = supervisor.Dosing.Controller.Propofol, other = supervisor.Dosing.Controller.Remifentanil;
        model.Plasma = model.Effect = propofol > Pump.Used || remifentanil > Pump.Used ? SupervisorProperties.StarvedCe
            : offTarget ? SupervisorProperties.OverdoseCe
            : SupervisorProperties.RightCe;
        (model.FastTissue, model.SlowTissue, other.FastTissue, other.SlowTissue) = (0, 0, 0, 0);
        other.Plasma = other.Effect = 2 * model.Effect;

        handle(supervisor, input);

        past = past.Broken is null ? SupervisorProperties.Judge(past, input, supervisor) : past;
    }

    private static void Report(PumpReport report, Pump pump)
    {
        report.Status = pump switch
        {
            Pump.Silent => PumpStatus.Silent,
            Pump.Stalled => PumpStatus.Stalled,
            Pump.Keyed => PumpStatus.Paused,
            Pump.Refusing => PumpStatus.Refusing,
            _ => PumpStatus.Ready,
        };
        (report.Confirmed, report.FoundUsed) = (pump == Pump.Working, pump == Pump.Used);
    }

    // It asks for far too much, so that every rate is what the limits allow.
    private sealed class Law : DosingLaw
    {
        public bool Fails { get; set; }

        public override QpStatus Step(double targetBis)
        {
            PropofolMgPerSecond = RemifentanilUgPerSecond = 1000;
            return Fails ? QpStatus.WorkLimit : QpStatus.Optimal;
        }
    }
}
