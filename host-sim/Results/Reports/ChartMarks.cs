using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using static System.FormattableString;

namespace NanoTiva.Host.Results;

/// <summary>A label on a chart, in pixels from the top left corner of the plot area.</summary>
internal sealed record ChartText(string Value, double X, double Y, string? Anchor, string? Baseline);

/// <summary>What OxyPlot draws for a chart, taken apart into shapes and text, without the axes' titles.</summary>
internal sealed partial class ChartMarks
{
    // Room around the plot area, without which OxyPlot would leave out the axes' labels.
    private const int Margin = 60;

    public ChartMarks(Chart chart)
    {
        chart.Model.PlotMargins = new OxyThickness(Margin);
        chart.Model.Padding = new OxyThickness(0);
        var drawn = XElement.Parse(
            SvgExporter.ExportToString(chart.Model, Chart.Width + 2 * Margin, chart.Height + 2 * Margin, false));
        HashSet<string?> titles = [.. chart.Model.Axes.Select(axis => axis.Title)];
        var marks = drawn.Elements(Svg + "g").Elements().ToLookup(mark => mark.Name.LocalName == "text");
        ViewBox = Invariant($"{Margin} {Margin} {Chart.Width} {chart.Height}");
        Shapes = [.. marks[false].Select(Rounded)];
        Texts = [.. marks[true].Where(text => !titles.Contains(text.Value)).Select(Placed)];
    }

    public static XNamespace Svg { get; } = "http://www.w3.org/2000/svg";

    /// <summary>The plot area. An svg element with this view cuts the shapes off, so they need no clip paths.</summary>
    public string ViewBox { get; }

    public IReadOnlyList<XElement> Shapes { get; }

    public IReadOnlyList<ChartText> Texts { get; }

    private static XElement Rounded(XElement shape)
    {
        shape.Attribute("points")?.SetValue(BeyondOneDecimal().Replace(shape.Attribute("points")!.Value, ""));
        return shape;
    }

    private static ChartText Placed(XElement text)
    {
        Match place = Translation().Match(text.Attribute("transform")!.Value);
        double At(string name) => double.Parse(place.Groups[name].Value, CultureInfo.InvariantCulture) - Margin;

        return new(
            text.Value, At("x"), At("y"), text.Attribute("text-anchor")?.Value,
            text.Attribute("dominant-baseline")?.Value);
    }

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex BeyondOneDecimal();

    [GeneratedRegex(@"translate\((?<x>[^,]+),(?<y>[^)]+)\)")]
    private static partial Regex Translation();
}
