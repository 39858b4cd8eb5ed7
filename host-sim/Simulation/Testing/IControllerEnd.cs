using NanoTiva.Firmware.Devices;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>What a scenario's events can do to the controller itself.</summary>
internal enum ControllerState
{
    Running,
    Frozen,
    Off,
}

/// <summary>The devices' ends of their cables. Pumps that share a line have the same one.</summary>
internal sealed record DevicePorts(IBytePort Monitor, IBytePort Propofol, IBytePort Remifentanil);

/// <summary>The controller under test, as a bench sees it: serial ports, and the clock on which they work.</summary>
internal interface IControllerEnd : IDisposable
{
    /// <summary>Completes "The test ran ...".</summary>
    string Description { get; }

    bool PumpsShareALine { get; }

    /// <summary>Whether the ports are real ones, on which each byte takes its time.</summary>
    bool HasWireTime { get; }

    /// <summary>Whether <see cref="Enter"/> can freeze the controller or cut its power.</summary>
    bool CanBeHalted { get; }

    /// <summary>How long the controller may take to answer after it has been switched on.</summary>
    int BootSeconds { get; }

    IBytePort OperatorPort { get; }

    long NowUs { get; }

    /// <summary>The name of a port that has gone, as when its adapter is pulled out. Otherwise null.</summary>
    string? LostPort { get; }

    DevicePorts PortsFor(MonitorProtocol protocol);

    /// <summary>Lets a millisecond or two pass.</summary>
    void Wait();

    void Enter(ControllerState state);
}
