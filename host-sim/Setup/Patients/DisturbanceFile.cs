using NanoTiva.Host.Input;
using static System.FormattableString;

namespace NanoTiva.Host.Setup;

/// <summary>Reads a <see cref="Disturbance"/> from a table with the columns time_s and bis.</summary>
internal static class DisturbanceFile
{
    /// <summary>Room for two rows a second throughout the longest case.</summary>
    public const int MaxRows = 200_000;

    private const int MaxMegabytes = 64;

    private static readonly Unit Second = Unit.Parse("s");

    /// <summary>The path of a disturbance that another file names, with either kind of slash.</summary>
    public static string Beside(string file, string name) =>
        Path.Combine(Path.GetDirectoryName(file) ?? "", name.Replace('\\', Path.DirectorySeparatorChar));

    public static Disturbance Read(string path)
    {
        var table = Table.Parse(InputFile.ReadText(path, MaxMegabytes), path, ["time_s", "bis", "time"]);

        // A plain "time" could be in any unit.
        int time =
            table.Where(c => c.Stem == "time" && c.IsIn(Second)) is [int at] ? at : table.Require(null, "time_s");
        int bis = table.Require(null, "bis");
        List<DisturbanceRow> rows = [];
        foreach (TableRow row in table.Rows)
        {
            if (rows.Count == MaxRows)
            {
                throw row.Place.Refuse($"too long: a disturbance has at most {MaxRows} rows. One a second is enough.");
            }

            rows.Add(new(Seconds(row, time, rows.Count > 0 ? rows[^1].Seconds : null), Value(row, bis)));
        }

        return rows.Count > 0
            ? new Disturbance(rows) { Source = path, Warnings = [.. table.LeftOut()] }
            : throw table.HeaderPlace.Refuse("there are no rows below the header. Add a time and a value on each.");
    }

    private static double Seconds(TableRow row, int column, double? before)
    {
        double seconds = row.RequiredNumber(column, Second);
        string? problem = seconds switch
        {
            < 0 => Invariant($"{seconds} s is before the case begins. Count the times from 0."),
            > ScenarioFile.MaxSeconds =>
                Invariant($"too long: {seconds} s is after the end of the longest case, {ScenarioFile.MaxSeconds} s."),
            _ when seconds < before =>
                Invariant($"out of order: {seconds} s follows {before} s. Sort the rows by time."),
            _ when seconds == before =>
                Invariant($"out of order: {seconds} s is given twice. For a step, put its two rows a second apart."),
            _ => null,
        };
        return problem is null ? seconds : throw row.PlaceOf(column).Refuse(problem);
    }

    // Other tables take NaN for an empty cell. Here it is more likely a failed calculation than a meant loss of signal.
    private static double? Value(TableRow row, int column) =>
        row.Text(column).Equals("NaN", StringComparison.OrdinalIgnoreCase)
            ? throw row.PlaceOf(column).Refuse("NaN is not a finite number. For no signal, leave the cell empty.")
            : row.Number(column);
}
