using System.Diagnostics;
using NanoTiva.Firmware.Devices;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// <c>nanotiva virtual-board</c> as a second process on ptys, in real time. Suspending it is a freeze, and killing
/// it is a cut of its power.
/// </summary>
internal sealed class ProcessEnd : IControllerEnd
{
    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly Pty operatorPty = new(), monitor = new(), propofol = new(), remifentanil;
    private readonly DirectoryInfo flash = Directory.CreateTempSubdirectory("nanotiva-flash-");
    private Process? board;

    public ProcessEnd(bool pumpsShareALine)
    {
        remifentanil = pumpsShareALine ? propofol : new();
        Enter(ControllerState.Running);
    }

    public string Description => "in real time, against a second process on ptys";

    public bool PumpsShareALine => propofol == remifentanil;

    public bool HasWireTime => false;

    public bool CanBeHalted => true;

    // A busy computer can be slow to start a process.
    public int BootSeconds => 60;

    public IBytePort OperatorPort => operatorPty;

    public long NowUs => (long)watch.Elapsed.TotalMicroseconds;

    public string? LostPort => null;

    public DevicePorts PortsFor(MonitorProtocol protocol) => new(monitor, propofol, remifentanil);

    public void Wait() => Thread.Sleep(1);

    public void Enter(ControllerState state)
    {
        if (state != ControllerState.Off)
        {
            ProcessFamily.SetSuspended(board ??= Start(), state == ControllerState.Frozen);
        }
        else if (board is not null)
        {
            ProcessFamily.Kill(board);
            board.WaitForExit();
            board.Dispose();
            board = null;
        }
    }

    public void Dispose()
    {
        Enter(ControllerState.Off);
        Array.ForEach([operatorPty, monitor, propofol, remifentanil], pty => pty.Dispose());
        flash.Delete(recursive: true);
    }

    // The runtime that runs this program, since the one on the PATH may be another or missing.
    private static string[] ThisProgram()
    {
        string runtime = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        return [Path.GetFullPath(Path.Join(runtime, "../../../dotnet")), typeof(ProcessEnd).Assembly.Location];
    }

    private Process Start() => ProcessFamily.Start(
    [
        .. ThisProgram(), "virtual-board", "--with-parent", "--flash", flash.FullName,
        "--operator", operatorPty.Device, "--bis", monitor.Device,
        "--propofol", propofol.Device, "--remifentanil", remifentanil.Device,
    ]);
}
