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
    private readonly CompactTime? compact;
    private readonly bool isText, isDayNumber;

    public TimeColumn(Table table, TableRow[] rows, RecordingFormat format, ReadingOptions options, List<string> notes)
    {
        interval = options.IntervalSeconds;
        column = options.TimeColumn is { } named
            ? table.Named(named, "--time-column")
            : ByName(table) ?? (interval is null ? ByContent(table, rows) : null);
        Heading? heading = column is int at ? table.Columns[at] : null;
        isText = Words.Plain(rows.FirstOrDefault()?.Text(column) ?? "").Contains(':');
        if (!isText && heading is not null)
        {
            compact = options.TimeFormat ?? CompactTime.All.FirstOrDefault(form => heading.Has(form.Name))
                ?? ((options.TimeUnit ?? heading.Unit) is null && rows.Length > 1 ? Guess(table, rows, notes) : null);
            isText = compact is not null;
        }

        string first = rows is [var top, ..] ? Expanded(top) : "";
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
        IgnoresSummerTime = isText && RecordingClock.IgnoresSummerTime(first);
        if (isText || column is null || rows.Length < 2)
        {
            return;
        }

        // A spreadsheet counts days from 1900, and no monitor's rows are as close in any other unit.
        double start = Written(rows[0]), span = Math.Abs(Written(rows[^1]) - start);
        isDayNumber = unit is null or { Scale: Day } && start is > 20_000 and < 80_000
            && span < 0.05 * (rows.Length - 1);
        (unit, string? reading) = (unit, start) switch
        {
            _ when isDayNumber => (Unit.Parse("d"), "are read as a spreadsheet's dates and times."),
            (not null, _) => (unit, null),
            (_, > 1e17) => (new Unit("s", 1e-9, "ns"), "are read as nanoseconds since 1970."),
            (_, > 1e14) => (new Unit("s", 1e-6, "µs"), "are read as microseconds since 1970."),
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

    /// <summary>Whether the times have a zone or are durations, so that a jump of an hour is a real one.</summary>
    public bool IgnoresSummerTime { get; }

    /// <summary>The question to ask if the times are read as plain numbers, but could also be a clock's.</summary>
    public BadInputException? Doubt { get; private set; }

    /// <summary>Whether plain numbers are read as seconds, with nothing to say that they are.</summary>
    public bool AssumesSeconds => column is not null && !isText && unit is null;

    public Place PlaceIn(TableRow row) => column is int at ? row.PlaceOf(at) : row.Place;

    /// <summary>The row's time as a person would look for it.</summary>
    public string Text(TableRow row) => column is null ? $"line {row.Place.Line}"
        : isDayNumber ? FormattableString.Invariant($"{SpreadsheetEpoch.AddSeconds(Number(row)):yyyy-MM-dd HH:mm:ss}")
        : date is null ? Expanded(row) : $"{row.Text(date)} {Expanded(row)}".Trim();

    /// <summary>The times of rows that follow one another.</summary>
    public IEnumerable<double> Seconds(IEnumerable<TableRow> rows)
    {
        // A row without values may have been saved as a blank line, and still takes its time.
        var clock = new RecordingClock(unit?.Scale);
        int firstLine = rows.FirstOrDefault()?.Place.Line ?? 0;
        return rows.Select(row => interval * (row.Place.Line - firstLine)
            ?? (isText && Text(row) is var text ? PlaceIn(row).Check(() => clock.Seconds(text)) : Number(row)));
    }

    // Times with a unit come first.
    private static int? ByName(Table table) => table
        .Where(c => Name().IsMatch(c.Stem) || c is { Stem: "", Unit.Kind: "s", Key.Length: > 3 })
        .Cast<int?>().MinBy(i => table.Columns[i!.Value] switch
        {
            { Unit: { Kind: "s" } stated } => stated.Scale == 1 ? 0 : 1,
            { Stem: "time" } => 2,
            _ => 3,
        });

    // Under any other heading, the only column of dates with times that change will do. A date is the last resort.
    private static int? ByContent(Table table, TableRow[] rows) =>
        table.Where(_ => true).Where(i => rows is [var first, .., var last]
            && RecordingClock.HasDate(first.Peek(i)) && first.Peek(i) != last.Peek(i)).ToArray() is [int only]
            ? only
            : table.Where(c => c.Stem == "date").Cast<int?>().FirstOrDefault();

    private CompactTime? Guess(Table table, TableRow[] rows, List<string> notes)
    {
        CompactTime?[] readings = CompactTime.Readings([.. rows.Select(row => row.Text(column))]);
        if (readings is [var only])
        {
            notes.AddRange(only is null ? [] : [$"The times are read as a clock's, in the form {only.Name}."]);
            return only;
        }

        IEnumerable<string> answers =
            readings.Select(form => form is null ? "--time-unit" : $"{CompactTime.Option} {form.Name}");
        Doubt = table.PlaceOf(column!.Value).Refuse(
            $"the times can be read in more than one way. Say which is right, with {string.Join(" or ", answers)}.");
        return readings[0] is null ? null : throw Doubt;
    }

    private string Expanded(TableRow row) =>
        compact is null ? row.Text(column) : PlaceIn(row).Check(() => compact.Expand(row.Text(column)));

    private double Written(TableRow row) => row.Number(column, unit ?? OneSecond)
        ?? throw PlaceIn(row).Refuse("the cell is empty. Fill it in, or remove the row.");

    // Days are saved with too few digits to give more than the second.
    private double Number(TableRow row) => Math.Round(Written(row) * (unit?.Scale ?? 1), unit?.Scale == Day ? 0 : 6);

    [GeneratedRegex("^(?:t|elapsed|clock|(?:date|elapsed|clock)?time(?:stamp)?)(?:hh|mm|ss|dd|yy|fff|utc|local)*$")]
    private static partial Regex Name();
}
