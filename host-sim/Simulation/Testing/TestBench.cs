using System.Text.RegularExpressions;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Operator;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// The devices and the operator, on the wires of one controller, for a series of tests. It knows only what crosses
/// those wires.
/// </summary>
internal sealed partial class TestBench : ILogSink
{
    private MemoryLog log = new();
    private WiredBench? wired;
    private long haltedUs;

    public TestBench(IControllerEnd end)
    {
        End = end;

        // A controller is not late with an answer for the time in which the bench itself has halted it.
        Client = new OperatorClient(end.OperatorPort, () => (end.NowUs - haltedUs) / 1000, this);
        Client.Heard += Hear;
    }

    /// <summary>The controller has said that it has powered up.</summary>
    public event Action? PoweredUp;

    public IControllerEnd End { get; }

    public OperatorClient Client { get; }

    public long NowUs => End.NowUs;

    public ControllerState State { get; private set; }

    /// <summary>As last reported. It is empty while the controller is off, and until it reports after a boot.</summary>
    public string Mode { get; private set; } = "";

    /// <summary>As last reported, separated by spaces.</summary>
    public string Alarms { get; private set; } = "";

    /// <summary>Set once the controller has not answered at all, so that the remaining tests do not wait too.</summary>
    public Outcome? Unreachable { get; set; }

    /// <summary>Puts a new patient and new devices, just switched on, on the wires.</summary>
    public WiredBench Attach(Scenario scenario, Subject subject, PlanSettings settings)
    {
        var rig = new Rig(scenario, subject, settings, NowUs, End.PumpsShareALine, wireTime: !End.HasWireTime);
        DevicePorts ports = End.PortsFor(scenario.Protocol);
        return wired = new WiredBench(rig, ports.Monitor, ports.Propofol, ports.Remifentanil);
    }

    public void Step()
    {
        long beforeUs = NowUs;
        End.Wait();
        wired?.Step(NowUs);
        haltedUs += State == ControllerState.Running ? 0 : NowUs - beforeUs;
        Client.Poll();
    }

    public void Enter(ControllerState state)
    {
        if (state != State)
        {
            End.Enter(State = state);
            (Mode, Alarms) = state == ControllerState.Off ? ("", "") : (Mode, Alarms);
        }
    }

    /// <summary>Takes the mode and the alarms from an event, or from the answer to <c>status</c>.</summary>
    public void Note(string line)
    {
        if (State != ControllerState.Off && ModeAndAlarms().Match(line) is { Success: true } match)
        {
            (Mode, Alarms) = (match.Groups[1].Value, string.Join(' ', ControllerStatus.AlarmsIn(line) ?? []));
        }
    }

    /// <summary>The log since the last call.</summary>
    public byte[] TakeLog()
    {
        byte[] bytes = log.ToArray();
        log = new();
        return bytes;
    }

    bool ILogSink.Write(byte[] record, int count) => log.Write(record, count);

    [GeneratedRegex(@" mode (\S+) sounding \S+ alarms ")]
    private static partial Regex ModeAndAlarms();

    private void Hear(string line)
    {
        if (line == OperatorLink.PoweredUp)
        {
            (Mode, Alarms) = ("", "");
            PoweredUp?.Invoke();
        }

        Note(line);
    }
}
