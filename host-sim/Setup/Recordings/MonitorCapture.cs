using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using NanoTiva.Host.Input;
using NanoTiva.Protocols;

namespace NanoTiva.Host.Setup;

/// <summary>
/// Turns what a terminal captured of the monitor's ASCII protocol into a table. Terminals break lines anywhere and
/// lose the odd character, so a record runs from one time stamp to the next, whatever the lines.
/// </summary>
internal static partial class MonitorCapture
{
    private const int ProbedBytes = 1 << 18;
    private const int ChannelsInRecord = 3;
    private const string StampFormat = "MM/dd/yyyy HH:mm:ss";

    /// <summary>Null if the bytes hold no record of that protocol.</summary>
    public static Table? ToTable(byte[] bytes, string file, List<string> notes)
    {
        if (!Settings().IsMatch(string.Concat(Lines(bytes.AsSpan(0, Math.Min(bytes.Length, ProbedBytes))))))
        {
            return null;
        }

        string[] lines = Lines(bytes);
        string text = string.Concat(lines);
        Match[] stamps = Stamp().Matches(text).ToArray();
        List<(int Line, DateTime Time, string Cells)> records = [];
        int seen = Settings().Count(text.AsSpan(0, stamps.FirstOrDefault()?.Index ?? text.Length));
        (int line, int lineEnd) = (0, 0);
        foreach ((int i, Match stamp) in stamps.Index())
        {
            while (lineEnd <= stamp.Index)
            {
                lineEnd += lines[line++].Length;
            }

            // A record that has lost its stamp lies in the stretch of the one before, and shows by its artefact flags.
            string stretch = text[stamp.Index..(i + 1 < stamps.Length ? stamps[i + 1].Index : text.Length)];
            string[] fields = stretch.Split('|');
            int flags = Flags().Count(stretch);
            seen += Math.Max(int.TryParse(fields[1], out _) ? 1 : 0, (flags + ChannelsInRecord - 1) / ChannelsInRecord);
            if (Cells(fields) is { } cells && TimeOf(stamp, records is [] ? null : records[^1].Time) is { } time)
            {
                // A changed digit puts one stamp out of order between two good ones.
                if (records is [.., var before, var last] && (time - before.Time).TotalMinutes is >= 0 and < 1
                    && (last.Time < before.Time || last.Time > time))
                {
                    records.RemoveAt(records.Count - 1);
                }

                records.Add((line, time, cells));
            }
        }

        notes.Add($"The capture has {records.Count} whole records. Its other text is not read."
            + (seen > records.Count ? $" Damaged records are skipped: {seen - records.Count}." : ""));

        // Each record stays on its line of the capture, for the messages.
        var table = new StringBuilder("TIME|BIS|SQI|SR|EMG");
        foreach ((int i, (int at, DateTime time, string cells)) in records.Index())
        {
            table.Append('\n', Math.Max(1, at - (i == 0 ? 0 : records[i - 1].Line)))
                .Append(time.ToString(StampFormat, CultureInfo.InvariantCulture)).Append('|').Append(cells);
        }

        return Table.Parse(table.ToString(), file, ["TIME", "BIS"], firstLine: 0);
    }

    // A NUL follows each record. Without the NULs, a capture that was saved as UTF-16 is ASCII again too.
    private static string[] Lines(ReadOnlySpan<byte> bytes) =>
        Encoding.Latin1.GetString(bytes).Replace("\0", "")
            .Split(["\r\r\n", "\r\n", "\r", "\n"], StringSplitOptions.None);

    // There is no checksum. A field that is narrower than it was sent is accepted only if it cannot have lost a digit.
    private static string? Cells(string[] fields)
    {
        static bool IsWhole(string field) => Tenths().Match(field) is { Success: true } match
            && (field.Length == BisRecordReader.FieldWidth || match.Groups["full"].Success);

        string IfWhole(int field) => IsWhole(fields[field]) ? fields[field] : "";

        // Sensor type 0 is no sensor, whatever the other fields hold.
        return fields.Length > BisRecordReader.SqiField + 1
            && int.TryParse(fields[BisRecordReader.SensorField], out int sensor)
            && !fields[BisRecordReader.BisField - 1].Contains('.')
            && IsWhole(fields[BisRecordReader.BisField]) && IsWhole(fields[BisRecordReader.SqiField])
            ? $"{fields[BisRecordReader.BisField]}|{(sensor < 10 ? "0" : fields[BisRecordReader.SqiField])}|"
                + $"{IfWhole(BisRecordReader.SuppressionField)}|{IfWhole(BisRecordReader.EmgField)}"
            : null;
    }

    // The character after the NUL is the one that terminals lose: the first digit of the month.
    private static DateTime? TimeOf(Match stamp, DateTime? previous) =>
        new[] { stamp.Groups["tens"].Value, "0", "1" }
            .Select(tens => tens + stamp.Groups["rest"].Value)
            .Select(text => DateTime.TryParseExact(text, StampFormat, CultureInfo.InvariantCulture, default, out var at)
                ? at
                : (DateTime?)null)
            .Where(time => time is not null)
            .MinBy(time => (time - previous)?.Duration() ?? TimeSpan.Zero);

    [GeneratedRegex(@"(?<tens>[01]?)(?<rest>[0-9]/[0-9]{2}/[0-9]{4} [0-9]{2}:[0-9]{2}:[0-9]{2})(?= *\|)")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"\| *[0-9]+\| *[0-9]+\|O(?:n|ff) *\|\w+ *\|")]
    private static partial Regex Settings();

    [GeneratedRegex(@"\|[0-9a-f]{8}\|")]
    private static partial Regex Flags();

    [GeneratedRegex(@"^ *(?:(?<full>100\.0|(?!10\.0)[1-9][0-9]\.[0-9])|(?:-[0-9]+|1?[0-9])\.[0-9])$")]
    private static partial Regex Tenths();
}
