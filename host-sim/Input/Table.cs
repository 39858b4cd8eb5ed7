using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;

namespace NanoTiva.Host.Input;

/// <summary>
/// Delimited text as people, spreadsheets and monitors save it. A column is parsed when it is first asked for, so a
/// wide file costs little, and the table itself knows what was read and what was left.
/// </summary>
internal sealed partial class Table
{
    private const int MaxLinesAboveHeader = 100;
    private const int MaxNameLength = 200;
    private static readonly char[] Delimiters = [',', ';', '\t', '|'];

    private readonly byte[] body;
    private readonly char delimiter;
    private readonly Heading[] columns;
    private readonly List<TableRow> rows = [];
    private readonly List<int> records = [];
    private readonly Dictionary<int, string[]> cells = [];
    private readonly HashSet<int> read = [];
    private readonly Dictionary<int, bool> hasPlainNumber = [];
    private readonly List<(string Why, int Line, int? Column)> leftOut = [];
    private DecimalMarks? marks;
    private string? grouping;

    private Table(Place headerPlace, string[] header, char delimiter, byte[] body)
    {
        (HeaderPlace, this.delimiter, this.body) = (headerPlace, delimiter, body);
        string[] units = FindRows(header);
        columns = [.. header.Select((name, i) => new Heading(Clip(name), Clip(units.ElementAtOrDefault(i) ?? "")))];
    }

    public Place HeaderPlace { get; }

    public IReadOnlyList<Heading> Columns => columns;

    /// <summary>The data, without blank rows, units, totals, comments and repeats of the header.</summary>
    public IReadOnlyList<TableRow> Rows => rows;

    /// <summary>The named columns that no reader has used.</summary>
    public IEnumerable<int> Unread => Where(name => name.Name.Length > 0).Except(read);

    /// <param name="text">From <see cref="InputFile"/>.</param>
    /// <param name="known">
    /// The header is the line that has the most of these names. Among equals, and if no line has any, it is the first
    /// line of words that stands above a row of as many values.
    /// </param>
    /// <param name="firstLine">What messages call the text's first line.</param>
    public static Table Parse(string text, string file, IReadOnlyList<string> known, int firstLine = 1)
    {
        HashSet<string> keys = [.. known.Select(Words.Fold)];
        int Score(string[] names) => names.Where(name => name.Any(char.IsLetter))
            .Count(name => keys.Contains(Words.Fold(name)) || keys.Contains(new Heading(Clip(name)).Stem));
        using var reader = new StringReader(text);
        string[] lines = [.. Enumerable.Range(0, MaxLinesAboveHeader + 1).Select(_ => reader.ReadLine() ?? "")];
        var best = lines.Index().Where(line => line.Item.Any(char.IsLetter))
            .SelectMany(line => Delimiters.Select(mark => (line.Index, mark, names: Split(line.Item, mark))))
            .Select(line => (line.Index, line.mark, line.names, known: Score(line.names),
                heads: Heads(line.names, lines.Skip(line.Index + 1), line.mark)))
            .DefaultIfEmpty().MaxBy(line => (line.known, line.heads));
        if (best.known == 0 && lines.Any(line => Score(line.Split(' ')) > 1))
        {
            // NONMEM and R separate by runs of spaces.
            return Parse(Spaces().Replace(text, run => run.Groups[1].Success ? "" : "\t"), file, known);
        }

        if (best is { known: 0, heads: false })
        {
            throw new Place(file, 0).Refuse(
                (string.IsNullOrWhiteSpace(text) ? "the file is empty." : "no header row was found.")
                + $" It needs a row of column names such as {string.Join(", ", known.Take(5))}, "
                + "separated by commas, semicolons or tabs.");
        }

        int start = Math.Min(lines.Take(best.Index + 1).Sum(line => line.Length + 1), text.Length);
        byte[] body = Encoding.UTF8.GetBytes(text, start, text.Length - start);
        var table = new Table(new Place(file, best.Index + firstLine), best.names, best.mark, body);
        table.leftOut.InsertRange(0, Enumerable.Range(0, best.Index).Where(i => lines[i].Any(char.IsLetterOrDigit))
            .Select(i => ("above the header", i + firstLine, (int?)null)));
        return table;
    }

    public int[] Where(Func<Heading, bool> test) =>
        [.. Enumerable.Range(0, columns.Length).Where(i => test(columns[i]))];

    /// <summary>The column with the first of these names that any has, or null. Two of one name are refused.</summary>
    public int? Find(params string[] names) => Find(null, names);

    /// <summary>The same, where a name may also be followed by any unit of this kind.</summary>
    public int? Find(Unit? unit, params string[] names) => names.Select(Words.Fold)
        .SelectMany(key => new[] { Where(c => c.Key == key), Where(c => c.Stem == key && c.IsIn(unit)) })
        .FirstOrDefault(found => found is not []) switch
    {
        null => null,
        [int only] => only,
        var both => throw HeaderPlace.Refuse(
            $"columns {both[0] + 1} and {both[1] + 1} both give {names[0]}. Remove one of them."),
    };

    public int Require(Unit? unit, params string[] names) => Find(unit, names) ?? throw HeaderPlace.Refuse(
        $"there is no column {names[0]}. " + (Words.Nearest(names[0], columns.Select(c => c.Name)) is { } near
            ? $"If {Place.Quote(near)} holds it in that unit, rename it."
            : "Add it."));

    /// <summary>The column that an option gives by its heading, or by its number from 1.</summary>
    public int Named(string name, string option) =>
        int.TryParse(name, out int number) && number >= 1 && number <= columns.Length
            ? number - 1
            : Find(name) is int exact ? exact
            : Where(c => c.Stem == Words.Fold(name)) is [int withUnit] ? withUnit
            : throw HeaderPlace.Refuse($"there is no column {Place.Quote(name)} for {option}."
                + Words.Suggestion(name, columns.Select(c => c.Name)));

    public Place PlaceOf(int column) => HeaderPlace with { Field = columns[column].Name };

    public string Names(IEnumerable<int> which) => string.Join(", ", which.Select(i => columns[i].Name).Distinct());

    /// <summary>The rows that pass a test. The others are accounted for as left out.</summary>
    public TableRow[] Keep(IEnumerable<TableRow> some, Func<TableRow, bool> test, string whyNot)
    {
        ILookup<bool, TableRow> passed = some.ToLookup(test);
        passed[false].ToList().ForEach(row => LeaveOut(row, whyNot));
        return [.. passed[true]];
    }

    /// <summary>Accounts for a row that is not used, or for its cell in one column.</summary>
    public void LeaveOut(TableRow row, string why, int? column = null) => leftOut.Add((why, row.Place.Line, column));

    /// <summary>Refuses rows that should be of one kind, if a column of one of these names says otherwise.</summary>
    public void RefuseMixed(TableRow[] some, params string[] names)
    {
        foreach (int column in names.Select(name => Find(name)).OfType<int>())
        {
            if (Array.Find(some, row => row.Text(column) != some[0].Text(column)) is { } other)
            {
                throw other.PlaceOf(column).Refuse("this row's dose or reading is of another kind than that of line "
                    + $"{some[0].Place.Line}. Keep the rows of one drug, and of BIS.");
            }
        }
    }

    /// <summary>Hides a column from every search.</summary>
    public void Ignore(int column) => columns[column] = new Heading("") { Name = columns[column].Name };

    /// <summary>A warning for each kind of thing left that could be data. Ask once the reading is done.</summary>
    public IEnumerable<string> LeftOut() => leftOut.Where(row => row.Why == "totals")
        .Select(row => $"{HeaderPlace with { Line = row.Line }}: this row of totals is not read.")
        .Concat(Unread.Any() ? [$"{HeaderPlace}: these columns are not read: {Names(Unread)}."] : [])
        .Concat(Doubts());

    /// <summary>Warnings of cells that were read, but may be wrong. Ask once the reading is done.</summary>
    public IEnumerable<string> Doubts()
    {
        int last = read.DefaultIfEmpty().Max();
        HashSet<int> unused = [.. leftOut.Where(each => each.Column is null).Select(each => each.Line)];
        if (rows.FindAll(row => row.Width <= last && !unused.Contains(row.Place.Line)) is [var first, ..] cut)
        {
            yield return $"{first.Place}: the row is cut short. Its last cell may be incomplete, and it has no value "
                + $"for {Names(read.Order().Where(column => column >= first.Width))}. Such rows: {cut.Count}.";
        }

        if (grouping is not null)
        {
            yield return grouping;
        }
    }

    /// <summary>All that has been read and left. Ask once the reading is done.</summary>
    public string Account(int rowsUsed) => $"Read {rowsUsed} rows of {Names(read.Order())}."
        + (Unread.Any() ? $" Columns not read: {Names(Unread)}." : "")
        + string.Concat(leftOut.GroupBy(each => (each.Why, each.Column), each => each.Line).Select(lines =>
            (lines.Key.Column is int at ? $" {columns[at].Name} is not used in {lines.Count()} of the rows, first on"
                + $" line {lines.First()}"
            : lines.Count() == 1 ? $" Line {lines.First()} is left out"
            : $" {lines.Count()} lines are left out, the first being line {lines.First()}") + $": {lines.Key.Why}."))
        + string.Concat(Doubts().Select(doubt => $" {doubt}"));

    /// <summary>A column's trimmed cells, one for each row. The column counts as read.</summary>
    public string[] Read(int column)
    {
        read.Add(column);
        return Cells(column);
    }

    /// <summary>The same cells, to judge by whether the column is to be read.</summary>
    public string[] Cells(int column)
    {
        if (!cells.TryGetValue(column, out string[]? found))
        {
            found = cells[column] = columns[column].Conflict is { } conflict
                ? throw PlaceOf(column).Refuse($"{conflict} Correct one of them.")
                : new string[rows.Count];
            using CsvReader parser = Open(body, delimiter);
            for (int record = 0, row = 0; row < rows.Count && parser.Read(); record++)
            {
                if (record == records[row])
                {
                    found[row++] = Cell(parser, column);
                }
            }
        }

        return found;
    }

    /// <summary>Reads a cell's text by the habits of its file and column.</summary>
    public double ToNumber(int column, string text)
    {
        if (!NumberText.MayBeThousands(text))
        {
            return NumberText.Parse(text);
        }

        if (!hasPlainNumber.TryGetValue(column, out bool among))
        {
            among = hasPlainNumber[column] =
                Cells(column).Any(cell => NumberText.TryParse(cell) is not null && !NumberText.MayBeThousands(cell));
        }

        double value = NumberText.Parse(text, marks ??= FindMarks(), among);
        grouping ??= Math.Abs(value) < 1000 ? null : $"{PlaceOf(column)}: '{text}' is read as {Display.Short(value)}, "
            + "because the file's decimals have the other mark.";
        return value;
    }

    private static string Clip(string name) => name.Length > MaxNameLength ? name[..MaxNameLength] : name;

    private static CsvReader Open(byte[] text, char delimiter, Action<CsvMalformedRecord>? onBadQuotes = null) =>
        CsvReader.Create(new MemoryStream(text), new CsvReaderOptions
        {
            Separator = delimiter,
            HasHeader = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            OnMalformedRecord = onBadQuotes,
        });

    private static string Cell(CsvReader parser, int column) =>
        column < parser.FieldCount ? parser.GetString(column).Trim() : "";

    private static string[] All(CsvReader parser) =>
        [.. Enumerable.Range(0, parser.FieldCount).Select(i => Cell(parser, i))];

    private static string[] Split(string line, char delimiter)
    {
        using CsvReader parser = Open(Encoding.UTF8.GetBytes(line), delimiter);
        return parser.Read() ? All(parser) : [];
    }

    private static bool IsValue(string cell) => NumberText.TryParse(cell) is not null || Clock().IsMatch(cell);

    // A row of units may stand between a header and its first values.
    private static bool Heads(string[] names, IEnumerable<string> below, char delimiter) =>
        names.Length > 1 && names.Count(name => name is "") <= names.Length / 2 && !names.Any(IsValue)
        && below.Where(line => line.Any(char.IsLetterOrDigit)).Take(2).Select(line => Split(line, delimiter))
            .SkipWhile(AreUnits).FirstOrDefault() is { } first && first.Length == names.Length && first.Any(IsValue);

    // A lone "m" is more likely a man than metres.
    private static bool AreUnits(string[] row) =>
        !row.Any(IsValue)
        && (row.All(TableRow.IsNoValue) || row.Any(cell => cell.Contains("mm:", StringComparison.OrdinalIgnoreCase)
            || (cell is not ("m" or "M") && new Heading(Clip(cell)) is { Stem: "", Unit: not null })));

    // Gives the row of units, if there is one.
    private string[] FindRows(string[] header)
    {
        int width = Array.FindLastIndex(header, name => name.Length > 0) + 1;
        (string[] units, int? firstLength) = ([], null);
        using CsvReader parser = Open(body, delimiter, RefuseOpenQuote);
        for (int record = 0; parser.Read(); record++)
        {
            int length = parser.FieldCount, line = HeaderPlace.Line + (int)parser.LineNumber;
            (int filled, string first) = (length, "");
            while (filled > 0 && Cell(parser, filled - 1) is "")
            {
                filled--;
            }

            for (int i = 0; i < filled && first is ""; i++)
            {
                first = Cell(parser, i);
            }

            bool Repeats(string[] other) =>
                Cell(parser, 0).Equals(other.FirstOrDefault(), StringComparison.OrdinalIgnoreCase)
                && All(parser).SequenceEqual(other, StringComparer.OrdinalIgnoreCase);
            if (filled == 0)
            {
                continue;
            }

            if (Repeats(header) || Repeats(units))
            {
                leftOut.Add(("the header again", line, null));
            }
            else if (rows is [] && units is [] && filled > 1 && AreUnits(All(parser)))
            {
                units = [.. All(parser).Select(cell => TableRow.IsNoValue(cell) ? "" : cell)];
            }
            else if (first is ['#', ' ', not (>= '0' and <= '9'), ..] || (first is ['#', ..] && filled == 1))
            {
                // A row whose id is "#3" is data.
                leftOut.Add(("comments", line, null));
            }
            else if (Totals().IsMatch(first))
            {
                leftOut.Add(("totals", line, null));
            }
            else
            {
                // A bare decimal comma shifts the cells after it, and may push only an empty one past the header.
                firstLength ??= length;
                bool shifted = delimiter == ',' && length != firstLength
                    && Math.Max(length, firstLength.Value) > header.Length;
                records.Add(record);
                rows.Add(new TableRow(this, rows.Count, line, length, filled <= width && !shifted ? null :
                    $"the row has {length} cells, the first row {firstLength} and the header {width}. "
                    + "Give each column a name and each row the same cells"
                    + (delimiter == ',' ? ", and put quotes round a cell that has a comma in it." : ".")));
            }
        }

        return units;
    }

    // An open quote swallows the rows after it, which must not vanish unannounced.
    private void RefuseOpenQuote(CsvMalformedRecord record)
    {
        if (record.Reason == CsvMalformedReason.UnterminatedQuote || record.RawRecord.Contains('\n'))
        {
            throw (HeaderPlace with { Line = HeaderPlace.Line + (int)record.LineNumber })
                .Refuse("a quotation mark is not closed. Close it or remove it.");
        }
    }

    private DecimalMarks FindMarks()
    {
        // Without a comma in any cell there is nothing to settle.
        if (!body.Contains((byte)(delimiter == ',' ? '"' : ',')))
        {
            return DecimalMarks.None;
        }

        (DecimalMarks seen, bool anyComma) = (DecimalMarks.None, false);
        using CsvReader parser = Open(body, delimiter);
        while (parser.Read())
        {
            foreach (string cell in All(parser))
            {
                seen |= NumberText.MarkIn(cell);
                anyComma |= cell.Contains(',') && NumberText.MayBeThousands(cell);
            }
        }

        // Spreadsheets separate by semicolons where the comma is the decimal mark.
        return seen == DecimalMarks.None && anyComma && delimiter == ';' ? DecimalMarks.Comma : seen;
    }

    [GeneratedRegex(
        @"^(?:(?:grand |sub)?totals?(?:[ :(].*)?|(?:sum|summe|mean|average|median):?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Totals();

    [GeneratedRegex("[0-9]:[0-9]")]
    private static partial Regex Clock();

    [GeneratedRegex("(^ +)| +", RegexOptions.Multiline)]
    private static partial Regex Spaces();
}
