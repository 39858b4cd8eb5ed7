using NanoTiva.Firmware.Devices;
using NanoTiva.Protocols;

namespace NanoTiva.Tests.Search;

/// <summary>Every order of orders, faults and key presses that a <see cref="PumpWorld"/> can meet.</summary>
internal sealed class PumpSearch
{
    public const string FlowReturns = "when faults end, the pump does what is wanted";
    public const string StallIsShown = "a blocked line is shown";
    public const string SilenceIsShown = "a dead line is shown";
    public const string SlipIsShown = "a slipping pump is shown";
    public const string RefusalIsShown = "a pump that ignores commands is shown";

    private const int Trickle = 1, Dose = 2;

    private readonly PumpWorld world;
    private readonly bool ignores;
    private readonly Move[] atAnyTime, whileAwaiting, betweenExchanges;

    /// <param name="without">Moves whose names hold one of these are left out.</param>
    /// <param name="bug">See <see cref="PumpWorld.Bug"/>.</param>
    public PumpSearch(string[] without, Action<PumpMachine, PumpPhase>? bug = null)
    {
        world = new PumpWorld { Bug = bug };
        (PumpMachine machine, ModelPump pump) = (world.Machine, world.Pump);
        bool Routine() => machine.InStep && machine.Phase is PumpPhase.Idle or PumpPhase.Running;
        bool Counting() => machine.Sent == PumpCommand.Count && machine.Phase >= PumpPhase.Starting;
        void Zeroed() => world.Deliver(FlowEvidence.None, counterZeroed: true);
        Move Order(string name, PumpGoal goal, int rate) =>
            new(name, () => machine.Goal != goal, () => world.Order(goal, rate));
        Move[] Sends(string name, Fate fate) =>
        [
            new(name, () => true, () => world.Send(PumpDue.Count, fate)),
            new($"{name} (no count due)", Routine, () => world.Send(PumpDue.KeepAlive, fate)),
        ];
        Move[] Alarm(string name, PumpAlarm alarm, Func<bool> possible) =>
        [
            new(name, () => possible() && pump.HasTimeOut, () => world.Raise(alarm, heard: true)),
            new($"{name}, unheard", possible, () => world.Raise(alarm, heard: false)),
        ];

        atAnyTime =
        [
            Order("order stop", PumpGoal.Stop, 0),
            Order("order withhold", PumpGoal.Withhold, 0),
            Order("order zero", PumpGoal.Linger, Trickle),
            Order("order a dose", PumpGoal.Flow, Dose),
            new("zero has lasted", () => machine.Goal == PumpGoal.Linger, () => world.Order(PumpGoal.Rest, Trickle)),
            new("start", () => machine.Key == StopKey.Pressed, world.Start),
        ];
        whileAwaiting =
        [
            new("reply", () => true, () => world.Deliver(FlowEvidence.None)),
            new("reply: the counter keeps up", Counting, () => world.Deliver(FlowEvidence.KeepingUp)),
            new("reply: the counter is behind", Counting, () => world.Deliver(FlowEvidence.Behind)),
            new("reply: the counter began anew", () => machine.Sent == PumpCommand.Count, Zeroed),
            new("no reply", () => true, world.Miss),
            new("withhold overtakes the reply", () => world.CanOvertake, () => world.Overtake(keyComesBetween: false)),
            new("stop key, and withhold overtakes the reply", () => world.CanOvertake, () => world.Overtake(true)),
        ];
        betweenExchanges =
        [
            .. Sends("send", Fate.Obeyed),
            .. Sends("send, lost", Fate.Lost),
            .. Sends("send, ignored", Fate.Ignored),
            .. Alarm("stall", PumpAlarm.Stall, () => pump.Flows),
            .. Alarm("time-out", PumpAlarm.TimeOut, () => pump.HasTimeOut),
            .. Alarm("power cut", PumpAlarm.PowerCut, () => true),
            new("long silence", () => !machine.InStep, world.FallSilent),
            new("new case", () => machine.Goal == PumpGoal.Stop, machine.Reconnect),
            new("stop key", () => pump.Motion != PumpMotion.Stopped, world.PressStop),
            new("start key", () => !pump.Flows && machine.Phase == PumpPhase.Idle, world.PressStart),
            new("rate keyed in", () => pump.Flows && !world.StartedAtKeypad, () => pump.Rate = ModelPump.ForeignRate),

            // Nothing can show what is changed between the check of the settings and the start that follows it.
            new("settings reset", () => !pump.Flows && machine.Phase <= PumpPhase.Idle, () => pump.RightSettings = 0),
        ];
        Move[] Kept(Move[] moves) => [.. moves.Where(move => !without.Any(move.Name.Contains))];
        (atAnyTime, whileAwaiting, betweenExchanges) = (Kept(atAnyTime), Kept(whileAwaiting), Kept(betweenExchanges));
        ignores = !without.Contains("ignored");

        var running = new PumpWorld { Pump = { Motion = PumpMotion.Infusing, RightSettings = ModelPump.AllSettings } };
        Search = new([("a new pump", world.Save()), ("a pump left running", running.Save())], Expand, PumpWorld.Broken);
    }

    public StateSearch<ulong> Search { get; }

    /// <summary>The first property that does not hold.</summary>
    public Counterexample? FirstViolation() => Search.Violation
        ?? Lasts(FlowReturns, due => Exchange(due, Fate.Obeyed, FlowEvidence.KeepingUp), DoesWhatIsWanted)
        ?? Lasts(StallIsShown, ExchangeWhileBlocked, () => Shows(PumpStatus.Stalled))
        ?? Lasts(SlipIsShown, due => Exchange(due, Fate.Obeyed, FlowEvidence.Behind), () => Shows(PumpStatus.Slipping))
        ?? Lasts(SilenceIsShown, due => Exchange(due, Fate.Lost, 0), () => world.Machine.Status == PumpStatus.Silent)
        ?? (ignores
            ? Lasts(RefusalIsShown, due => Exchange(due, Fate.Ignored, FlowEvidence.KeepingUp), Refuses)
            : null);

    private void Expand(ulong state, Action<string, ulong> reach)
    {
        world.Load(state);
        Try(world.HasReply ? whileAwaiting : betweenExchanges, state, reach);
        Try(atAnyTime, state, reach);
    }

    private void Try(Move[] moves, ulong state, Action<string, ulong> reach)
    {
        foreach (Move move in moves)
        {
            if (move.IsPossible())
            {
                move.Make();
                reach(move.Name, world.Save());
                world.Load(state);
            }
        }
    }

    // A fault-free step is two exchanges, since a running pump is asked for its rate and its counter by turns.
    private Counterexample? Lasts(string property, Action<PumpDue> exchange, Func<bool> goal) => Search.Settles(
        property,
        state =>
        {
            world.Load(state);
            exchange(PumpDue.KeepAlive);
            world.Load(world.Save());
            exchange(PumpDue.Count);
            return world.Save();
        },
        state =>
        {
            world.Load(state);
            return goal();
        });

    private void Exchange(PumpDue due, Fate fate, FlowEvidence flow)
    {
        if (!world.HasReply)
        {
            world.Send(due, fate);
        }

        if (world.HasReply)
        {
            world.Deliver(flow);
        }
        else if (fate == Fate.Lost)
        {
            world.FallSilent();
        }
    }

    private void ExchangeWhileBlocked(PumpDue due)
    {
        Exchange(due, Fate.Obeyed, FlowEvidence.None);
        if (world.Pump.Flows)
        {
            world.Raise(PumpAlarm.Stall, heard: false);
        }
    }

    private bool Shows(PumpStatus status) =>
        world.Machine.Goal != PumpGoal.Flow || world.Machine.Status == status || IsHeld();

    // A pump that already does what is wanted has nothing to refuse.
    private bool Refuses() => DoesWhatIsWanted() || world.Machine.Status == PumpStatus.Refusing;

    private bool IsHeld() => world.Machine.Status == PumpStatus.Paused && !world.Pump.Flows;

    private bool DoesWhatIsWanted()
    {
        (PumpMachine machine, ModelPump pump) = (world.Machine, world.Pump);
        bool ready = machine.Status == PumpStatus.Ready && machine.Confirmed;
        return IsHeld() || machine.Goal switch
        {
            PumpGoal.Flow => ready && pump.Flows && pump.Rate == Dose,
            PumpGoal.Linger => ready && (!pump.Flows || pump.Rate == Trickle),
            PumpGoal.Withhold => machine.Confirmed && !pump.Flows,
            _ => ready && !pump.Flows,
        };
    }

    private sealed record Move(string Name, Func<bool> IsPossible, Action Make);
}
