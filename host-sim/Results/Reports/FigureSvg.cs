using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static System.FormattableString;

namespace NanoTiva.Host.Results;

/// <summary>A figure as an SVG file of its own, in plain shapes and text that any converter takes.</summary>
internal sealed class FigureSvg
{
    private const int Side = 50, LineHeight = 18, FontSize = 13;

    // No font is at hand to measure with, so this is a generous guess.
    private const double LetterWidth = 0.58 * FontSize;

    private static readonly XNamespace Svg = ChartMarks.Svg;

    private readonly List<XElement> parts = [];
    private double top = 6;

    /// <summary>The title and the caption are the file's metadata, since a paper sets its own.</summary>
    public static OutputFile Of(string name, Figure figure)
    {
        var page = new FigureSvg();
        Array.ForEach(figure.Charts, page.Add);
        const int width = Chart.Width + 2 * Side;
        var svg = new XElement(
            Svg + "svg",
            Attributes(
                ("width", width), ("height", page.top), ("viewBox", Invariant($"0 0 {width} {page.top}")),
                ("font-family", "Helvetica, Arial, sans-serif"), ("font-size", FontSize)),
            new XElement(Svg + "title", TerminalText.Safe(figure.Title)),
            new XElement(Svg + "desc", TerminalText.Safe(figure.Caption)),
            Shape("rect", ("width", width), ("height", page.top), ("fill", "white")),
            page.parts);
        return OutputFile.Text(name, svg.ToString().ReplaceLineEndings("\n") + "\n");
    }

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] attributes) =>
        attributes.Select(each => new XAttribute(each.Name, each.Value is double x ? Math.Round(x, 1) : each.Value));

    private static XElement Shape(string tag, params (string, object)[] attributes) =>
        new(Svg + tag, Attributes(attributes));

    private static string Hex(OxyColor colour) => Invariant($"#{colour.R:x2}{colour.G:x2}{colour.B:x2}");

    private void Add(Chart chart)
    {
        top += LineHeight;
        Text(chart.TitleAt(AxisPosition.Left), Side, top, "start")?.SetAttributeValue("font-weight", "bold");
        Text(chart.TitleAt(AxisPosition.Right), Side + Chart.Width, top, "end");
        AddLegend(chart);
        top += 10;
        AddPlot(chart);
        top += chart.Height + 2 * LineHeight;
        Text(chart.TitleAt(AxisPosition.Bottom), Side + Chart.Width / 2.0, top, "middle");
        top += 8;
    }

    private void AddLegend(Chart chart)
    {
        const int swatch = 22;
        double left = double.PositiveInfinity;
        foreach (LineSeries series in chart.Legend)
        {
            double width = swatch + 20 + LetterWidth * series.Title!.Length;
            (left, top) = left + width > Side + Chart.Width ? (Side, top + LineHeight) : (left, top);
            (OxyColor colour, double thickness) = Chart.SwatchOf(series);
            parts.Add(Shape(
                "line",
                ("x1", left), ("x2", left + swatch), ("y1", top - 4), ("y2", top - 4),
                ("stroke", Hex(colour)), ("stroke-opacity", Invariant($"{colour.A / 255.0:0.##}")),
                ("stroke-width", thickness),
                ("stroke-dasharray", series.LineStyle is LineStyle.Solid or LineStyle.Automatic ? "none" : "5 3")));
            Text(series.Title, left + swatch + 5, top, "start");
            left += width;
        }
    }

    private void AddPlot(Chart chart)
    {
        var marks = new ChartMarks(chart);
        (string, object)[] area = [("x", Side), ("y", top), ("width", Chart.Width), ("height", chart.Height)];
        parts.Add(new XElement(Svg + "svg", Attributes([.. area, ("viewBox", marks.ViewBox)]), marks.Shapes));
        parts.Add(Shape("rect", [.. area, ("fill", "none"), ("stroke", Hex(Palette.Grey))]));
        foreach (ChartText text in marks.Texts)
        {
            // Not every converter knows dominant-baseline.
            double drop = FontSize * text.Baseline switch { "hanging" => 0.8, "middle" => 0.35, _ => 0 };
            Text(text.Value, Side + text.X, top + text.Y + drop, text.Anchor ?? "start");
        }
    }

    private XElement? Text(string text, double x, double y, string anchor)
    {
        if (text is "")
        {
            return null;
        }

        parts.Add(new(Svg + "text", Attributes(("x", x), ("y", y), ("text-anchor", anchor)), TerminalText.Safe(text)));
        return parts[^1];
    }
}
