using System.Diagnostics;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Operator;
using NanoTiva.Host.Input;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Simulation;

/// <summary>A board on this computer's serial ports, in real time.</summary>
internal sealed class BoardEnd : IControllerEnd
{
    private readonly Stopwatch watch = Stopwatch.StartNew();
    private readonly HostPort operatorPort;
    private readonly BenchPorts devices;
    private readonly HostPort[] all;

    /// <exception cref="BadInputException">A port cannot be opened, or is named twice.</exception>
    public BoardEnd(string operatorName, PortNames names)
    {
        if (Array.Exists([names.Bis, names.Propofol, names.Remifentanil], name => PortNames.Same(name, operatorName)))
        {
            throw new BadInputException($"{operatorName} is named for the operator and a device. Each needs its own.");
        }

        operatorPort = HostPort.Open("--operator", operatorName, OperatorLink.Baud);
        operatorPort.LeadsToDevice = false;
        try
        {
            devices = BenchPorts.ForDevices(names, default);
        }
        catch
        {
            operatorPort.Dispose();
            throw;
        }

        all = [operatorPort, devices.Monitor, devices.Propofol, devices.Remifentanil];
    }

    public string Description => $"in real time, against the controller on {operatorPort.Name}";

    public bool PumpsShareALine => devices.Propofol == devices.Remifentanil;

    public bool HasWireTime => true;

    public bool CanBeHalted => false;

    public int BootSeconds => 15;

    public IBytePort OperatorPort => operatorPort;

    public long NowUs => (long)watch.Elapsed.TotalMicroseconds;

    public string? LostPort => Array.Find(all, port => !port.IsOpen)?.Name;

    public DevicePorts PortsFor(MonitorProtocol protocol)
    {
        devices.Monitor.SetBaud(SerialSettings.MonitorBaud(protocol));
        return new(devices.Monitor, devices.Propofol, devices.Remifentanil);
    }

    public void Wait() => Thread.Sleep(1);

    public void Enter(ControllerState state) => throw new NotSupportedException("No wire can halt a board.");

    public void Dispose()
    {
        devices.Dispose();
        operatorPort.Dispose();
    }
}
