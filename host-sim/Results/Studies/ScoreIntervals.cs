using MathNet.Numerics.Distributions;

namespace NanoTiva.Host.Results;

/// <summary>Paired yes-or-no outcomes: how many patients had the event under both arms, or under one alone.</summary>
internal readonly record struct PairedCounts(int Pairs, int Both, int ArmOnly, int BaselineOnly);

/// <summary>
/// 95 % score intervals for shares of patients. Each holds the values that a score test would not reject, so it keeps a
/// width when events are few or none, where an interval from the sample's own variance shrinks to nothing.
/// </summary>
internal static class ScoreIntervals
{
    private const int Halvings = 50;

    private static readonly double Z = Normal.InvCDF(0, 1, 0.975);

    /// <summary>Wilson's interval for one share.</summary>
    public static Estimate Share(int events, int patients) => Around(
        (double)events / patients, 0, 1, p => Accepts(events - patients * p, patients * p * (1 - p)));

    /// <summary>The arm's share less the baseline's, after Tango, Stat Med 1998;17:891.</summary>
    public static Estimate Difference(PairedCounts counts)
    {
        (double n, double b, double c) = (counts.Pairs, counts.ArmOnly, counts.BaselineOnly);
        return Around((b - c) / n, -1, 1, d =>
        {
            // The likeliest share with the event under the baseline alone, if the difference is d.
            double q = LargerRoot(2 * n, (2 * n - b + c) * d - b - c, -c * d * (1 - d));
            return Accepts(b - c - n * d, n * (2 * q + d * (1 - d)));
        });
    }

    /// <summary>The arm's share over the baseline's, after Tang, Tang and Chan, Stat Med 2003;22:1217.</summary>
    /// <returns>Null if the baseline has no event.</returns>
    public static Estimate? Ratio(PairedCounts counts)
    {
        (double n, double a, double b, double c) = (counts.Pairs, counts.Both, counts.ArmOnly, counts.BaselineOnly);
        if (a + c == 0)
        {
            return null;
        }

        // The search is over r / (1 + r), which brings every ratio within 0 to 1.
        static double RatioAt(double x) => x / (1 - x);
        Estimate found = Around((a + b) / (2 * a + b + c), 0, 1, x =>
        {
            double r = RatioAt(x);
            double q = LargerRoot(n * (1 + r), (a + c) * r * r - (a + b + 2 * c), c * (1 - r) * (a + b + c) / n);
            return Accepts(a + b - (a + c) * r, n * (1 + r) * q + (a + b + c) * (r - 1));
        });
        return new((a + b) / (a + c), RatioAt(found.Low), RatioAt(found.High));
    }

    private static bool Accepts(double deviation, double variance) => deviation * deviation <= Z * Z * variance;

    // Written in the form that does not subtract two nearly equal numbers.
    private static double LargerRoot(double a, double b, double c)
    {
        double root = Math.Sqrt(Math.Max(0, b * b - 4 * a * c));
        return b > 0 ? -2 * c / (b + root) : (root - b) / (2 * a);
    }

    private static Estimate Around(double value, double least, double most, Func<double, bool> accepts)
    {
        double EndTowards(double outside)
        {
            double inside = value;
            for (int i = 0; i < Halvings; i++)
            {
                double middle = (inside + outside) / 2;
                (inside, outside) = accepts(middle) ? (middle, outside) : (inside, middle);
            }

            return inside;
        }

        return new(value, EndTowards(least), EndTowards(most));
    }
}
