using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace NanoTiva.Host.Results;

/// <summary>Okabe and Ito's colours, which stay apart for colour-blind readers.</summary>
internal static class Palette
{
    public static OxyColor Blue { get; } = OxyColor.Parse("#0072B2");

    public static OxyColor Sky { get; } = OxyColor.Parse("#56B4E9");

    public static OxyColor Green { get; } = OxyColor.Parse("#009E73");

    public static OxyColor Orange { get; } = OxyColor.Parse("#E69F00");

    public static OxyColor Red { get; } = OxyColor.Parse("#D55E00");

    public static OxyColor Purple { get; } = OxyColor.Parse("#CC79A7");

    public static OxyColor Ink { get; } = OxyColor.Parse("#1C2430");

    public static OxyColor Grey { get; } = OxyColor.Parse("#7A8494");

    public static OxyColor Grid { get; } = OxyColor.Parse("#E3E7EC");

    /// <summary>For the nth of several lines. Green is kept for the target.</summary>
    public static OxyColor Nth(int index) => (index % 6) switch
    {
        0 => Blue,
        1 => Red,
        2 => Purple,
        3 => Ink,
        4 => Orange,
        _ => Sky,
    };

    public static OxyColor Faint(this OxyColor colour, byte opacity = 40) => OxyColor.FromAColor(opacity, colour);
}

/// <summary>A plot in the reports' style. All have the same margins, so that stacked time axes line up.</summary>
internal class Chart
{
    public const int Width = 880;

    public Chart(Axis x, Axis y, int height)
    {
        Height = height;
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (Axis axis in new[] { x, y })
        {
            axis.MajorGridlineStyle = LineStyle.Solid;
            axis.MajorGridlineColor = Palette.Grid;
            axis.TicklineColor = Palette.Grey;
            axis.MinorTickSize = 0;
            axis.MajorTickSize = 4;
            axis.AxisTitleDistance = axis == x ? 2 : 8;
            axis.IntervalLength = axis == x ? 60 : 30;
            axis.Title = axis.Title is null ? null : Literal(axis.Title);
            Model.Axes.Add(axis);
        }

        Model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.TopLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 13,
            LegendSymbolLength = 24,
            LegendItemSpacing = 32,
            LegendMargin = 2,
            LegendPadding = 4,
        });
    }

    public int Height { get; }

    public PlotModel Model { get; } = new()
    {
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 13,
        TextColor = Palette.Ink,
        PlotAreaBorderColor = Palette.Grey,
        PlotMargins = new OxyThickness(62, 4, 14, 44),
        Padding = new OxyThickness(2),
    };

    public static string Shorten(string text, int length) => text.Length > length ? text[..length] + "…" : text;

    /// <summary>A point with a NaN breaks the line.</summary>
    public LineSeries Curve(
        string? title,
        OxyColor colour,
        IEnumerable<DataPoint> points,
        LineStyle style = LineStyle.Solid,
        double width = 1.6)
    {
        var series = new LineSeries
        {
            Title = title is null ? null : Literal(title),
            Color = colour,
            LineStyle = style,
            StrokeThickness = width,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        series.Points.AddRange(points);
        Model.Series.Add(series);
        return series;
    }

    public void Label(string text, DataPoint at, HorizontalAlignment side, VerticalAlignment level) =>
        Model.Annotations.Add(new TextAnnotation
        {
            Text = Literal(text),
            TextPosition = at,
            TextHorizontalAlignment = side,
            TextVerticalAlignment = level,
            Offset = new ScreenVector(-4 * (int)side, 0),
            Padding = new OxyThickness(0),
            StrokeThickness = 0,
            FontSize = 12,
        });

    // OxyPlot reads _{ and ^{ as sub- and superscripts. A zero-width space keeps them as they were typed.
    private static string Literal(string text) =>
        TerminalText.Safe(text).Replace("{", "\u200B{", StringComparison.Ordinal);
}
