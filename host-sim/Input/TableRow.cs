using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace NanoTiva.Host.Input;

/// <summary>A row of a <see cref="Table"/>. A column is an index from <see cref="Table.Find"/>.</summary>
/// <param name="width">The cells that the row has.</param>
/// <param name="fault">Why its cells may not be under their headings. Reading any of them is then refused.</param>
internal sealed partial class TableRow(Table table, int index, int line, int width, string? fault)
{
    private static readonly FrozenSet<string> NoValue = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None", ".", "-", "--", "---", "–", "—");

    public Place Place => table.HeaderPlace with { Line = line };

    public int Width => width;

    public static bool IsNoValue(string text) => NoValue.Contains(text);

    public Place PlaceOf(int column) => Place with { Field = table.Columns[column].Name };

    /// <summary>Whether the row is in line with the header, and long enough to have this column.</summary>
    public bool Reaches(int column) => fault is null && column < width;

    /// <summary>The trimmed cell. Looking at it does not count as reading the column.</summary>
    public string Peek(int column) => table.Cells(column)[index];

    /// <summary>Whether the cell has a value, by <see cref="Peek"/>.</summary>
    public bool Has(int column) => !IsNoValue(Peek(column));

    /// <summary>The trimmed cell; "" if the row is too short or the table has no such column.</summary>
    public string Text(int? column) =>
        fault is not null ? throw Place.Refuse(fault) : column is int at ? table.Read(at)[index] : "";

    /// <summary>Whether the cell is blank, or has one of the usual signs for no value.</summary>
    public bool IsEmpty(int? column) => IsNoValue(Text(column));

    /// <summary>The number as it is written. Null for an empty cell.</summary>
    /// <param name="unit">The column's, if not its heading's. A unit in the cell must be the same.</param>
    public double? Number(int? column, Unit? unit = null)
    {
        if (column is not int at || IsEmpty(at))
        {
            return null;
        }

        string text = Text(at);
        if (!char.IsAsciiDigit(text[^1]) && WithUnit().Match(text) is { Success: true, Groups: var parts })
        {
            unit ??= table.Columns[at].Unit;
            text = unit is not null && Unit.Parse(parts[2].Value).In(unit) == 1 ? parts[1].Value
                : throw PlaceOf(at).Refuse(
                    $"{Place.Quote(text)} is not a number{(unit is null ? "" : $" in {unit}")}. "
                    + "Keep to one unit, and state it in the heading.");
        }

        return PlaceOf(at).Check(() => table.ToNumber(at, text));
    }

    /// <summary>The number in this unit: converted if the heading states another, and else taken to be in it.</summary>
    public double? NumberIn(int? column, Unit unit)
    {
        Unit stated = (column is int at ? table.Columns[at].Unit : null) ?? unit;
        return Number(column, stated) is not double value ? null : value * (stated.In(unit)
            ?? throw PlaceOf(column!.Value).Refuse($"the column's unit, {stated}, cannot be turned into {unit}."));
    }

    public double? Number(int? column, double min, double max, Unit? unit = null) =>
        column is int at && (unit is null ? Number(at) : NumberIn(at, unit)) is double value
            ? PlaceOf(at).Within(value, min, max, unit?.Text ?? "")
            : null;

    public double RequiredNumber(int column, Unit unit) =>
        NumberIn(column, unit) ?? throw PlaceOf(column).Refuse("the cell is empty. Fill it in, or remove the row.");

    public T? Choice<T>(int? column)
        where T : struct, Enum =>
        column is int at && !IsEmpty(at) ? PlaceOf(at).Check(() => Words.Choose<T>(Text(at))) : null;

    [GeneratedRegex(@"^([^\p{L}%]*\d)\s*([\p{L}%].*)$")]
    private static partial Regex WithUnit();
}
