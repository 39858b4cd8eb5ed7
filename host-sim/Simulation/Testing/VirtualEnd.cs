using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Operator;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>The board's own loop in this process, in virtual time. Its flash lasts from one test to the next.</summary>
internal sealed class VirtualEnd : IControllerEnd, IBoardPorts
{
    private const long StepUs = 2000;

    private readonly SerialLink operatorCable = new(OperatorLink.Baud, 0);
    private readonly SerialLink monitor = InstantCable(), propofol = InstantCable(), remifentanil;
    private readonly DevicePorts devices;
    private ControllerState state;
    private long wakeAtUs;

    public VirtualEnd(bool pumpsShareALine)
    {
        remifentanil = pumpsShareALine ? propofol : InstantCable();
        OperatorPort = operatorCable.DevicePort(() => NowUs);
        IBytePort first = propofol.DevicePort(() => NowUs);
        devices = new(
            monitor.DevicePort(() => NowUs), first, pumpsShareALine ? first : remifentanil.DevicePort(() => NowUs));
        Board = PowerUp();
    }

    /// <summary>Raised before each pass of the board's loop.</summary>
    public event Action? Waking;

    /// <summary>It is replaced at each power-up.</summary>
    public BoardLoop Board { get; private set; }

    public EmulatedStore Flash { get; } = new();

    public string Description => "in virtual time";

    public bool PumpsShareALine => propofol == remifentanil;

    public bool HasWireTime => false;

    public bool CanBeHalted => true;

    public int BootSeconds => 10;

    public IBytePort OperatorPort { get; }

    public long NowUs { get; private set; }

    public string? LostPort => null;

    public DevicePorts PortsFor(MonitorProtocol protocol) => devices;

    public void Wait()
    {
        NowUs += StepUs;
        if (state == ControllerState.Running && NowUs >= wakeAtUs)
        {
            wakeAtUs = NowUs;
            Board = Board.RebootIsDue ? PowerUp() : Board;
            Waking?.Invoke();
            Board.Step();
        }
    }

    public void Enter(ControllerState next)
    {
        Board = state == ControllerState.Off && next != ControllerState.Off ? PowerUp() : Board;
        state = next;
    }

    public void Dispose()
    {
        // It holds nothing outside this process.
    }

    IBytePort IBoardPorts.OpenOperator() => Open(operatorCable);

    void IBoardPorts.Connect(Wiring wiring)
    {
        (wiring.Monitor, wiring.Propofol, wiring.Journal) = (new AnyBaudPort(Open(monitor)), Open(propofol), Flash);
        wiring.Remifentanil = PumpsShareALine ? wiring.Propofol : Open(remifentanil);
    }

    // The rig adds the time that each byte takes at its device's baud rate.
    private static SerialLink InstantCable() => new(int.MaxValue, 0);

    private BoardLoop PowerUp()
    {
        var clock = new BoardClock(this);
        var board = new BoardLoop(new NoPanel(), clock, new DebugLink(clock));
        board.PowerUp(this, BuiltInPlan.Bytes());
        return board;
    }

    // What arrived before a port was opened is lost.
    private IBytePort Open(SerialLink cable)
    {
        Span<byte> lost = stackalloc byte[256];
        while (cable.FromDevice.Receive(lost, NowUs) > 0)
        {
        }

        return cable.ControllerPort(() => NowUs);
    }

    private sealed class BoardClock(VirtualEnd end) : Clock
    {
        public override void Sleep(int ms) => end.wakeAtUs += 1000L * ms;

        protected override long TickMs() => end.NowUs / 1000;
    }

    private sealed class AnyBaudPort(IBytePort port) : IAdjustablePort
    {
        public int Read(byte[] buffer, int offset, int count) => port.Read(buffer, offset, count);

        public void Write(byte[] buffer, int offset, int count) => port.Write(buffer, offset, count);

        public void SetBaud(int baud)
        {
            // The cable has no baud rate of its own.
        }
    }
}
