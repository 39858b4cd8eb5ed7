using System.Buffers;
using NanoTiva.Firmware.Log;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>Puts the records of a case log together again from the lines in which a board sends them.</summary>
internal sealed class LogAssembler
{
    private const int LongestRecord = PlanReader.MaxBytes + LogFormat.Overhead;

    private byte[] pending = [];

    /// <summary>Returns the records that this line completes. A damaged line loses only the records in it.</summary>
    public List<LogRecord> Add(ReadOnlySpan<char> hex)
    {
        byte[] added = new byte[(hex.Length + 1) / 2];
        if (Convert.FromHexString(hex, added, out _, out _) != OperationStatus.Done)
        {
            return [];
        }

        pending = [.. pending.AsSpan(Math.Max(0, pending.Length - LongestRecord)), .. added];
        List<LogRecord> whole = [.. LogRecords.Find(pending)];
        pending = whole is [.., var last] ? pending[last.End..] : pending;
        return whole;
    }
}
