using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using static System.FormattableString;

namespace NanoTiva.FitTheatre;

/// <summary>
/// Fits the disturbance. Its stages and drop-outs are measured. The rest is chosen so that drawn disturbances have the
/// twins' <see cref="NoiseStatistics"/>: the method of simulated moments. No controller plays any part.
/// </summary>
internal static class NoiseFit
{
    private const int Step = TheatreNoise.StepSeconds;
    private const int DrawsForEachTwin = 4;
    private static readonly int[] StageSeconds = [10, 50, 120, 360, 840, 2400];

    /// <param name="report">Is given the statistics of the twins and of the fit, side by side.</param>
    public static TheatreNoise Of(IReadOnlyList<Subject> twins, TextWriter report)
    {
        double[][] real = [.. twins.Select(Sample)];
        if (real.Count(values => values.Length > StageSeconds[^1] / Step) <= real.Length / 2)
        {
            throw new BadInputException($"the fit needs most twins to last over {StageSeconds[^1] / 60} minutes.");
        }

        DropOuts dropOuts = MeasureDropOuts(real);
        Func<Wander, NoiseStage[]> stagesFor = MeasureStages(real);
        TheatreNoise With(double[] x)
        {
            var fast = new Wander(x[0], x[1], x[2]);
            return new(fast, new(x[3], x[4], x[5]), x[6], new(x[7], x[8], x[9]), dropOuts, stagesFor(fast));
        }

        // The same seeds each time, so that a change in the statistics comes from the change in the model.
        (double Mean, double Sd)[] Drawn(TheatreNoise noise) => NoiseStatistics.Over(
        [
            .. Enumerable.Range(0, DrawsForEachTwin * real.Length).Select(
                seed => Values(noise.Draw(seed, Step * (real[seed % real.Length].Length - 2)))),
        ]);

        // Each difference is in its own standard errors.
        (double Mean, double Sd)[] wanted = NoiseStatistics.Over(real);
        double[] Misses(double[] logs) =>
        [
            .. Drawn(With([.. logs.Select(Math.Exp)])).Zip(wanted, (drawn, seen) => new[]
            {
                (drawn.Mean - seen.Mean) / seen.Sd * Math.Sqrt(real.Length),
                (drawn.Sd - seen.Sd) / seen.Sd * Math.Sqrt(2 * real.Length),
            }).SelectMany(pair => pair),
        ];

        static double[] Logs(params double[] values) => [.. values.Select(value => Math.Log(value))];
        double[] best = LeastSquares.Minimise(
            Misses,
            start: Logs(3.3, 18, 0.2, 4.3, 300, 0.3, 0.45, 0.4, 20, 200),
            least: Logs(0.1, 2, 0.01, 0.1, 60, 0.01, 0.01, 0.05, 2, 10),
            most: Logs(20, 60, 1, 20, 3000, 1, 1, 5, 50, 1000),
            step: 0.1,
            iterations: 20);
        TheatreNoise fitted = With([.. best.Select(log => Math.Round(Math.Exp(log), log > Math.Log(10) ? 1 : 2))]);
        report.WriteLine($"{"Mean ± SD over patients",-36}{"twins",15}{"theatre",15}");
        foreach (var (statistic, was, now) in NoiseStatistics.All.Zip(wanted, Drawn(fitted)))
        {
            report.WriteLine(
                Invariant($"{statistic.Name,-36}{was.Mean,8:F2} ± {was.Sd:F2}{now.Mean,8:F2} ± {now.Sd:F2}"));
        }

        return fitted;
    }

    private static double[] Values(Disturbance drawn) => [.. drawn.Rows.Select(row => row.Bis ?? double.NaN)];

    private static double[] Sample(Subject twin) => twin.Disturbance is { } disturbance
        ? Generate.LinearRangeMap(0, Step, disturbance.Rows[^1].Seconds, time => disturbance.At(time) ?? double.NaN)
        : throw new BadInputException($"patient {twin.Id} has no disturbance, so is no twin.");

    private static DropOuts MeasureDropOuts(double[][] real)
    {
        List<double> seconds = [];
        foreach (double[] values in real)
        {
            for (int i = 1; i < values.Length; i++)
            {
                if (double.IsNaN(values[i]) && !double.IsNaN(values[i - 1]))
                {
                    seconds.Add(Step * values.Skip(i).TakeWhile(double.IsNaN).Count());
                }
            }
        }

        double hours = real.Sum(values => values.Length) * Step / 3600.0;
        return seconds.Count == 0
            ? new(0, Step, Step)
            : new(Math.Round(seconds.Count / hours, 2), seconds.Median(), Math.Round(seconds.Average()));
    }

    // The fast part's size follows that of the changes in 20 s. The slow part has the variance that is left.
    private static Func<Wander, NoiseStage[]> MeasureStages(double[][] real)
    {
        double[] means = AtStages(real, (values, i) => values[i], Statistics.Mean);
        double[] sds = AtStages(real, (values, i) => values[i], Statistics.StandardDeviation);
        double[] changes = AtStages(real, (values, i) => values[i + 1] - values[i - 1], Statistics.RootMeanSquare);
        return fast =>
        {
            double fastSd = fast.Sd * Math.Exp(fast.Spread * fast.Spread);
            double Fast(int i) => changes[i] / changes[^1];
            double Slow(int i) => Math.Sqrt(Math.Max(0.01, sds[i] * sds[i] - Math.Pow(Fast(i) * fastSd, 2)));
            return
            [
                .. StageSeconds.Select((seconds, i) => new NoiseStage(
                    seconds,
                    Math.Round(means[i], 1),
                    Math.Round(Fast(i), 2),
                    Math.Round(Slow(i) / Slow(sds.Length - 1), 2))),
            ];
        };
    }

    // Straight lines between the stages, by least squares, through a summary of all the patients at each time.
    private static double[] AtStages(
        double[][] real, Func<double[], int, double> of, Func<IEnumerable<double>, double> summary)
    {
        double[] times = [.. StageSeconds.Select(seconds => (double)seconds)];
        Func<double, double>[] shapes =
        [
            .. times.Select(peak => Interpolate.Linear(times, times.Select(time => time == peak ? 1.0 : 0)))
                .Select(line => (Func<double, double>)(time => line.Interpolate(Math.Min(time, times[^1])))),
        ];
        double SummaryAt(int i) => summary(
            real.Where(values => i + 1 < values.Length).Select(values => of(values, i)).Where(double.IsFinite));

        int[] steps = [.. Enumerable.Range(1, (int)real.Select(values => (double)values.Length).Median() - 2)];
        return Fit.LinearCombination([.. steps.Select(i => (double)i * Step)], [.. steps.Select(SummaryAt)], shapes);
    }
}
