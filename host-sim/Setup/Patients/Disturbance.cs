namespace NanoTiva.Host.Setup;

/// <summary>One row of a <see cref="Disturbance"/>.</summary>
/// <param name="Bis">Null when the monitor has no signal until the next row.</param>
internal readonly record struct DisturbanceRow(double Seconds, double? Bis);

/// <summary>What is added to the monitor's reading after its delay, and when it has no signal.</summary>
/// <param name="rows">In strictly rising order of time.</param>
internal sealed class Disturbance(IEnumerable<DisturbanceRow> rows)
{
    private readonly DisturbanceRow[] rows = [.. rows];

    public IReadOnlyList<DisturbanceRow> Rows => rows;

    /// <summary>The file that it was read from, if any.</summary>
    public string? Source { get; init; }

    /// <summary>What its file held that was not read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Straight lines between the rows, level before a gap, and zero outside. Null in a gap.</summary>
    public double? At(double seconds)
    {
        if (rows.Length == 0 || seconds < rows[0].Seconds || seconds > rows[^1].Seconds)
        {
            return 0;
        }

        int found = rows.AsSpan().BinarySearch(new Time(seconds));
        if (found >= 0)
        {
            return rows[found].Bis;
        }

        (DisturbanceRow from, DisturbanceRow to) = (rows[~found - 1], rows[~found]);
        return (from.Bis, to.Bis) is (double start, double end)
            ? double.Lerp(start, end, (seconds - from.Seconds) / (to.Seconds - from.Seconds))
            : from.Bis;
    }

    private readonly struct Time(double seconds) : IComparable<DisturbanceRow>
    {
        public int CompareTo(DisturbanceRow other) => seconds.CompareTo(other.Seconds);
    }
}
