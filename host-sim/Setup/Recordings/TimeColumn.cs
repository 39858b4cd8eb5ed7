using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Each row's time in seconds: from numbers in some unit, from a clock, or from a stated interval.</summary>
internal sealed class TimeColumn
{
    private static readonly string[] Stems = ["time", "t", "elapsed", "elapsed_time"];
    private static readonly string[] Unitless = [.. Stems, "timestamp", "datetime", "clock"];

    private static readonly Dictionary<string, double> UnitSeconds = new()
    {
        ["s"] = 1,
        ["sec"] = 1,
        ["seconds"] = 1,
        ["min"] = 60,
        ["minutes"] = 60,
        ["h"] = 3600,
        ["hours"] = 3600,
        ["ms"] = 0.001,
    };

    private readonly int? column;
    private readonly double? unit, interval;
    private readonly RecordingClock clock;
    private bool? isClock;
    private int? firstLine;

    public TimeColumn(Table table, ReadingOptions options)
    {
        (int? Column, double Unit) stated = UnitSeconds
            .Select(each => (Column: table.Find([.. NamesIn(each.Key)]), Unit: each.Value))
            .FirstOrDefault(each => each.Column is not null);
        column = stated.Column ?? Unitless.Select(name => table.Find(name)).FirstOrDefault(found => found is not null);
        unit = stated.Column is null ? options.TimeUnitSeconds : stated.Unit;
        interval = options.IntervalSeconds;
        clock = new RecordingClock(unit);
        string? problem = (column, interval) switch
        {
            (null, null) => "there is no column of times. Name it time_s, or give the rows' spacing with --interval.",
            (not null, not null) => "the file has a column of times. Drop --interval.",
            _ when unit != (options.TimeUnitSeconds ?? unit) => "the heading contradicts --time-unit. Drop the option.",
            _ => null,
        };
        if (problem is not null)
        {
            throw table.HeaderPlace.Refuse(problem);
        }
    }

    public static IEnumerable<string> Names => [.. NamesIn("s"), .. NamesIn("min"), .. Unitless];

    /// <summary>Whether plain numbers were read as seconds, with nothing to say that they are.</summary>
    public bool AssumedSeconds => isClock == false && unit is null;

    /// <summary>The first row's time as the file has it, unless that is zero.</summary>
    public string? Origin { get; private set; }

    public static double ParseUnit(string word)
    {
        string[] units = [.. UnitSeconds.Keys];
        return UnitSeconds[units[Words.IndexIn(units, word)]];
    }

    public Place PlaceIn(TableRow row) => column is int at ? row.PlaceOf(at) : row.Place;

    /// <summary>Give it the rows in order.</summary>
    public double Seconds(TableRow row)
    {
        firstLine ??= row.Place.Line;
        if (column is not int at)
        {
            // A row without values may have been saved as a blank line, and still takes its time.
            return (row.Place.Line - firstLine.Value) * interval!.Value;
        }

        string text = row.Text(at);
        isClock ??= text.Contains(':');
        double seconds = isClock.Value
            ? row.PlaceOf(at).Check(() => clock.Seconds(text))
            : row.RequiredNumber(at) * (unit ?? 1);
        Origin = row.Place.Line == firstLine && seconds != 0 ? text : Origin;
        return seconds;
    }

    // A lone "s" or "min" is too short to be sure of.
    private static IEnumerable<string> NamesIn(string unit) =>
        Stems.Select(stem => $"{stem}_{unit}").Concat(unit.Length > 3 ? [unit] : []);
}
