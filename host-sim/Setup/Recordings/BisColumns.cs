using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Finds a table's BIS and the SQI that goes with it, and decides which readings are valid.</summary>
internal sealed partial class BisColumns
{
    private const double LeastSqi = 50;
    private const double SqiLastsSeconds = 10;
    private const int MaxReadingSeconds = 60;
    private const int BlocksWithCombinedChannel = 3;

    private static readonly Unit Percent = Unit.Parse("%");

    private readonly Table table;
    private readonly bool fromMonitor;
    private readonly int bis;
    private readonly int? sqi, suppression, emg;

    private BisColumns(Table table, RecordingFormat format, int[] blocks, List<string> notes)
    {
        (this.table, fromMonitor) = (table, format.FromMonitor);
        bis = blocks switch
        {
            [int only] => only,
            _ when fromMonitor => Channel(blocks, notes),
            _ => throw table.HeaderPlace.Refuse(
                $"columns {string.Join(", ", blocks.Select(i => i + 1))} each give BIS. Choose with --bis-column."),
        };
        (sqi, suppression, emg) = (SqiOf(bis), InChannel(Suppression()), InChannel(Emg()));
    }

    public static IReadOnlyList<string> Names { get; } =
    [
        "bis", "bis_measured", "BIS/BIS", "DB13U01", "AVGBIS", "bis_index", "bis_value", "bispectral_index",
        "NOM_EEG_BISPECTRAL_INDEX",
    ];

    /// <summary>Null for a table without BIS, such as a pump's log.</summary>
    public static BisColumns? In(Table table, RecordingFormat format, string? named, List<string> notes)
    {
        int[] blocks = named is not null ? [table.Named(named, "--bis-column")]
            : table.Where(IsBis) is [_, ..] usual ? usual
            : table.Where(column => column.Stem == "bis" && column.IsIn(Percent));
        if (blocks is not [])
        {
            return new(table, format, blocks, notes);
        }

        notes.Add("No column is BIS, so there are no readings. --bis-column can name one.");
        return table.Where(column => column.Has("bis") && !column.Has("target")) is [_, ..] alike
            ? throw table.HeaderPlace.Refuse(
                $"BIS may be in {table.Names(alike)}. Name its column with --bis-column, or give --ignore-column.")
            : null;
    }

    /// <summary>A row that stops before its SQI may have been cut in the middle of its BIS.</summary>
    public TableRow[] WholeRows() => table.Keep(
        table.Rows,
        row => sqi is not int at || (fromMonitor
            ? row.Reaches(at) && !row.IsEmpty(at)
            : row != table.Rows[^1] || row.IsEmpty(bis) || row.Reaches(at) || !table.Rows[0].Reaches(at)),
        "damaged, cut short, or no record");

    /// <summary>A reading stands until the next, but no longer than readings usually do.</summary>
    public RecordedSecond[] Read(Timeline timeline, DoseEvents? events)
    {
        var grid = new RecordedSecond[timeline.Length];
        (TableRow Row, double Time)[] rows = events?.Observations(timeline, bis) ?? [.. timeline.Rows];
        int spacing =
            UsualSpacing([.. rows.Where(r => !r.Row.IsEmpty(bis)).Select(r => Timeline.Second(r.Time)).Distinct()]);
        (int previous, int readings, int leftOut) = (-spacing, 0, 0);
        (double? Value, double Time) lastSqi = (null, 0);
        TableRow? lastRow = null;
        foreach ((TableRow row, double time) in rows)
        {
            double? ownSqi = Value(row, sqi);
            lastSqi = ownSqi is null ? lastSqi : (ownSqi, time);
            if (Value(row, bis) is not double value)
            {
                continue;
            }

            // BIS 0 is both a flat EEG and what monitors send without a signal. Only its own SQI tells them apart.
            double? quality = time - lastSqi.Time <= SqiLastsSeconds ? lastSqi.Value : null;
            bool valid = value is >= 0 and <= 100 && quality is null or (>= LeastSqi and <= 100)
                && (value > 0 || ownSqi is not null);
            int t = Timeline.Second(time);
            if (t == previous && grid[t].Bis is not null)
            {
                table.LeaveOut(lastRow!, "a later row has a reading in the same second", bis);
            }

            int standsFor = t == previous ? Math.Max(1, grid[t].ReadingSeconds) : t - previous;
            grid.AsSpan(t, Math.Min(spacing, grid.Length - t)).Fill(!valid ? default : new RecordedSecond
            {
                Bis = value,
                Sqi = quality,
                SuppressionPercent = Optional(row, suppression),
                EmgDb = Optional(row, emg),
            });
            grid[t].ReadingSeconds = valid ? Math.Min(standsFor, Math.Min(spacing, MaxReadingSeconds)) : 0;
            (previous, lastRow, readings, leftOut) = (t, row, readings + 1, leftOut + (valid ? 0 : 1));
        }

        int empty = timeline.Rows.Count(each => each.Row.IsEmpty(bis));
        timeline.Notes.Add($"There are {grid.Count(second => second.NewBis is not null)} readings."
            + (leftOut > 0 ? $" {leftOut} of {readings} readings are left out as no signal or a poor one." : "")
            + (empty > 0 ? $" {empty} rows have no BIS." : ""));
        return grid;
    }

    // Nine in ten readings are followed this soon. A longer wait is a gap in the signal.
    private static int UsualSpacing(int[] times) => times.Length < 2
        ? 1
        : (int)times.Zip(times.Skip(1), (from, to) => (double)(to - from))
            .QuantileCustom(0.9, QuantileDefinition.EmpiricalInvCDF);

    // Negative numbers, 254 and 255 are what monitors write for no value. They pass, to be left out as invalid.
    private static double? Value(TableRow row, int? column) =>
        row.Number(column, Percent) is var value && value is null or <= 100 or 254 or 255
            ? value
            : throw row.PlaceOf(column!.Value).Refuse(
                $"must be from 0 to 100, not {Place.Quote(row.Text(column))}. Empty the cell if it is no reading.");

    // These only accompany a reading, so a bad cell is no reason to refuse the file.
    private static double? Optional(TableRow row, int? column) =>
        NumberText.TryParse(row.Text(column)) is >= 0 and <= 100 and double value ? value : null;

    private static bool IsBis(Heading heading) => Names.Any(name => Words.Fold(name) == heading.Key);

    // A monitor's export has such a column for each channel, in the order of the channels' BIS.
    private int? InChannel(Regex name) => (table.Where(heading => name.IsMatch(heading.Key)), table.Where(IsBis)) switch
    {
        ([int only], _) => only,
        var (all, blocks) when all.Length == blocks.Length && blocks.Contains(bis) => all[Array.IndexOf(blocks, bis)],
        _ => null,
    };

    // The combined channel comes last. A channel that the sensor does not use has no readings, or zeros.
    private int Channel(int[] blocks, List<string> notes)
    {
        int Readings(int column) => table.Cells(column).Count(cell => NumberText.TryParse(cell) is > 0 and <= 100);
        int chosen = blocks.Length == BlocksWithCombinedChannel && Readings(blocks[^1]) > 0
            ? blocks[^1]
            : blocks.First(block => 2 * Readings(block) >= blocks.Max(Readings));
        notes.Add($"BIS is that of channel block {Array.IndexOf(blocks, chosen) + 1} of {blocks.Length}, in column "
            + $"{chosen + 1}. --bis-column can choose among {string.Join(", ", blocks.Select(i => i + 1))}.");
        return chosen;
    }

    // The SQI that is named like this BIS, as SQI_R is like BIS_R, or else the next one after it.
    private int? SqiOf(int column)
    {
        int[] all = table.Where(heading => Quality().IsMatch(heading.Key));
        int[] alike = table.Where(heading => heading.Key == table.Columns[column].Key.Replace("bis", "sqi"));
        return alike.Intersect(all).ToArray() is [int only] ? only
            : all is [] ? null
            : all.FirstOrDefault(i => i > column, all[^1]);
    }

    [GeneratedRegex("sqi|sig(?:nal)?qual|^(?:bis)?quality")]
    private static partial Regex Quality();

    [GeneratedRegex("^(?:bis|avg)?(?:sr[0-9]*|suppression(?:ratio|percent)?)$")]
    private static partial Regex Suppression();

    [GeneratedRegex("^(?:bis|avg)?emg(?:db|low[0-9]*)?$")]
    private static partial Regex Emg();
}
