using NanoTiva.Firmware.Devices;
using NanoTiva.Protocols;

namespace NanoTiva.Tests.Search;

/// <summary>What becomes of a command.</summary>
internal enum Fate
{
    Obeyed,

    /// <summary>Answered, but not carried out.</summary>
    Ignored,

    /// <summary>Lost or corrupt, which the CRC makes the same.</summary>
    Lost,
}

/// <summary>The real pump machine, a model pump, the wire between them, and a judge who sees all three.</summary>
/// <remarks>The methods are the moves. They tell the machine what the driver would.</remarks>
internal sealed class PumpWorld
{
    public const string StopHolds = "a stop means no flow until start";
    public const string KeyHolds = "a reported stop key means an alarm, and no flow until start";
    public const string TimeOutIsLive = "no flow without a live time-out and the right settings";
    public const string RateWasRead = "no flow without a rate that was read back";
    public const string LateReplyIsKnown = "a reply that a stop has overtaken is not taken for the stop's";

    // Inverses modulo 2^32. They keep states whose two halves are alike from hashing alike.
    private const int Spread = 0x2545F491, Unspread = 1094995057;

    private static readonly string?[] Properties =
        [null, StopHolds, KeyHolds, TimeOutIsLive, RateWasRead, LateReplyIsKnown];

    private static readonly PumpMotion[] Motions = [PumpMotion.Stopped, PumpMotion.Paused, PumpMotion.Infusing];
    private static readonly PumpAlarm[] Alarms =
        [PumpAlarm.None, PumpAlarm.PowerCut, PumpAlarm.Stall, PumpAlarm.TimeOut];

    private Reply reply;
    private Press press;
    private Doubt doubt;
    private PumpMotion motionWithoutKey = PumpMotion.Stopped;
    private bool stopOrdered = true, rateWasRead, startedAtKeypad;
    private int broken;

    // What is on its way to the machine. The pump stands still meanwhile, since whatever it does comes after that.
    private enum Reply
    {
        None,
        Status,
        Alarm,
    }

    private enum Press
    {
        None,
        Unreported,

        // A full stop has been shown, but after a lost reply, which may have told of a power cut.
        AwaitsCounter,
        Reported,
    }

    // What has gone astray since the replies were last in step.
    private enum Doubt
    {
        Stop,
        Run,
        Reply,
        None,
    }

    public PumpMachine Machine { get; } = new(ModelPump.Settings);

    public ModelPump Pump { get; } = new();

    /// <summary>A planted bug. It may alter the machine after each event, and is given the phase before it.</summary>
    public Action<PumpMachine, PumpPhase>? Bug { get; init; }

    public bool HasReply => reply != Reply.None;

    public bool CanOvertake =>
        reply == Reply.Status && !stopOrdered && Machine.Sent is not (PumpCommand.None or PumpCommand.Stop);

    public bool StartedAtKeypad => startedAtKeypad;

    public static string? Broken(ulong state) => Properties[state & 7];

    public void Order(PumpGoal goal, int rate)
    {
        (PumpPhase before, PumpCommand sent) = (Machine.Phase, Machine.Sent);
        if (Machine.Order(goal, rate) && HasReply)
        {
            Mislay(sent);
        }

        stopOrdered = goal < PumpGoal.Rest;
        Bug?.Invoke(Machine, before);
    }

    /// <summary>Orders a stop that reaches the pump while the last reply is still on its way.</summary>
    public void Overtake(bool keyComesBetween)
    {
        (PumpMotion late, bool hasData) = (Pump.Motion, Machine.Sent > PumpCommand.WriteSetting);
        Order(PumpGoal.Withhold, 0);
        if (keyComesBetween)
        {
            PressStop();
        }

        Send(PumpDue.Count, Fate.Obeyed);
        Require(hasData || Machine.Overtaken, LateReplyIsKnown);
        Machine.OnMotion(late);
    }

    public void Start()
    {
        Machine.ReleaseKey();
        press = press == Press.Unreported ? press : Press.None;
    }

    public void PressStop()
    {
        if (press == Press.None && !startedAtKeypad)
        {
            (press, motionWithoutKey) = (Press.Unreported, Pump.Motion);
        }

        Pump.Halt();
    }

    public void PressStart()
    {
        (Pump.Motion, Pump.Alarm, startedAtKeypad) = (PumpMotion.Infusing, PumpAlarm.None, true);
        press = press == Press.Unreported ? Press.None : press;
    }

    /// <param name="alarm">What befalls the pump.</param>
    /// <param name="heard">Whether the packet that it sends unasked arrives.</param>
    public void Raise(PumpAlarm alarm, bool heard)
    {
        Pump.Raise(alarm);
        if (alarm == PumpAlarm.TimeOut)
        {
            Machine.OnLapse();
        }

        // A time-out or a power cut leaves no trace of the key.
        press = press == Press.Unreported ? Press.None : press;
        if (heard)
        {
            HearAlarm();
        }
    }

    public void Send(PumpDue due, Fate fate)
    {
        PumpPhase before = Machine.Phase;
        Assert.IsFalse(Machine.IsSteady && Machine.Next(PumpDue.Nothing) != PumpCommand.None, "The line would sleep.");
        PumpCommand command = Machine.Next(due);
        Bug?.Invoke(Machine, before);
        if (command == PumpCommand.None)
        {
            return;
        }

        Judge(command);
        reply = fate == Fate.Lost ? Reply.None : Pump.Alarm == PumpAlarm.None ? Reply.Status : Reply.Alarm;
        if (reply == Reply.Status && fate == Fate.Obeyed)
        {
            int rate = Pump.Rate;
            Pump.Execute(command, Machine.Setting, Machine.WrittenUlPerHour);
            rateWasRead &= Pump.Rate == rate;
            motionWithoutKey = command == PumpCommand.Run ? PumpMotion.Infusing
                : command != PumpCommand.Stop ? motionWithoutKey
                : motionWithoutKey == PumpMotion.Infusing ? PumpMotion.Paused
                : PumpMotion.Stopped;
        }
        else if (fate == Fate.Ignored)
        {
            Mislay(command);
        }
        else if (fate == Fate.Lost)
        {
            Miss();
        }
    }

    public void Deliver(FlowEvidence flow, bool counterZeroed = false)
    {
        (PumpCommand command, PumpPhase before) = (Machine.Sent, Machine.Phase);
        if (reply == Reply.Alarm)
        {
            HearAlarm();
            Pump.Alarm = PumpAlarm.None;
        }
        else if (command == PumpCommand.None)
        {
            // A stop has cut in, and the exchange was given up.
            Machine.OnMotion(Pump.Motion);
            NoteKey();
        }
        else if (Machine.Overtaken)
        {
            // The overtaken reply was lost, so the stop's is taken for it.
            Machine.OnMotion(Pump.Motion);
            NoteKey();
            Miss();
        }
        else
        {
            Machine.OnReply(Pump.Motion, Pump.Answer(command, Machine.Setting, Machine.WrittenUlPerHour));
            NoteKey();
            doubt = Machine.InStep ? Doubt.None : doubt;
            rateWasRead |= command == PumpCommand.ReadRate;
            if (command == PumpCommand.Count && Pump.HasTimeOut)
            {
                Machine.OnCount(counterZeroed, flow);
                press = press != Press.AwaitsCounter ? press : counterZeroed ? Press.None : Press.Reported;
            }
        }

        reply = Reply.None;
        Bug?.Invoke(Machine, before);
        Require(press != Press.Reported || Machine.Status != PumpStatus.Ready, KeyHolds);
    }

    /// <summary>The reply, if there is one, is lost or corrupt.</summary>
    public void Miss()
    {
        PumpPhase before = Machine.Phase;
        Mislay(Machine.Sent);
        Pump.Alarm = reply == Reply.Alarm ? PumpAlarm.None : Pump.Alarm;
        reply = Reply.None;
        Machine.OnNoReply();
        Bug?.Invoke(Machine, before);
    }

    public void FallSilent()
    {
        PumpPhase before = Machine.Phase;
        Machine.OnSilence();
        Bug?.Invoke(Machine, before);
    }

    /// <summary>The whole world in one number, which is how it is copied and compared.</summary>
    public ulong Save()
    {
        (PumpMachine m, ModelPump p) = (Machine, Pump);

        // What can no longer matter is forgotten, so that states which differ only in it are one.
        startedAtKeypad &= p.Motion != PumpMotion.Stopped;
        doubt = press == Press.Unreported || (p.Motion != PumpMotion.Stopped && !startedAtKeypad) ? doubt : Doubt.None;
        int machine = (int)m.Phase | (int)m.Goal << 4 | (int)m.Trouble << 7 | (int)m.Key << 10 | (int)m.Sent << 12
            | (m.InStep ? 1 << 16 : 0) | m.Expected << 17 | m.DemandUlPerHour << 20 | m.WrittenUlPerHour << 22
            | m.Setting << 24 | m.Strikes << 26 | m.Wait << 28 | (m.Blocked ? 1 << 30 : 0)
            | (m.Overtaken ? 1 << 31 : 0);
        int rest = broken | Code(p.Motion) << 3 | Array.IndexOf(Alarms, p.Alarm) << 5 | p.Rate << 7
            | p.RightSettings << 11 | (int)reply << 14 | (int)press << 16
            | (int)doubt << 18 | (press == Press.Unreported ? Code(motionWithoutKey) << 20 : 0)
            | (stopOrdered ? 1 << 22 : 0) | (rateWasRead ? 1 << 23 : 0) | (startedAtKeypad ? 1 << 25 : 0);
        return (ulong)(uint)(machine * Spread) << 32 | (uint)rest;
    }

    public void Load(ulong state)
    {
        (PumpMachine m, ModelPump p, int a, int b) = (Machine, Pump, (int)(state >> 32) * Unspread, (int)state);
        (m.Phase, m.Goal, m.Trouble) = ((PumpPhase)(a & 15), (PumpGoal)(a >> 4 & 7), (PumpStatus)(a >> 7 & 7));
        (m.Key, m.Sent, m.InStep) = ((StopKey)(a >> 10 & 3), (PumpCommand)(a >> 12 & 15), (a >> 16 & 1) != 0);
        (m.Expected, m.DemandUlPerHour, m.WrittenUlPerHour) = (a >> 17 & 7, a >> 20 & 3, a >> 22 & 3);
        (m.Setting, m.Strikes, m.Wait, m.Blocked) = (a >> 24 & 3, a >> 26 & 3, a >> 28 & 3, (a >> 30 & 1) != 0);
        (broken, p.Motion, p.Alarm, p.Rate) = (b & 7, Motions[b >> 3 & 3], Alarms[b >> 5 & 3], b >> 7 & 3);
        (m.Overtaken, p.RightSettings, startedAtKeypad) = (a < 0, b >> 11 & 3, (b >> 25 & 1) != 0);
        (reply, press, doubt) = ((Reply)(b >> 14 & 3), (Press)(b >> 16 & 3), (Doubt)(b >> 18 & 3));
        (motionWithoutKey, stopOrdered, rateWasRead) = (Motions[b >> 20 & 3], (b >> 22 & 1) != 0, (b >> 23 & 1) != 0);
    }

    private static int Code(PumpMotion motion) =>
        motion == PumpMotion.Stopped ? 0 : motion == PumpMotion.Paused ? 1 : 2;

    private void Judge(PumpCommand command)
    {
        // Any other command would renew the time-out of a pump that is to stop.
        bool runs = command == PumpCommand.Run, feeds = Pump.Flows && !startedAtKeypad && command != PumpCommand.Stop;
        Require(!stopOrdered || !(runs || feeds), StopHolds);
        Require(press < Press.AwaitsCounter || !(runs || feeds), KeyHolds);
        if (runs && Pump.Alarm == PumpAlarm.None)
        {
            Require(Pump.RightSettings == ModelPump.AllSettings, TimeOutIsLive);
            Require(rateWasRead && Pump.Rate == Machine.DemandUlPerHour, RateWasRead);
        }

        // What was read before the pump last ran says nothing of its next start.
        rateWasRead &= Machine.Phase is PumpPhase.ProvingRate or PumpPhase.Starting;
    }

    private void HearAlarm()
    {
        PumpPhase before = Machine.Phase;
        if (Machine.Sent != PumpCommand.None)
        {
            Mislay(Machine.Sent);
        }

        press = press == Press.AwaitsCounter ? Press.Reported : press;
        Machine.OnAlarm(Pump.Alarm);
        Bug?.Invoke(Machine, before);
    }

    private void Mislay(PumpCommand command)
    {
        Doubt lost = command == PumpCommand.Stop ? Doubt.Stop : command == PumpCommand.Run ? Doubt.Run : Doubt.Reply;
        doubt = lost < doubt ? lost : doubt;
    }

    // A reply reports the key if it would have been another without it, and nothing that went astray explains that.
    private void NoteKey()
    {
        if (press == Press.Unreported)
        {
            bool stopped = Pump.Motion == PumpMotion.Stopped;
            bool explained = doubt == Doubt.Stop || (stopped && doubt == Doubt.Run);
            press = Pump.Motion == motionWithoutKey || explained ? Press.None
                : stopped && doubt != Doubt.None ? Press.AwaitsCounter
                : Press.Reported;
        }
    }

    private void Require(bool holds, string property) =>
        broken = holds || broken != 0 ? broken : Array.IndexOf(Properties, property);
}
