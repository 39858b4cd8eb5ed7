using MathNet.Numerics.Statistics;
using NanoTiva.Host.Setup;

namespace NanoTiva.FitTheatre;

/// <summary>What describes one patient's disturbance, from a value, or NaN, for every 10 s.</summary>
internal static class NoiseStatistics
{
    private const int Minute = 60 / TheatreNoise.StepSeconds;
    private const int Maintenance = 10 * Minute;

    public static IReadOnlyList<(string Name, Func<double[], double> Of)> All { get; } =
    [
        .. new[] { 10, 20, 60, 180, 600, 1200 }.Select(seconds => Named(
            $"ln RMS change in {seconds} s", values => Math.Log(Change(values, seconds).Rms))),
        Named("the same for 10 s, in minutes 1-6", values => Math.Log(Change(values, 10, Minute, 6 * Minute).Rms)),

        // A few large changes among many small ones make this low.
        .. new[] { 10, 60, 180 }.Select(seconds => Named($"mean / RMS change in {seconds} s", values =>
        {
            (double mean, double rms) = Change(values, seconds);
            return mean / rms;
        })),
        Named("ln largest rise held for 1 min", values => Math.Log(LargestExcursion(values, 1))),
        Named("ln largest fall held for 1 min", values => Math.Log(LargestExcursion(values, -1))),
        Named("that rise beyond 15 points", values => Math.Max(0, LargestExcursion(values, 1) - 15)),
        Named("skewness", values => values.Skip(Maintenance).Where(double.IsFinite).Skewness()),
    ];

    /// <summary>The mean and standard deviation of each statistic, over the patients who have it.</summary>
    public static (double Mean, double Sd)[] Over(IReadOnlyList<double[]> patients) =>
    [
        .. All.Select(statistic => patients.Select(statistic.Of).Where(double.IsFinite).MeanStandardDeviation()),
    ];

    private static (string, Func<double[], double>) Named(string name, Func<double[], double> of) => (name, of);

    private static (double Mean, double Rms) Change(
        double[] values, int seconds, int from = Maintenance, int to = int.MaxValue)
    {
        int lag = seconds / TheatreNoise.StepSeconds, count = 0;
        double sum = 0, squares = 0;
        for (int i = from + lag; i < Math.Min(to, values.Length); i++)
        {
            double change = Math.Abs(values[i] - values[i - lag]);
            if (!double.IsNaN(change))
            {
                (count, sum, squares) = (count + 1, sum + change, squares + change * change);
            }
        }

        return (sum / count, Math.Sqrt(squares / count));
    }

    // How far a whole minute stands from the mean of the three minutes that ended a minute before it.
    private static double LargestExcursion(double[] values, int sign)
    {
        double largest = 0;
        for (int i = Maintenance; i + Minute <= values.Length; i++)
        {
            double held = double.PositiveInfinity, before = 0;
            foreach (double value in values.AsSpan(i, Minute))
            {
                held = Math.Min(held, sign * value);
            }

            foreach (double value in values.AsSpan(i - 4 * Minute, 3 * Minute))
            {
                before += sign * value / (3 * Minute);
            }

            largest = double.MaxNumber(largest, held - before);
        }

        return largest;
    }
}
