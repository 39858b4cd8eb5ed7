using NanoTiva.Host.Simulation;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace NanoTiva.Host.Results;

/// <summary>A chart over the minutes of a case, with its events, modes and alarms marked.</summary>
internal sealed class TimeChart : Chart
{
    private const int AlarmStripPixels = 5;
    private static readonly int[] TickMinutes = [1, 2, 5, 10, 15, 20, 30, 60, 120, 240];

    private readonly Axis y;
    private readonly double endSeconds;

    public TimeChart(double endSeconds, Axis y, int height = 160)
        : base(TimeAxis(endSeconds), y, height) => (this.endSeconds, this.y) = (endSeconds, y);

    /// <summary>A chart with a case's marks.</summary>
    public static TimeChart Over(CaseTimeline timeline, Axis y, int height = 160) =>
        new TimeChart(timeline.EndSeconds, y, height).Mark(timeline);

    /// <summary>The same, with a plain axis from zero.</summary>
    public static TimeChart For(CaseResult result, string title) =>
        Over(new CaseTimeline(result), new LinearAxis { Title = title, Minimum = 0, MaximumPadding = 0.08 });

    /// <summary>A chart from BIS 0 to 100, with the target and the band around it.</summary>
    public static TimeChart ForBis(
        IReadOnlyList<(int Seconds, double Bis)> target, int height = 230, string title = "BIS")
    {
        var chart = new TimeChart(
            target[^1].Seconds, new LinearAxis { Title = title, Minimum = 0, Maximum = 102, MajorStep = 20 }, height);
        IEnumerable<(double, double)> Shifted(double by) => target.Select(t => ((double)t.Seconds, t.Bis + by));
        chart.Band(
            null, Palette.Green.Faint(30), Shifted(-BisMetrics.BandHalfWidth), Shifted(BisMetrics.BandHalfWidth));
        return chart.Line("target ± 10", Palette.Green, Shifted(0), LineStyle.Dash, 1.2);
    }

    /// <summary>An axis from zero that is compressed if the peak would otherwise flatten the usual values.</summary>
    public static Axis AxisFor(string title, double usual, double peak, double least)
    {
        usual = Math.Max(usual, least);
        Axis axis = peak > 6 * usual
            ? new CompressedAxis(Math.Pow(10, Math.Floor(Math.Log10(2 * usual))), peak)
            : new LinearAxis { Minimum = 0, Maximum = 1.08 * Math.Max(peak, least) };
        axis.Title = title;
        return axis;
    }

    /// <summary>An axis for a change of BIS, in either direction.</summary>
    public static Axis AroundZero(string title) =>
        new LinearAxis { Title = title, MinimumRange = 10, MinimumPadding = 0.08, MaximumPadding = 0.08 };

    /// <summary>An axis that just holds these values, for a signal of which nothing else is known.</summary>
    public static Axis Spanning(string title, IEnumerable<double> values)
    {
        // Far beyond any real signal, and small enough for the axis's own arithmetic.
        const double Most = 1e100;
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty().Select(x => Math.Clamp(x, -Most, Most))];
        (double low, double high) = (known.Min(), known.Max());
        double margin = Math.Max(0.08 * (high - low), Math.Max(1e-3 * Math.Abs(high), 1e-9));
        return new LinearAxis { Title = title, Minimum = low - margin, Maximum = high + margin };
    }

    public static OxyColor ColourOfMode(string mode) => mode switch
    {
        "automatic" => Palette.Green,
        "fallback" => Palette.Orange,
        "manual" => Palette.Purple,
        "stopped" => Palette.Ink,
        "ended" => Palette.Grey,
        _ => Palette.Sky,
    };

    /// <summary>Adds a scale on the right that reads the same lines in another unit.</summary>
    public TimeChart AlsoIn(string unit, double factor)
    {
        Axis other = y is CompressedAxis compressed
            ? compressed.Times(factor)
            : new LinearAxis { Minimum = y.Minimum * factor, Maximum = y.Maximum * factor };
        (other.Title, other.Key) = (unit, unit);
        Add(other, AxisPosition.Right);
        return this;
    }

    /// <summary>A line with a value, or none, for each row index. It is left out if it has no value at all.</summary>
    public TimeChart Line(
        string title,
        OxyColor colour,
        IReadOnlyList<TraceRow> rows,
        Func<int, double?> value,
        LineStyle style = LineStyle.Solid,
        double width = 1.6) =>
        Line(title, colour, rows.Select((row, i) => ((double)row.TimeSeconds, value(i) ?? double.NaN)), style, width);

    public TimeChart Line(
        string title,
        OxyColor colour,
        IEnumerable<(double Seconds, double Value)> values,
        LineStyle style = LineStyle.Solid,
        double width = 1.6)
    {
        List<DataPoint> points = Plotted(values);
        if (points.Exists(point => point.IsDefined()))
        {
            Curve(title, colour, points, style, width);
        }

        return this;
    }

    /// <summary>The area between two lines. A gap in them is a gap in the band.</summary>
    public void Band(
        string? title,
        OxyColor fill,
        IEnumerable<(double Seconds, double Value)> lower,
        IEnumerable<(double Seconds, double Value)> upper)
    {
        foreach ((List<DataPoint> low, List<DataPoint> high) in Stretches(lower).Zip(Stretches(upper)))
        {
            var area = new AreaSeries { Title = title, Fill = fill, StrokeThickness = 0 };
            area.Points.AddRange(low);
            area.Points2.AddRange(high);
            Model.Series.Add(area);
            title = null;
        }
    }

    /// <summary>A dotted line at each event, shading outside automatic mode, and a strip during alarms.</summary>
    public TimeChart Mark(CaseTimeline timeline)
    {
        foreach (var mode in timeline.Modes.Where(m => m.Name != "automatic").GroupBy(m => m.Name))
        {
            Bars(mode, ColourOfMode(mode.Key).Faint(32), double.NaN, double.NaN);
        }

        foreach ((double from, double to) in Merged(timeline.Alarms))
        {
            Model.Annotations.Add(new TopStrip(from / 60, to / 60));
        }

        return Mark(timeline.Events);
    }

    public TimeChart Mark(IEnumerable<Episode> events)
    {
        foreach (Episode mark in events.DistinctBy(e => Math.Round(e.FromSeconds / PixelSeconds / 3)))
        {
            Model.Annotations.Add(new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = mark.FromSeconds / 60,
                Color = Palette.Ink,
                LineStyle = LineStyle.Dot,
            });
        }

        return this;
    }

    /// <summary>A bar over each episode. NaN for its bottom and top fills the chart's height.</summary>
    public void Bars(IEnumerable<Episode> episodes, OxyColor fill, double bottom, double top)
    {
        foreach ((double from, double to) in Merged(episodes))
        {
            Model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = from / 60,
                MaximumX = to / 60,
                MinimumY = bottom,
                MaximumY = top,
                Fill = fill,
                Layer = AnnotationLayer.BelowSeries,
            });
        }
    }

    private double PixelSeconds => Math.Max(endSeconds, 1) / Width;

    private static LinearAxis TimeAxis(double endSeconds) => new()
    {
        Title = "Time, min",
        // In a long case the frame would otherwise hide the induction.
        Minimum = -0.005 * endSeconds / 60,
        Maximum = Math.Max(endSeconds, 1) / 60,
        MajorStep = endSeconds < 120 ? double.NaN : TickMinutes.FirstOrDefault(m => endSeconds / 60 / m <= 8, 480),
    };

    private List<DataPoint> Plotted(IEnumerable<(double Seconds, double Value)> values) => Decimation.KeepExtremes(
        values.Select(v => new DataPoint(v.Seconds / 60, y is CompressedAxis axis ? axis.Compress(v.Value) : v.Value)));

    private IEnumerable<List<DataPoint>> Stretches(IEnumerable<(double Seconds, double Value)> values)
    {
        int gaps = 0;
        return Plotted(values).GroupBy(point => point.IsDefined() ? gaps : -++gaps)
            .Where(stretch => stretch.Key >= 0)
            .Select(stretch => stretch.ToList());
    }

    /// <summary>Widens episodes until they show, and joins those that then touch, which bounds their number.</summary>
    private List<(double From, double To)> Merged(IEnumerable<Episode> episodes)
    {
        double least = 3 * PixelSeconds;
        List<(double From, double To)> merged = [];
        foreach (Episode episode in episodes)
        {
            double from = Math.Min(episode.FromSeconds, endSeconds - least);
            double to = Math.Max(episode.ToSeconds, from + least);
            if (merged is [.., var last] && from <= last.To)
            {
                merged[^1] = (last.From, Math.Max(last.To, to));
            }
            else
            {
                merged.Add((from, to));
            }
        }

        return merged;
    }

    /// <summary>A bar along the top edge, whatever the vertical axis.</summary>
    private sealed class TopStrip(double fromMinutes, double toMinutes) : Annotation
    {
        public override void Render(IRenderContext rc)
        {
            double left = XAxis!.Transform(fromMinutes);
            var strip = new OxyRect(left, PlotModel.PlotArea.Top, XAxis.Transform(toMinutes) - left, AlarmStripPixels);
            rc.FillRectangle(strip, Palette.Red, EdgeRenderingMode.Automatic);
        }
    }
}
