using NanoTiva.Firmware.Log;

namespace NanoTiva.Host.Simulation;

/// <summary>Keeps a virtual case's log until it is written with the other outputs.</summary>
internal sealed class MemoryLog : ILogSink
{
    private readonly List<byte> bytes = [];

    public bool Write(byte[] record, int count)
    {
        bytes.AddRange(record.AsSpan(0, count));
        return true;
    }

    public byte[] ToArray() => [.. bytes];
}
