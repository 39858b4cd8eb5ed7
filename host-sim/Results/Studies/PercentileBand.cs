namespace NanoTiva.Host.Results;

/// <summary>
/// The spread of a signal whose range is known. It keeps whole-number histograms, so its memory does not grow with the
/// patients and its results do not depend on their order.
/// </summary>
internal sealed class PercentileBand(int times, Func<double, double> toBin, Func<double, double> fromBin) : IBand
{
    private const int Bins = 1001;

    private readonly int[] counts = new int[times * Bins];

    /// <summary>From 0 to 100 in steps of 0.1.</summary>
    public static PercentileBand ForBis(int times) => new(times, bis => 10 * bis, bin => bin / 10);

    /// <summary>From −100 to 100 in steps of 0.2.</summary>
    public static PercentileBand ForBisChange(int times) => new(times, bis => 5 * bis + 500, bin => bin / 5 - 100);

    /// <summary>From 0 to over 1,000, in steps of 0.000125 near zero and 1.25 % of the value above 0.03.</summary>
    public static PercentileBand ForDrug(int times) =>
        new(times, value => 80 * Math.Asinh(value / 0.01), bin => 0.01 * Math.Sinh(bin / 80));

    public void Add(int time, double? value)
    {
        if (value is { } known)
        {
            counts[time * Bins + (int)Math.Clamp(Math.Round(toBin(known)), 0, Bins - 1)]++;
        }
    }

    public double Percentile(int time, int percent)
    {
        var histogram = new ArraySegment<int>(counts, time * Bins, Bins);
        long rank = IBand.Rank(histogram.Sum(), percent);
        for (int bin = 0; bin < Bins; bin++)
        {
            rank -= histogram[bin];
            if (rank <= 0)
            {
                return fromBin(bin);
            }
        }

        return double.NaN;
    }
}
