using System.Device.Gpio;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Firmware;

/// <summary>A board with its jumper in, on a rig in virtual time, and a computer at its operator port.</summary>
internal sealed class CabledBoard : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly List<IDisposable> hardware = [];

    public CabledBoard()
    {
        Scenario = ScenarioFile.Read(scratch.Write("shared.toml", "[pump.remifentanil]\naddress = 1\n"));
        Bench = new RigClock(Scenario, sharedPumpLine: true);
        Bench.Wiring.Journal = new EmulatedStore();
        (BoardEnd.Far, HostEnd.Far) = (HostEnd, BoardEnd);
        Client = new OperatorClient(HostEnd, Bench.NowMs, Log);
        Board = PowerUp();
    }

    public Scenario Scenario { get; }

    public RigClock Bench { get; }

    public LineWire BoardEnd { get; } = new();

    public LineWire HostEnd { get; } = new();

    public MemoryLog Log { get; } = new();

    /// <summary>The built-in plan of the image that the board next powers up with.</summary>
    public byte[] BuiltIn { get; set; } = BuiltInPlan.Bytes();

    /// <summary>A pin that cannot be set up at the next power-up.</summary>
    public int? TakenPin { get; set; }

    public OperatorClient Client { get; set; }

    public BoardLoop Board { get; private set; }

    public PlanSettings Settings => Scenario.SettingsFor(Scenario.Controller, Scenario.SubjectFor().Demographics);

    public byte[] PlanFor(double targetBis) =>
        PlanWriter.ToBytes(PlanSynthesis.Make(Settings with { TargetBis = targetBis }));

    public void StepBoard()
    {
        Board = Board.RebootIsDue ? PowerUp() : Board;
        Board.Step();
    }

    public void Step()
    {
        StepBoard();
        Client.Poll();
    }

    public void Run(double seconds) => Bench.Repeat(Step, seconds);

    public Request Finish(Request request)
    {
        while (!request.IsDone)
        {
            Step();
        }

        return request;
    }

    /// <summary>Uploads a plan and starts dosing.</summary>
    public void Start(double targetBis = 50)
    {
        Run(0.1);
        Assert.IsNull(Finish(Client.Upload(PlanFor(targetBis))).Problem);
        Run(5);
        Assert.IsNull(Finish(Client.Ask("start")).Problem);
    }

    public void Dispose()
    {
        hardware.ForEach(part => part.Dispose());
        scratch.Dispose();
    }

    private BoardLoop PowerUp()
    {
        var gpio = new GpioController(new FakePins { Taken = TakenPin });
        hardware.Add(gpio);
        var board = new BoardLoop(new Panel(new Pins(Bench) { Gpio = gpio }), Bench, new DebugLink(Bench));
        board.PowerUp(new RigPorts(Bench.Wiring) { Operator = BoardEnd }, BuiltIn);
        return board;
    }
}
