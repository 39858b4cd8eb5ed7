using System.Collections.Frozen;

namespace NanoTiva.Host.Input;

/// <summary>A row of a <see cref="Table"/>. A column is an index from <see cref="Table.Find"/>.</summary>
internal sealed class TableRow(Table table, int line, string[] cells)
{
    private static readonly FrozenSet<string> NoValue =
        FrozenSet.Create(StringComparer.OrdinalIgnoreCase, "", "NA", "N/A", "#N/A", "NaN", "null");

    public Place Place => table.HeaderPlace with { Line = line };

    public Place PlaceOf(int column) => Place with { Field = table.Columns[column] };

    /// <summary>The trimmed cell; "" if the row is too short or the table has no such column.</summary>
    public string Text(int? column) => column < cells.Length ? cells[column.Value] : "";

    /// <summary>Whether the cell is blank, or has one of the usual words for no value.</summary>
    public bool IsEmpty(int? column) => NoValue.Contains(Text(column));

    /// <summary>Null for an empty cell.</summary>
    public double? Number(int? column) => column is int at && !IsEmpty(at)
        ? PlaceOf(at).Check(() => NumberText.Parse(cells[at], table.Marks))
        : null;

    public double? Number(int? column, double min, double max, string unit = "") =>
        column is int at && Number(at) is double value ? PlaceOf(at).Within(value, min, max, unit) : null;

    public double RequiredNumber(int column) =>
        Number(column) ?? throw PlaceOf(column).Refuse("the cell is empty. Fill it in, or remove the row.");

    public T? Choice<T>(int? column)
        where T : struct, Enum =>
        column is int at && !IsEmpty(at) ? PlaceOf(at).Check(() => Words.Choose<T>(cells[at])) : null;
}
