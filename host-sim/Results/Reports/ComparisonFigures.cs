using NanoTiva.Host.Setup;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>The figures that set a study's arms side by side on the main metrics.</summary>
internal sealed class ComparisonFigures(StudyStatistics statistics)
{
    private const int LinePixels = 17;

    // What fits across a telephone's screen.
    private const int MaxLabelLength = 40;
    private const int MaxTickLength = 14;

    private readonly StudyResult result = statistics.Result;

    /// <summary>A forest plot, with a lane for each arm and for each group under it. Null without pairs.</summary>
    public Figure? Differences() => Figure(
        $"Paired differences from {result.Baseline.Name}",
        $"Each mark is an arm's mean less that of {result.Baseline.Name} in the same patients, and its bar is the 95 % "
        + "confidence interval. A bar that does not cross the dashed line is evidence of a difference."
        + (statistics.Groups is [] ? "" : " Beneath each arm are its groups of patients."),
        Headlines.Main.Select(main => Forest(main.Metric)));

    /// <summary>The main metrics against one varied setting. Null if no arm has a value.</summary>
    public Figure? Sweep(string key)
    {
        VariedSetting[] values =
        [
            .. result.Arms.Select(arm => SettingIn(arm, key)).OfType<VariedSetting>().DistinctBy(value => value.Text)
                .OrderBy(value => value.Value as double? ?? double.PositiveInfinity),
        ];
        return Figure(
            $"The main metrics against {key}",
            "Means over patients, with 95 % confidence intervals. The values are spaced evenly, whatever their size. "
            + "A dashed line is an arm in which the setting was not varied. All arms had the same patients, so judge a "
            + "difference by its paired interval, and not by whether these bars overlap.",
            Headlines.Main.Select(main => Swept(main.Metric, key, values)));
    }

    private static Figure? Figure(string title, string caption, IEnumerable<Chart?> charts) =>
        charts.OfType<Chart>().ToArray() is [_, ..] drawn ? new(title, caption, drawn) : null;

    private static VariedSetting? SettingIn(StudyArm arm, string key) =>
        arm.Controller.Varied.FirstOrDefault(setting => setting.Key == key);

    // The arms that differ only in this setting make one line.
    private static string LineOf(StudyArm arm, string key) =>
        arm.Controller.Varied.Where(setting => setting.Key != key).ToArray() is [_, ..] others
            ? $"{arm.Controller.Stem}[{string.Join(',', others.AsEnumerable())}]"
            : arm.Controller.Stem;

    // Long names may differ only at their ends, so they are broken rather than cut.
    private static string[] Lines(string name) => name.Length <= MaxLabelLength
        ? [name]
        : [.. name.Replace(",", ",\n").Split('\n')
            .SelectMany(part => part.Chunk(MaxLabelLength)).Select(letters => new string(letters))];

    private Chart? Forest(Metric metric)
    {
        var lanes = (
            from arm in result.Challengers.Index()
            from patients in statistics.Groups.Prepend(statistics)
            let difference = patients.Compare(arm.Item, metric)?.Difference
            where difference is not null
            let label = patients == statistics ? Lines(arm.Item.Name) : Lines(patients.NameWithCount)
            select (Label: label, Difference: difference, Colour: Palette.Nth(arm.Index))).ToList();
        if (lanes is [])
        {
            return null;
        }

        double[] ends =
        [
            0, .. lanes.Select(lane => lane.Difference).SelectMany(d => new[] { d.Value, d.Low, d.High })
                .Where(double.IsFinite),
        ];
        double margin = 0.06 * Math.Max(ends.Max() - ends.Min(), 1);
        var x = new LinearAxis
        {
            Title = $"Difference from {Chart.Shorten(result.Baseline.Name, MaxLabelLength)}",
            Minimum = ends.Min() - margin,
            Maximum = ends.Max() + margin,
        };

        // A lane has a line for each line of its label, and one for its bar.
        int lines = lanes.Sum(lane => lane.Label.Length + 1), top = 0;
        var y = new LinearAxis { Title = metric.LabelWithUnit, Minimum = -lines, Maximum = 0, IsAxisVisible = false };
        var chart = new Chart(x, y, LinePixels * lines);
        chart.Curve(null, Palette.Grey, [new(0, 0), new(0, -lines)], LineStyle.Dash, 1.2);
        foreach ((string[] label, Estimate difference, OxyColor colour) in lanes)
        {
            double level = top - label.Length - 0.5;
            chart.Model.Annotations.Add(new RectangleAnnotation
            {
                MinimumY = level - 0.4,
                MaximumY = top - 0.1,
                Fill = colour.Faint(16),
                Layer = AnnotationLayer.BelowSeries,
            });
            foreach ((int line, string text) in label.Index())
            {
                chart.Label(
                    text, new(x.Minimum, top - line - 0.65), HorizontalAlignment.Left, VerticalAlignment.Middle);
            }

            chart.Curve(null, colour, [new(difference.Low, level), new(difference.High, level)], width: 2);
            chart.Curve(
                null, colour, [new(difference.Value, level - 0.3), new(difference.Value, level + 0.3)], width: 5);
            top -= label.Length + 1;
        }

        return chart;
    }

    private Chart? Swept(Metric metric, string key, VariedSetting[] values)
    {
        var lines = (
            from arm in result.Arms
            let mean = statistics.SpreadOf(arm, metric)?.MeanWithInterval(metric)
            where mean is not null
            let place = Array.FindIndex(values, value => value.Text == SettingIn(arm, key)?.Text)
            group (Place: place, Mean: mean) by LineOf(arm, key)).ToList();
        if (lines is [])
        {
            return null;
        }

        var x = new LinearAxis
        {
            Title = key,
            Minimum = -0.5,
            Maximum = values.Length - 0.5,
            MajorStep = 1,
            LabelFormatter = at => Chart.Shorten(values[(int)Math.Round(at)].Text, MaxTickLength),
        };
        var y = new LinearAxis { Title = metric.LabelWithUnit, MinimumPadding = 0.08, MaximumPadding = 0.08 };
        var chart = new Chart(x, y, 130);
        int swept = lines.Count(line => line.First().Place >= 0), drawn = 0;
        foreach ((int index, var line) in lines.Index())
        {
            OxyColor colour = Palette.Nth(index);
            if (line.First() is (Place: < 0, Estimate level))
            {
                DataPoint[] across = [new(x.Minimum, level.Value), new(x.Maximum, level.Value)];
                chart.Curve(line.Key, colour, across, LineStyle.Dash);
                continue;
            }

            // The lines stand a little apart, so that their bars do not hide each other.
            double shift = (drawn++ - (swept - 1) / 2.0) * Math.Min(0.05, 0.4 / swept);
            var points = line.OrderBy(point => point.Place).Select(point => (X: point.Place + shift, point.Mean));
            chart.Curve(line.Key, colour, points.Select(point => new DataPoint(point.X, point.Mean.Value)), width: 2.2);
            foreach ((double at, Estimate mean) in points)
            {
                chart.Curve(null, colour, [new(at, mean.Low), new(at, mean.High)], width: 1.3);
            }
        }

        return chart;
    }
}
