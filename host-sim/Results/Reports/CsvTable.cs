using CsvHelper;

namespace NanoTiva.Host.Results;

/// <summary>A column's name, and what writes its cell for a row index.</summary>
internal sealed record CsvColumn(string Name, Action<CsvWriter, int> WriteCell)
{
    /// <summary>Empty for a missing value.</summary>
    public static CsvColumn Number(string name, Func<int, double?> value) => new(name, (csv, row) =>
        csv.WriteField(value(row) is { } known && double.IsFinite(known) ? known : (double?)null, CsvTable.Digits));

    // Semicolons are quoted because many spreadsheets split on them.
    public static CsvColumn Text(string name, Func<int, string> value) => new(name, (csv, row) =>
    {
        string text = TerminalText.Safe(value(row));
        csv.WriteField(text, text.Contains(';', StringComparison.Ordinal) ? CsvQuoting.Always : CsvQuoting.WhenNeeded);
    });
}

internal static class CsvTable
{
    /// <summary>The format of numbers in files.</summary>
    public const string Digits = "G9";

    // Text that a spreadsheet would run as a formula gets a leading apostrophe. Some trim spaces first.
    private static readonly CsvWriterOptions Format =
        new() { NewLine = "\n", Injection = CsvInjection.Escape, InjectionCharacters = "=@+- " };

    public static OutputFile File(string name, int rows, IReadOnlyList<CsvColumn> columns) => new(name, stream =>
    {
        using var csv = CsvWriter.Create(stream, Format, leaveOpen: true);
        csv.WriteHeader(columns.Select(column => column.Name).ToArray());
        for (int row = 0; row < rows; row++)
        {
            foreach (CsvColumn column in columns)
            {
                column.WriteCell(csv, row);
            }

            csv.EndRecord();
        }
    });
}
