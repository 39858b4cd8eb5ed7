using System.Buffers.Binary;
using NanoTiva.Firmware.Log;
using NanoTiva.Numerics;

namespace NanoTiva.Host.Simulation;

/// <summary>A record whose checksum is right.</summary>
internal readonly record struct LogRecord(
    int Offset, int Version, RecordKind Kind, byte Sequence, ArraySegment<byte> Payload)
{
    public int End => Payload.Offset + Payload.Count + LogFormat.ChecksumBytes;

    /// <summary>The payload as numbers, or null if it is not a whole list of them.</summary>
    public int[]? Numbers()
    {
        using var reader = new BinaryReader(new MemoryStream(Payload.Array!, Payload.Offset, Payload.Count));
        List<int> numbers = [];
        try
        {
            while (reader.BaseStream.Position < Payload.Count)
            {
                int zigzag = reader.Read7BitEncodedInt();
                numbers.Add((zigzag >>> 1) ^ -(zigzag & 1));
            }
        }
        catch (Exception e) when (e is FormatException or EndOfStreamException)
        {
            return null;
        }

        return [.. numbers];
    }
}

/// <summary>Finds the intact records in a case log, whatever lies between them.</summary>
internal static class LogRecords
{
    private const int LongestOtherPayload = 1024;

    public static IEnumerable<LogRecord> Find(byte[] bytes)
    {
        for (int from = 0; Array.IndexOf(bytes, LogFormat.Marker, from) is >= 0 and int at;)
        {
            LogRecord? record = At(bytes, at);
            from = record?.End ?? at + 1;
            if (record is not null)
            {
                yield return record.Value;
            }
        }
    }

    private static LogRecord? At(byte[] bytes, int at)
    {
        if (at + LogFormat.HeaderBytes > bytes.Length)
        {
            return null;
        }

        var kind = (RecordKind)bytes[at + 2];
        int length = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(at + 4));
        int end = at + LogFormat.HeaderBytes + length;
        bool plausible = Enum.IsDefined(kind)
            && length <= (kind is RecordKind.Plan or RecordKind.Checkpoint
                ? Plans.PlanReader.MaxBytes
                : LongestOtherPayload);
        return plausible && end + LogFormat.ChecksumBytes <= bytes.Length
            && Crc16.Compute(bytes, at, end - at) == BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(end))
            ? new LogRecord(at, bytes[at + 1], kind, bytes[at + 3], new(bytes, at + LogFormat.HeaderBytes, length))
            : null;
    }
}
