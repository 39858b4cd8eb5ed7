using NanoTiva.Host.Input;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>
/// Linear below a knee and logarithmic above it, so that a bolus and a maintenance rate a fiftieth of it can both be
/// read, along with zero. Points go through <see cref="Compress"/> before they are plotted.
/// </summary>
internal sealed class CompressedAxis : LinearAxis
{
    private static readonly double[] TickMultiples = [1, 3];
    private readonly double knee;

    /// <param name="knee">A power of ten.</param>
    public CompressedAxis(double knee, double peak)
    {
        this.knee = knee;
        Minimum = -0.1;
        Maximum = Compress(Math.Max(peak, knee)) + 0.25;
        LabelFormatter = position => Display.Short(knee * Math.Sinh(position));
    }

    public double Compress(double value) => Math.Asinh(value / knee);

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        majorLabelValues = majorTickValues =
        [
            .. Enumerable.Range(0, 9)
                .SelectMany(decade =>
                    TickMultiples.Select(multiple => Compress(knee * multiple * Math.Pow(10, decade))))
                .Prepend(0)
                .Where(position => position <= Maximum),
        ];
        minorTickValues = [];
    }
}
