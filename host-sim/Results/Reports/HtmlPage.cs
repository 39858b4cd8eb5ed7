using System.Net;
using System.Text;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>Charts under one heading, with one caption.</summary>
internal sealed record Figure(string Title, string Caption, params Chart[] Charts);

/// <param name="Group">The sub-heading that the row stands under.</param>
/// <param name="Command">A command to show beneath the row.</param>
internal sealed record ReportRow(IEnumerable<string> Cells, string? Group = null, string? Command = null);

/// <summary>A report that needs no other file and runs no script. It takes every string as plain text.</summary>
internal sealed class HtmlPage
{
    public const string FileName = "report.html";

    private const string Notice =
        "For research and bench use only. NanoTiva is not a medical device: never use it on a patient.";

    private readonly StringBuilder html = new();
    private int charts;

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

    public void Paragraph(string text) => Element("p", text);

    public void SmallPrint(string text) => Element("p", text, "small");

    public void Tiles(IEnumerable<(string Label, string Value)> tiles)
    {
        html.Append("<dl class=\"tiles\">\n");
        foreach ((string label, string value) in tiles)
        {
            html.Append("<div>");
            Element("dt", label);
            Element("dd", value);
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
            html.Append(InlineSvg.Of(chart, $"chart{++charts}", figure.Title)).Append('\n');
        }

        Element("figcaption", figure.Caption);
        html.Append("</figure>\n");
    }

    /// <param name="numeric">Whether the columns after the first are aligned to the right.</param>
    public void Table(IReadOnlyList<string> header, IEnumerable<ReportRow> rows, bool numeric = true)
    {
        html.Append(numeric ? "<table>" : "<table class=\"text\">").Append("<thead>");
        Row("th", header);
        html.Append("</thead><tbody>\n");
        string span = FormattableString.Invariant($" colspan=\"{header.Count}\"");
        string? group = null;
        foreach (ReportRow row in rows)
        {
            if (row.Group is not null && row.Group != group)
            {
                group = row.Group;
                html.Append("<tr><th").Append(span).Append('>').Append(Encode(group)).Append("</th></tr>\n");
            }

            Row("td", row.Cells);
            if (row.Command is not null)
            {
                html.Append("<tr class=\"code\"><td").Append(span).Append('>');
                Element("code", row.Command);
                html.Append("</td></tr>\n");
            }
        }

        html.Append("</tbody></table>\n");
    }

    public OutputFile ToFile() => OutputFile.Text(FileName, $"{html}</body>\n</html>\n");

    private static string Encode(string text) => WebUtility.HtmlEncode(TerminalText.Safe(text));

    private void Row(string tag, IEnumerable<string> cells)
    {
        html.Append("<tr>");
        foreach (string cell in cells)
        {
            Element(tag, cell);
        }

        html.Append("</tr>\n");
    }

    private void Element(string tag, string text, string? style = null) => html
        .Append('<').Append(tag).Append(style is null ? ">" : $" class=\"{style}\">")
        .Append(Encode(text))
        .Append("</").Append(tag).Append('>');
}
