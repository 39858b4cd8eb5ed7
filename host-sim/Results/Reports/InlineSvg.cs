using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace NanoTiva.Host.Results;

/// <summary>Turns a chart into an SVG element that scales with the page and can stand beside others in it.</summary>
internal static partial class InlineSvg
{
    /// <param name="id">Unique in the page. OxyPlot gives every drawing's clip paths the same ids.</param>
    public static string Of(Chart chart, string id, string description)
    {
        var svg = XElement.Parse(
            SvgExporter.ExportToString(chart.Model, Chart.Width, chart.Height, isDocument: false, new PixelMeasurer()));
        svg.SetAttributeValue("width", null);
        svg.SetAttributeValue("height", null);
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {Chart.Width} {chart.Height}"));
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("aria-label", TerminalText.Safe(description));
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = attribute.Name.LocalName switch
            {
                "id" => $"{id}-{attribute.Value}",
                "clip-path" => attribute.Value.Replace("#", $"#{id}-", StringComparison.Ordinal),
                "points" => BeyondOneDecimal().Replace(attribute.Value, ""),
                _ => attribute.Value,
            };
        }

        return svg.ToString(SaveOptions.DisableFormatting);
    }

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex BeyondOneDecimal();

    // OxyPlot's measurer answers in points where its layout expects pixels, which cuts legends and crowds the axes.
    private sealed class PixelMeasurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            base.MeasureText(text, "Helvetica", fontSize * 96 / 72, fontWeight);
    }
}
