using CsvHelper;

namespace NanoTiva.Host.Input;

/// <summary>
/// Delimited text as people and spreadsheets save it. Names are matched by <see cref="Words.Fold"/>. Rows are parsed
/// as they are asked for, so a long recording is held only as its text.
/// </summary>
internal sealed class Table
{
    private const int MaxLinesAboveHeader = 100;
    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    private readonly string body;
    private readonly char delimiter;
    private readonly string[] header;
    private readonly string[] folded;
    private readonly Lazy<DecimalMarks> marks;

    private Table(Place headerPlace, string[] header, char delimiter, string body)
    {
        (HeaderPlace, this.header, this.delimiter, this.body) = (headerPlace, header, delimiter, body);
        folded = [.. header.Select(Words.Fold)];
        marks = new(FindMarks);
    }

    public Place HeaderPlace { get; }

    /// <summary>The names as the file spells them. A column that has none has "".</summary>
    public IReadOnlyList<string> Columns => header;

    public DecimalMarks Marks => marks.Value;

    /// <param name="knownColumns">The header is the first of the lines that have the most of these names.</param>
    public static Table Read(string path, int maxMegabytes, IReadOnlyList<string> knownColumns) =>
        Parse(InputFile.ReadText(path, maxMegabytes), path, knownColumns);

    /// <param name="text">From <see cref="InputFile"/>.</param>
    public static Table Parse(string text, string file, IReadOnlyList<string> knownColumns)
    {
        HashSet<string> known = [.. knownColumns.Select(Words.Fold)];
        int Score(string[] cells) => cells.Select(Words.Fold).Count(known.Contains);
        string[] lines = text.Split('\n', MaxLinesAboveHeader + 2);
        var best = lines.Take(MaxLinesAboveHeader + 1)
            .SelectMany((line, index) => Delimiters.Select(mark => (index, mark, cells: Split(line, mark))))
            .MaxBy(line => Score(line.cells));
        if (Score(best.cells) == 0)
        {
            throw new Place(file, 0).Refuse(
                (string.IsNullOrWhiteSpace(text) ? "the file is empty." : "no header row was found.")
                + $" It needs a row of column names such as {string.Join(", ", knownColumns.Take(5))}, "
                + "separated by commas, semicolons or tabs.");
        }

        int start = lines.Take(best.index + 1).Sum(line => line.Length + 1);
        return new Table(new Place(file, best.index + 1), best.cells, best.mark, text[Math.Min(start, text.Length)..]);
    }

    /// <summary>The index of the column that has one of these names, or null. Two such columns are refused.</summary>
    public int? Find(params string[] names)
    {
        int[] found = [.. Enumerable.Range(0, header.Length).Where(i => names.Any(n => Words.Fold(n) == folded[i]))];
        return found switch
        {
            [] => null,
            [int only] => only,
            _ => throw HeaderPlace.Refuse(
                $"columns {found[0] + 1} and {found[1] + 1} both give {names[0]}. Remove one of them."),
        };
    }

    public int Require(params string[] names) => Find(names) ?? throw HeaderPlace.Refuse(
        $"there is no column {names[0]}. " + (Words.Nearest(names[0], header) is { } near
            ? $"If {Place.Quote(near)} holds it in that unit, rename it."
            : "Add it."));

    /// <summary>The data, without blank rows, comments that start with # and repeats of the header.</summary>
    public IEnumerable<TableRow> Rows()
    {
        int width = Array.FindLastIndex(header, name => name.Length > 0) + 1;
        int? firstLength = null;
        using CsvReader parser = Open(body, delimiter, RefuseOpenQuote);
        while (parser.Read())
        {
            string[] cells = Cells(parser);
            int filled = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
            Place place = PlaceInBody(parser.LineNumber);
            if (filled == 0 || IsComment(cells, filled) || IsHeader(cells))
            {
                continue;
            }

            // A bare decimal comma shifts the cells after it, and may push only an empty one past the header.
            firstLength ??= cells.Length;
            bool shifted = delimiter == ',' && cells.Length != firstLength
                && Math.Max(cells.Length, firstLength.Value) > header.Length;
            yield return filled <= width && !shifted ? new TableRow(this, place.Line, cells) : throw place.Refuse(
                $"the row has {cells.Length} cells, the first row {firstLength} and the header {width}. "
                + "Give each column a name and each row the same cells"
                + (delimiter == ',' ? ", and put quotes round a cell that has a comma in it." : "."));
        }
    }

    // A row whose id is "#3" is data.
    private static bool IsComment(string[] cells, int filled) =>
        cells[0].StartsWith('#') && (filled == 1 || cells[0] is ['#', ' ', not (>= '0' and <= '9'), ..]);

    private static CsvReader Open(string text, char delimiter, Action<CsvMalformedRecord>? onBadQuotes = null) =>
        CsvReader.FromText(text, new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            OnMalformedRecord = onBadQuotes,
        });

    private static string[] Cells(CsvReader parser) =>
        [.. Enumerable.Range(0, parser.FieldCount).Select(i => parser.GetString(i).Trim())];

    private static string[] Split(string line, char delimiter)
    {
        using CsvReader parser = Open(line, delimiter);
        return parser.Read() ? Cells(parser) : [];
    }

    private Place PlaceInBody(long line) => HeaderPlace with { Line = HeaderPlace.Line + (int)line };

    // An open quote swallows the rows after it, which must not vanish unannounced.
    private void RefuseOpenQuote(CsvMalformedRecord record)
    {
        if (record.Reason == CsvMalformedReason.UnterminatedQuote || record.RawRecord.Contains('\n'))
        {
            throw PlaceInBody(record.LineNumber).Refuse("a quotation mark is not closed. Close it or remove it.");
        }
    }

    private bool IsHeader(string[] cells) =>
        cells[0].Equals(header[0], StringComparison.OrdinalIgnoreCase)
        && cells.SequenceEqual(header, StringComparer.OrdinalIgnoreCase);

    private DecimalMarks FindMarks()
    {
        DecimalMarks seen = DecimalMarks.None;
        bool anyComma = false;
        using CsvReader parser = Open(body, delimiter);
        while (parser.Read())
        {
            foreach (string cell in Cells(parser))
            {
                seen |= NumberText.MarkIn(cell);
                anyComma |= cell.Contains(',');
            }
        }

        // Spreadsheets separate by semicolons where the comma is the decimal mark.
        return seen == DecimalMarks.None && anyComma && delimiter == ';' ? DecimalMarks.Comma : seen;
    }
}
