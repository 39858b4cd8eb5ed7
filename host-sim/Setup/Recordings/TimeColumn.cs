using System.Text.RegularExpressions;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Each row's time in seconds: from numbers in some unit, from a clock, or from a stated interval.</summary>
internal sealed partial class TimeColumn
{
    private const double Day = 86_400;
    private static readonly Unit OneSecond = Unit.Parse("s");
    private static readonly DateTime SpreadsheetEpoch = new(1899, 12, 30);

    private readonly int? column, date;
    private readonly double? interval;
    private readonly Unit? unit;
    private readonly bool isText, isDayNumber;

    public TimeColumn(Table table, TableRow[] rows, RecordingFormat format, ReadingOptions options, List<string> notes)
    {
        interval = options.IntervalSeconds;
        column = options.TimeColumn is { } named ? table.Named(named, "--time-column") : Find(table, interval is null);
        Heading? heading = column is int at ? table.Columns[at] : null;
        string first = rows.FirstOrDefault()?.Text(column) ?? "";
        isText = Words.Plain(first).Contains(':');
        Unit? stated = heading?.Has("ss") == true ? OneSecond
            : isText && heading?.IsIn(OneSecond) == false ? null
            : heading?.Unit;
        unit = options.TimeUnit ?? stated ?? (isText ? null : format.TimeUnit);
        string? problem = (column, interval) switch
        {
            (null, null) => "there is no column of times. Give --time-column, or the rows' spacing with --interval.",
            (not null, not null) => "the file has a column of times. Drop --interval.",
            _ when stated?.In(unit!) is not (null or 1) => "the heading contradicts --time-unit. Drop the option.",
            _ when unit is { Kind: not "s" } => $"{unit} is no unit of time. Give the times' with --time-unit.",
            _ => null,
        };
        if (problem is not null)
        {
            throw table.HeaderPlace.Refuse(problem);
        }

        date = isText && !RecordingClock.HasDate(first) && table.Find("date") != column ? table.Find("date") : null;
        HasZone = isText && RecordingClock.HasZone(first);
        if (isText || column is null || rows.Length < 2)
        {
            return;
        }

        // A spreadsheet counts days from 1900, and no monitor's rows are as close in any other unit.
        double start = Written(rows[0]), span = Written(rows[^1]) - start;
        isDayNumber = unit is null or { Scale: Day } && start is > 20_000 and < 80_000
            && Math.Abs(span) < 0.05 * (rows.Length - 1);
        (unit, string? reading) = (unit, start) switch
        {
            _ when isDayNumber => (Unit.Parse("d"), "are read as a spreadsheet's dates and times."),
            (not null, _) => (unit, null),
            (_, > 1e11) => (Unit.Parse("ms"), "are read as milliseconds since 1970."),
            (_, > 1e9) => (OneSecond, "are read as seconds since 1970."),
            _ when span is > 0 and < 1 => throw table.PlaceOf(column.Value).Refuse(
                "the times may be hours, or a spreadsheet's fractions of a day. Say with --time-unit h or d."),
            _ => (null, "have no unit and are read as seconds. Give --time-unit if they are not."),
        };
        notes.AddRange(reading is null ? [] : [$"The times {reading}"]);
    }

    /// <summary>The usual names, by which a header is found.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["time", "t", "elapsed", "elapsed_time", "timestamp", "datetime", "clock", "date", "seconds", "minutes"];

    /// <summary>Whether the times are those of a wall clock, which summer time can change.</summary>
    public bool IsClock => isText || isDayNumber;

    public bool HasZone { get; }

    /// <summary>Whether plain numbers are read as seconds, with nothing to say that they are.</summary>
    public bool AssumesSeconds => column is not null && !isText && unit is null;

    public Place PlaceIn(TableRow row) => column is int at ? row.PlaceOf(at) : row.Place;

    /// <summary>The row's time as a person would look for it.</summary>
    public string Text(TableRow row) => column is null ? $"line {row.Place.Line}"
        : isDayNumber ? FormattableString.Invariant($"{SpreadsheetEpoch.AddSeconds(Number(row)):yyyy-MM-dd HH:mm:ss}")
        : date is null ? row.Text(column) : $"{row.Text(date)} {row.Text(column)}".Trim();

    /// <summary>The times of rows that follow one another.</summary>
    public IEnumerable<double> Seconds(IEnumerable<TableRow> rows)
    {
        // A row without values may have been saved as a blank line, and still takes its time.
        var clock = new RecordingClock(unit?.Scale);
        int firstLine = rows.FirstOrDefault()?.Place.Line ?? 0;
        return rows.Select(row => interval * (row.Place.Line - firstLine)
            ?? (isText ? PlaceIn(row).Check(() => clock.Seconds(Text(row))) : Number(row)));
    }

    // Times with a unit come first. A date alone is the last resort.
    private static int? Find(Table table, bool orDate) => table
        .Where(c => c.Stem == "date" ? orDate
            : Name().IsMatch(c.Stem) || c is { Stem: "", Unit.Kind: "s", Key.Length: > 3 })
        .Cast<int?>().MinBy(i => table.Columns[i!.Value] switch
        {
            { Unit: { Kind: "s" } stated } => stated.Scale == 1 ? 0 : 1,
            { Stem: "time" } => 2,
            { Stem: not "date" } => 3,
            _ => 4,
        });

    private double Written(TableRow row) => row.Number(column, unit ?? OneSecond)
        ?? throw PlaceIn(row).Refuse("the cell is empty. Fill it in, or remove the row.");

    // Days are saved with too few digits to give more than the second.
    private double Number(TableRow row) => Math.Round(Written(row) * (unit?.Scale ?? 1), unit?.Scale == Day ? 0 : 6);

    [GeneratedRegex("^(?:t|elapsed|clock|(?:date|elapsed|clock)?time(?:stamp)?)(?:hh|mm|ss|dd|yyyy|utc|local)*$")]
    private static partial Regex Name();
}
