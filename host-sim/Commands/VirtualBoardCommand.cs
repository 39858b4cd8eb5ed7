using System.CommandLine;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Operator;
using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

/// <summary>The board's own loop on a computer's ports. Ending it is like pulling the board's plug.</summary>
internal sealed class VirtualBoardCommand : CliCommand
{
    private readonly Option<string?> operatorPort = CliOptions.Text("--operator", "PORT", "The operator port");
    private readonly Option<string?> bis = CliOptions.Text("--bis", "PORT", "The monitor's serial port");
    private readonly Option<string?> propofol = CliOptions.Text("--propofol", "PORT", "The propofol pump's port");

    private readonly Option<string?> remifentanil =
        CliOptions.Text("--remifentanil", "PORT", "The remifentanil pump's port, unless the pumps share a line");

    private readonly Option<string?> flash = CliOptions.Text("--flash", "DIR", "The folder for the board's journal");

    private readonly Option<bool> withParent = new("--with-parent")
    {
        Description = "Ignore Ctrl-C, and end when standard input closes. For a program that starts this one",
    };

    public VirtualBoardCommand()
        : base(
            "virtual-board",
            "Behave as a flashed board on this computer's ports, to try 'console' and 'test' without one",
            "virtual-board --operator COM3 --bis COM4 --propofol COM5 --flash out/flash")
    {
        operatorPort.Required = bis.Required = propofol.Required = flash.Required = true;
        Array.ForEach<Option>([operatorPort, bis, propofol, remifentanil, flash, withParent], Add);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        string pumps = line.GetRequiredValue(propofol)!, folder = line.GetRequiredValue(flash)!;
        var names = new PortNames(line.GetRequiredValue(bis)!, pumps, line.GetValue(remifentanil) ?? pumps);
        using var signals = new EndSignals(interrupts: !line.GetValue(withParent));
        if (line.GetValue(withParent))
        {
            new Thread(() => EndWithInput(signals)) { IsBackground = true }.Start();
        }

        var clock = new Clock();
        while (!signals.Requested)
        {
            using var ports = new Ports(line.GetRequiredValue(operatorPort)!, names, folder, clock);
            var board = new BoardLoop(new NoPanel(), clock, new DebugLink(clock));
            board.PowerUp(ports, BuiltInPlan.Bytes());
            while (!board.RebootIsDue && !signals.Requested)
            {
                board.Step();
            }
        }

        return ExitCode.Done;
    }

    private static void EndWithInput(EndSignals signals)
    {
        using Stream input = TerminalPort.StandardInput();
        input.CopyTo(Stream.Null);
        signals.Request();
    }

    // They are opened before the board powers up, so that a wrong name is an error and not a halt.
    private sealed class Ports : IBoardPorts, IDisposable
    {
        private readonly HostPort operatorPort;
        private readonly BenchPorts devices;
        private readonly FlashStore journal;

        public Ports(string operatorName, PortNames names, string folder, Clock clock)
        {
            try
            {
                Directory.CreateDirectory(folder);
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException)
            {
                throw new BadInputException($"--flash: cannot write in {folder}. {e.Message}", e);
            }

            journal = new FlashStore(folder + Path.DirectorySeparatorChar, clock);
            operatorPort = HostPort.Open("--operator", operatorName, OperatorLink.Baud);
            operatorPort.LeadsToDevice = false;
            try
            {
                devices = new BenchPorts(names, default);
            }
            catch
            {
                operatorPort.Dispose();
                throw;
            }
        }

        public IBytePort OpenOperator() => operatorPort;

        public void Connect(Wiring wiring) => (wiring.Monitor, wiring.Propofol, wiring.Remifentanil, wiring.Journal) =
            (devices.Monitor, devices.Propofol, devices.Remifentanil, journal);

        public void Dispose()
        {
            devices.Dispose();
            operatorPort.Dispose();
        }
    }
}
