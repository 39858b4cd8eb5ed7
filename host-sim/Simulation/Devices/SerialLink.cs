using NanoTiva.Firmware.Devices;

namespace NanoTiva.Host.Simulation;

/// <summary>The cable between the controller and a device, or two pumps.</summary>
internal sealed class SerialLink(int baud, int seed)
{
    public Wire ToDevice { get; } = new(baud, unchecked(2 * seed));

    public Wire FromDevice { get; } = new(baud, unchecked(2 * seed + 1));

    /// <summary>Both directions at once.</summary>
    public bool Unplugged
    {
        get => ToDevice.Unplugged && FromDevice.Unplugged;
        set => ToDevice.Unplugged = FromDevice.Unplugged = value;
    }

    /// <summary>Both directions at once.</summary>
    public double ByteErrorRate
    {
        get => Math.Max(ToDevice.ByteErrorRate, FromDevice.ByteErrorRate);
        set => ToDevice.ByteErrorRate = FromDevice.ByteErrorRate = value;
    }

    /// <summary>The pumps on this cable, which all hear every byte.</summary>
    public PumpBus Pumps => field ??= new PumpBus(ToDevice);

    /// <summary>The controller's end, on a clock that gives microseconds.</summary>
    public IBytePort ControllerPort(Func<long> nowUs) => new Port(ToDevice, FromDevice, nowUs);

    /// <summary>The other end, for a device that is not an emulator on this cable.</summary>
    public IBytePort DevicePort(Func<long> nowUs) => new Port(FromDevice, ToDevice, nowUs);

    private sealed class Port(Wire outgoing, Wire incoming, Func<long> nowUs) : IBytePort
    {
        public int Read(byte[] buffer, int offset, int count) =>
            incoming.NextArrivalUs == long.MaxValue ? 0 : incoming.Receive(buffer.AsSpan(offset, count), nowUs());

        public void Write(byte[] buffer, int offset, int count) => outgoing.Send(buffer.AsSpan(offset, count), nowUs());
    }
}
