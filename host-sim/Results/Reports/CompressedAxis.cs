using NanoTiva.Host.Input;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>
/// Linear below a knee and logarithmic above it, so that a bolus and a maintenance rate a fiftieth of it can both be
/// read, along with zero. Points go through <see cref="Compress"/> before they are plotted.
/// </summary>
internal sealed class CompressedAxis : LinearAxis
{
    // Clear of the label at zero.
    private const double LowestTick = 0.6;

    private static readonly double[] TickMultiples = [1, 3];
    private readonly double knee, peak;

    public CompressedAxis(double knee, double peak)
    {
        (this.knee, this.peak) = (knee, Math.Max(peak, knee));
        Minimum = -0.1;
        Maximum = Compress(this.peak) + 0.25;
        LabelFormatter = position => Display.Short(knee * Math.Sinh(position));
    }

    /// <summary>The same axis in another unit.</summary>
    public CompressedAxis Times(double factor) => new(knee * factor, peak * factor);

    public double Compress(double value) => Math.Asinh(value / knee);

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        majorLabelValues = majorTickValues =
        [
            .. Enumerable.Range(-4, 12)
                .SelectMany(decade => TickMultiples.Select(multiple => Compress(multiple * Math.Pow(10, decade))))
                .Where(position => position >= LowestTick)
                .Prepend(0)
                .Where(position => position <= Maximum),
        ];
        minorTickValues = [];
    }
}
