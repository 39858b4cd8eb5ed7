using System.Text;
using System.Text.RegularExpressions;
using NanoTiva.Host.Input;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Setup;

/// <summary>Reads what a terminal captured of the monitor's ASCII protocol, with the firmware's own parser.</summary>
internal static partial class MonitorCapture
{
    /// <summary>Null if the bytes hold no record of that protocol.</summary>
    public static Recording? Read(byte[] bytes, string file)
    {
        if (!bytes.Contains((byte)'|'))
        {
            return null;
        }

        // A NUL follows each record. Without the NULs, a capture that was saved as UTF-16 is ASCII again too.
        using var lines = new StringReader(Encoding.Latin1.GetString(bytes).Replace("\0", "").Replace("\r\r\n", "\n"));
        var builder = new RecordingBuilder(file);
        var reader = new BisRecordReader();
        var clock = new RecordingClock();
        int damaged = 0;
        for (int number = 1; lines.ReadLine() is { } line; number++)
        {
            if (Stamp().Match(line) is not { Success: true } stamp)
            {
                continue;
            }

            if (!Parse(reader, line.TrimEnd()))
            {
                damaged += stamp.Index == 0 ? 1 : 0;
                continue;
            }

            if (builder.IsEmpty)
            {
                builder.Notes.Add($"Time 0 is the capture's first record, at {stamp.Value}.");
            }

            // Sensor type 0 is no sensor, whatever the other fields hold.
            var place = new Place(file, number, "TIME");
            builder.Add(place, new Sample(
                place.Check(() => clock.Seconds(stamp.Value)),
                reader.BisTenths / 10.0,
                reader.Sensor < 10 ? 0 : reader.SqiTenths / 10.0));
        }

        if (damaged > 0)
        {
            builder.Notes.Add($"Damaged records are skipped: {damaged}.");
        }

        return builder.IsEmpty ? null : builder.Build();
    }

    private static bool Parse(BisRecordReader reader, string line)
    {
        ReadOnlySpan<char> end = line.AsSpan(Math.Max(0, line.Length + 1 - reader.Buffer.Length));
        reader.End = Encoding.Latin1.GetBytes(end, reader.Buffer);
        reader.Buffer[reader.End++] = (byte)'\n';
        bool found = false;
        while (reader.Next())
        {
            found = true;
        }

        return found;
    }

    [GeneratedRegex(@"[0-9]{2}/[0-9]{2}/[0-9]{4} [0-9]{2}:[0-9]{2}:[0-9]{2}(?=\|)", RegexOptions.RightToLeft)]
    private static partial Regex Stamp();
}
