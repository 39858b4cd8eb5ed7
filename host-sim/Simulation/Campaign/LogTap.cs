using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>Keeps a case's log, and reads each moment back from its bytes as it is written.</summary>
internal sealed class LogTap : ILogSink
{
    private readonly MemoryLog kept = new();
    private readonly LoggedMoment last = new();

    public event Action<Moment>? Logged;

    public event Action? PoweredUp;

    public bool Write(byte[] record, int count)
    {
        LogRecord found = LogRecords.Find(record[..count]).Single();
        if (found.Kind == RecordKind.Session)
        {
            PoweredUp?.Invoke();
        }
        else if (found.Kind == RecordKind.Moment)
        {
            last.Read(found);
            Logged?.Invoke(last.Moment);
        }

        return kept.Write(record, count);
    }

    public byte[] ToArray() => kept.ToArray();
}
