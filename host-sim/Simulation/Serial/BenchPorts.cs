using NanoTiva.Firmware.Board;
using NanoTiva.Host.Input;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>The names of a bench's three ports.</summary>
internal sealed record PortNames(string Bis, string Propofol, string Remifentanil)
{
    public bool PumpsShareALine => Same(Propofol, Remifentanil);

    public static bool Same(string first, string second) => OperatingSystem.IsWindows()
        ? first.Equals(second, StringComparison.OrdinalIgnoreCase)
        : FileIdentity.RealPath(first) == FileIdentity.RealPath(second);

    /// <exception cref="BadInputException">Pumps on one line have the same address.</exception>
    public static void CheckAddresses(bool shared, int propofol, int remifentanil)
    {
        if (shared && propofol == remifentanil)
        {
            throw new BadInputException(
                $"both pumps are on one line, and both have address {propofol}. Set 'address = 1' under "
                + "[pump.remifentanil] in the scenario, and make the plan with 'nanotiva plan --scenario FILE'.");
        }
    }
}

/// <summary>A bench's serial ports, open. Pumps that share a line have the same one.</summary>
internal sealed class BenchPorts : IDisposable
{
    private readonly List<HostPort> opened = [];

    /// <exception cref="BadInputException">One cannot be opened.</exception>
    public BenchPorts(PortNames names, MonitorProtocol protocol)
    {
        if (PortNames.Same(names.Bis, names.Propofol) || PortNames.Same(names.Bis, names.Remifentanil))
        {
            throw new BadInputException($"{names.Bis} is named for the monitor and a pump. The monitor needs its own.");
        }

        try
        {
            Monitor = Open("--bis", names.Bis, SerialSettings.MonitorBaud(protocol));
            Propofol = Open("--propofol", names.Propofol, SerialSettings.PumpBaud);
            Remifentanil =
                names.PumpsShareALine ? Propofol : Open("--remifentanil", names.Remifentanil, SerialSettings.PumpBaud);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public HostPort Monitor { get; }

    public HostPort Propofol { get; }

    public HostPort Remifentanil { get; }

    /// <summary>
    /// For the end that plays the devices. A controller need not answer what they send, so its silence is no reason
    /// to open a port again.
    /// </summary>
    public static BenchPorts ForDevices(PortNames names, MonitorProtocol protocol)
    {
        var ports = new BenchPorts(names, protocol);
        ports.opened.ForEach(port => port.LeadsToDevice = false);
        return ports;
    }

    /// <summary>Announces each port that has gone or come back.</summary>
    public void Report(Action<string> announce)
    {
        foreach (HostPort port in opened)
        {
            if (port.TakeNews() is { } news)
            {
                announce(news);
            }
        }
    }

    public void Dispose() => opened.ForEach(port => port.Dispose());

    private HostPort Open(string option, string name, int baud)
    {
        opened.Add(HostPort.Open(option, name, baud));
        return opened[^1];
    }
}
