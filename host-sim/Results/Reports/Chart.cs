using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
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

/// <summary>A plot in the reports' style. <see cref="ChartHtml"/> puts it in a page.</summary>
internal class Chart
{
    /// <summary>The plot area's width as it is drawn, in pixels. The page stretches it to fit.</summary>
    public const int Width = 840;

    /// <param name="height">Of the plot area, in pixels.</param>
    public Chart(Axis x, Axis y, int height)
    {
        Height = height;
        Add(x, AxisPosition.Bottom);
        Add(y, AxisPosition.Left);
    }

    public int Height { get; }

    public PlotModel Model { get; } = new()
    {
        Culture = System.Globalization.CultureInfo.InvariantCulture,
        PlotAreaBorderThickness = new OxyThickness(0),
    };

    /// <summary>The lines that the legend names.</summary>
    public IEnumerable<LineSeries> Legend =>
        Model.Series.OfType<LineSeries>().Where(series => Model.IsLegendVisible && series.Title is not null);

    /// <summary>How the legend shows a line or a band.</summary>
    public static (OxyColor Colour, double Width) SwatchOf(LineSeries series) =>
        series is AreaSeries area ? (area.Fill, 10) : (series.Color, Math.Max(2, series.StrokeThickness));

    public string TitleAt(AxisPosition side) =>
        TerminalText.Safe(Model.Axes.FirstOrDefault(axis => axis.Position == side)?.Title ?? "");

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
            Title = title,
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
        });

    protected void Add(Axis axis, AxisPosition side)
    {
        axis.Position = side;
        axis.MajorGridlineStyle = side == AxisPosition.Right ? LineStyle.None : LineStyle.Solid;
        axis.MajorGridlineColor = Palette.Grid;
        axis.TicklineColor = Palette.Grey;
        axis.TickStyle = side == AxisPosition.Right ? TickStyle.Inside : TickStyle.None;
        (axis.MinorTickSize, axis.MajorTickSize, axis.AxisTickToLabelDistance) = (0, 6, 5);

        // Few enough labels along the bottom for a telephone's screen.
        axis.IntervalLength = side == AxisPosition.Bottom ? 140 : 28;
        axis.Title = axis.Title is null ? null : Literal(axis.Title);
        Model.Axes.Add(axis);
    }

    // OxyPlot reads _{ and ^{ as sub- and superscripts. A zero-width space keeps them as they were typed.
    private static string Literal(string text) =>
        TerminalText.Safe(text).Replace("{", "\u200B{", StringComparison.Ordinal);
}
