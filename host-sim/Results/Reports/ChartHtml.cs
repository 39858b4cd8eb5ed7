using System.Globalization;
using System.Text.RegularExpressions;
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
internal static partial class ChartHtml
{
    // Room around the plot area, without which OxyPlot would leave out the axes' labels.
    private const int Margin = 60;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static string Of(Chart chart, string description)
    {
        string TitleAt(AxisPosition side) =>
            TerminalText.Safe(chart.Model.Axes.FirstOrDefault(axis => axis.Position == side)?.Title ?? "");

        var html = new XElement(
            "div",
            new XAttribute("class", "chart"),
            Part("div", "axes", Part("strong", null, TitleAt(AxisPosition.Left)), TitleAt(AxisPosition.Right)),
            Part("div", "legend", Legend(chart.Model)),
            Drawing(chart, description),
            Part("div", "below", TitleAt(AxisPosition.Bottom)));
        return html.ToString(SaveOptions.DisableFormatting);
    }

    // The empty text keeps the closing tag, which HTML needs.
    private static XElement Part(string tag, string? style, params object[] content) =>
        new(tag, style is null ? null : new XAttribute("class", style), "", content);

    private static IEnumerable<XElement> Legend(PlotModel model) =>
        from series in model.Series.OfType<LineSeries>()
        where model.IsLegendVisible && series.Title is not null
        select Part(
            "span", null, Part("i", null, new XAttribute("style", Swatch(series))), TerminalText.Safe(series.Title));

    private static string Swatch(LineSeries series)
    {
        (OxyColor colour, double width) =
            series is AreaSeries area ? (area.Fill, 10) : (series.Color, Math.Max(2, series.StrokeThickness));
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
        chart.Model.PlotMargins = new OxyThickness(Margin);
        chart.Model.Padding = new OxyThickness(0);
        var drawn = XElement.Parse(
            SvgExporter.ExportToString(chart.Model, Chart.Width + 2 * Margin, chart.Height + 2 * Margin, false));
        HashSet<string?> titles = [.. chart.Model.Axes.Select(axis => axis.Title)];

        // The inner drawing is cut off at the plot area, so it needs none of OxyPlot's clip paths.
        List<XElement> marks = [.. drawn.Elements(Svg + "g").Elements()];
        return new(
            Svg + "svg",
            new XAttribute("height", chart.Height),
            new XAttribute("role", "img"),
            new XAttribute("aria-label", TerminalText.Safe(description)),
            new XElement(
                Svg + "svg",
                new XAttribute("viewBox", Invariant($"{Margin} {Margin} {Chart.Width} {chart.Height}")),
                new XAttribute("preserveAspectRatio", "none"),
                marks.Where(mark => mark.Name.LocalName != "text").Select(Rounded)),
            marks.Where(mark => mark.Name.LocalName == "text" && !titles.Contains(mark.Value)).Select(Overlaid));
    }

    private static XElement Rounded(XElement shape)
    {
        shape.Attribute("points")?.SetValue(BeyondOneDecimal().Replace(shape.Attribute("points")!.Value, ""));
        return shape;
    }

    private static XElement Overlaid(XElement text)
    {
        Match place = Translation().Match(text.Attribute("transform")!.Value);
        double At(string name) => double.Parse(place.Groups[name].Value, CultureInfo.InvariantCulture) - Margin;

        double inside = Math.Clamp(At("x"), 0, Chart.Width);
        return new(
            text.Name,
            new XAttribute("x", Invariant($"{100 * inside / Chart.Width:0.##}%")),
            new XAttribute("dx", Math.Round(At("x") - inside)),
            new XAttribute("y", Math.Round(At("y"), 1)),
            text.Attribute("dominant-baseline"),
            text.Attribute("text-anchor"),
            text.Value);
    }

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex BeyondOneDecimal();

    [GeneratedRegex(@"translate\((?<x>[^,]+),(?<y>[^)]+)\)")]
    private static partial Regex Translation();
}
