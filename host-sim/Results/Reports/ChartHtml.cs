using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace NanoTiva.Host.Results;

/// <summary>
/// Turns a chart into markup that fits a page of any width. The lines stretch sideways, and the text is laid over them
/// at a share of the width, so that it keeps its size. The titles and the legend are HTML, which wraps.
/// </summary>
internal static class ChartHtml
{
    private static readonly XNamespace Svg = ChartMarks.Svg;

    public static string Of(Chart chart, string description)
    {
        string TitleAt(AxisPosition side) => chart.TitleAt(side);

        var html = new XElement(
            "div",
            new XAttribute("class", "chart"),
            Part("div", "axes", Part("strong", null, TitleAt(AxisPosition.Left)), TitleAt(AxisPosition.Right)),
            Part("div", "legend", chart.Legend.Select(LegendEntry)),
            Drawing(chart, description),
            Part("div", "below", TitleAt(AxisPosition.Bottom)));
        return html.ToString(SaveOptions.DisableFormatting);
    }

    // The empty text keeps the closing tag, which HTML needs.
    private static XElement Part(string tag, string? style, params object[] content) =>
        new(tag, style is null ? null : new XAttribute("class", style), "", content);

    private static XElement LegendEntry(LineSeries series) =>
        Part("span", null, Part("i", null, new XAttribute("style", Swatch(series))), TerminalText.Safe(series.Title!));

    private static string Swatch(LineSeries series)
    {
        (OxyColor colour, double width) = Chart.SwatchOf(series);
        string style = series.LineStyle switch
        {
            LineStyle.Solid or LineStyle.Automatic => "solid",
            LineStyle.Dot => "dotted",
            _ => "dashed",
        };
        return Invariant($"border-top:{width}px {style} #{colour.R:x2}{colour.G:x2}{colour.B:x2}{colour.A:x2}");
    }

    private static XElement Drawing(Chart chart, string description)
    {
        var marks = new ChartMarks(chart);
        return new(
            Svg + "svg",
            new XAttribute("height", chart.Height),
            new XAttribute("role", "img"),
            new XAttribute("aria-label", TerminalText.Safe(description)),
            new XElement(
                Svg + "svg",
                new XAttribute("viewBox", marks.ViewBox),
                new XAttribute("preserveAspectRatio", "none"),
                marks.Shapes),
            marks.Texts.Select(Overlaid));
    }

    private static XElement Overlaid(ChartText text)
    {
        double inside = Math.Clamp(text.X, 0, Chart.Width);
        return new(
            Svg + "text",
            new XAttribute("x", Invariant($"{100 * inside / Chart.Width:0.##}%")),
            new XAttribute("dx", Math.Round(text.X - inside)),
            new XAttribute("y", Math.Round(text.Y, 1)),
            text.Baseline is null ? null : new XAttribute("dominant-baseline", text.Baseline),
            text.Anchor is null ? null : new XAttribute("text-anchor", text.Anchor),
            text.Value);
    }
}
