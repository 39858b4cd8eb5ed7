using System.Net;
using System.Text;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>Charts under one heading, with one caption.</summary>
internal sealed record Figure(string Title, string Caption, params Chart[] Charts);

/// <param name="Cells">If there are fewer than columns, the last one takes up the rest.</param>
/// <param name="Group">The sub-heading that the row stands under.</param>
/// <param name="Command">A command to show beneath the row.</param>
internal sealed record ReportRow(IEnumerable<string> Cells, string? Group = null, string? Command = null);

/// <summary>A report that needs no other file and runs no script. It takes every string as plain text.</summary>
internal sealed class HtmlPage
{
    public const string FileName = "report.html";

    private const string Notice =
        "For research and bench use only. NanoTiva is not a medical device: never use it on a patient.";

    // What fits across a page, and across a telephone's screen.
    private const int MostLetters = 85, MostNarrowColumns = 3, MostNarrowLetters = 38;

    // A longer word, such as a path, has to be broken to fit there.
    private const int LongestWholeWord = 30;

    private readonly StringBuilder html = new();

    public HtmlPage(string title, string subtitle)
    {
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        html.Append("""
            <!DOCTYPE html>
            <html lang="en-GB">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">

            """);
        Element("title", title);
        html.Append("<style>\n").Append(style.ReadToEnd()).Append("</style>\n</head>\n<body>\n");
        Element("h1", title);
        Paragraph($"{char.ToUpperInvariant(subtitle[0])}{subtitle[1..]}; version {Display.Version}");
        Element("p", Notice, "notice");
    }

    public void Heading(string text) => Element("h2", text);

    /// <summary>A heading over several sections.</summary>
    public void Part(string text) => Element("h2", text, "part");

    public void Paragraph(string text) => Element("p", text);

    public void SmallPrint(string text) => Element("p", text, "small");

    public void Tiles(IEnumerable<(string Label, string Value)> tiles)
    {
        html.Append("<dl class=\"tiles\">\n");
        foreach ((string label, string value) in tiles)
        {
            html.Append("<div>");
            Element("dt", label);
            Element("dd", value, value.Contains(' ') && char.IsLetter(value[0]) ? "words" : null);
            html.Append("</div>");
        }

        html.Append("</dl>\n");
    }

    public void Add(Figure figure)
    {
        html.Append("<figure>\n");
        Heading(figure.Title);
        foreach (Chart chart in figure.Charts)
        {
            html.Append(ChartHtml.Of(chart, figure.Title)).Append('\n');
        }

        Element("figcaption", figure.Caption);
        html.Append("</figure>\n");
    }

    /// <summary>If it is too wide for a page, it is cut into tables that each repeat the first.</summary>
    /// <param name="numeric">Whether the columns after the first are aligned to the right.</param>
    public void Table(IReadOnlyList<string> header, IEnumerable<ReportRow> rows, bool numeric = true)
    {
        List<ReportRow> all = [.. rows];
        int tables = Math.Max(1, Math.Min(1 + Letters(header, all) / MostLetters, header.Count - 1));
        int each = (header.Count + tables - 2) / tables;
        for (int table = 0; table == 0 || 1 + table * each < header.Count; table++)
        {
            string[] Cut(IEnumerable<string> cells) => [cells.First(), .. cells.Skip(1 + table * each).Take(each)];
            OneTable(Cut(header), [.. all.Select(row => row with { Cells = Cut(row.Cells) })], numeric);
        }
    }

    public OutputFile ToFile() => OutputFile.Text(FileName, $"{html}</body>\n</html>\n");

    private static string Encode(string text) => WebUtility.HtmlEncode(TerminalText.Safe(text));

    private static int LongestWord(string text) => text.Split(' ').Max(word => word.Length);

    // The least width of a table in which no word is broken.
    private static int Letters(IReadOnlyList<string> header, List<ReportRow> rows) => header
        .Select((title, column) => rows.Select(row => row.Cells.ElementAtOrDefault(column) ?? "").Append(title))
        .Sum(cells => cells.Select(LongestWord).Where(size => size <= LongestWholeWord).DefaultIfEmpty().Max());

    private static string Span(int columns) => FormattableString.Invariant($" colspan=\"{columns}\"");

    private void OneTable(string[] header, List<ReportRow> rows, bool numeric)
    {
        bool wide = header.Length > MostNarrowColumns || Letters(header, rows) > MostNarrowLetters;
        html.Append("<table class=\"").Append(numeric ? "numbers" : "text").Append(wide ? " wide" : "");
        html.Append("\"><thead><tr>");
        Array.ForEach(header, title => Cell("th", title));
        html.Append("</tr></thead><tbody>\n");
        string? group = null;
        foreach (ReportRow row in rows)
        {
            if (row.Group is not null && row.Group != group)
            {
                group = row.Group;
                html.Append("<tr>");
                Cell("th", group, Span(header.Length));
                html.Append("</tr>\n");
            }

            Row([.. row.Cells], header, labelled: wide && header.Length > 2);
            if (row.Command is not null)
            {
                html.Append("<tr class=\"code\"><td").Append(Span(header.Length)).Append('>');
                Cell("code", row.Command, $" title=\"{Encode(row.Command)}\"");
                html.Append("</td></tr>\n");
            }
        }

        html.Append("</tbody></table>\n");
    }

    private void Row(string[] cells, string[] header, bool labelled)
    {
        html.Append("<tr>");
        foreach ((int column, string cell) in cells.Index())
        {
            int span = column == cells.Length - 1 ? header.Length - column : 1;
            string label = labelled && column > 0 ? $" data-label=\"{Encode(header[column])}\"" : "";
            Cell("td", cell, span > 1 ? Span(span) : label);
        }

        html.Append("</tr>\n");
    }

    // A browser would break a word at its hyphen.
    private void Cell(string tag, string text, string attributes = "") => Tagged(
        tag,
        attributes + (LongestWord(text) > LongestWholeWord ? " class=\"long\"" : ""),
        string.Join(' ', text.Split(' ').Select(word =>
            word.LastIndexOf('-') > 0 && word.Length <= LongestWholeWord
                ? $"<span class=\"whole\">{Encode(word)}</span>"
                : Encode(word))));

    private void Element(string tag, string text, string? style = null) =>
        Tagged(tag, style is null ? "" : $" class=\"{style}\"", Encode(text));

    private void Tagged(string tag, string attributes, string markup) =>
        html.Append('<').Append(tag).Append(attributes).Append('>').Append(markup).Append("</").Append(tag).Append('>');
}
