using MathNet.Numerics.Statistics;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>The figures that a replay adds to a case's metrics.</summary>
internal static class ReplayScores
{
    private const string Prediction = "BIS one minute ahead";
    private const string Model = "Model and recording";

    // Pumps record few digits, so a relative difference means little below this concentration.
    private const double LeastComparedCe = 0.1;

    public static Metric Estimator { get; } = Error("estimator", "estimator");

    public static Metric Nominal { get; } = Error("nominal", "nominal model");

    public static Metric Persistence { get; } = Error("persistence", "BIS stays as it is");

    public static Metric Coverage { get; } =
        new("band_coverage_percent", Prediction, "Readings inside the 90 % interval", "%", 1);

    public static IEnumerable<Measure> Of(ReplayedCase replay) => Predictions(replay).Concat(Others(replay));

    private static Metric Error(string key, string label) =>
        new($"{key}_rmse", Prediction, $"RMS error 1 min ahead: {label}", "", 2);

    // All three are judged on the same readings: those for which each has an answer.
    private static IEnumerable<Measure> Predictions(ReplayedCase replay)
    {
        IReadOnlyList<RecordedSecond> seconds = replay.Recording.Seconds;
        int[] judged =
        [
            .. Enumerable.Range(0, seconds.Count).Where(t => seconds[t].NewBis is not null
                && replay.Unchanged(t) is not null
                && (replay.Recording.DosingFrom is null || replay.Predicted[t] is not null)),
        ];
        (Metric, Func<int, double?>)[] rivals =
        [
            (Estimator, t => replay.Predicted[t]?.Bis),
            (Nominal, t => replay.Nominal[t]),
            (Persistence, replay.Unchanged),
        ];
        foreach ((Metric metric, Func<int, double?> bis) in rivals)
        {
            double? meanSquare = judged.Average(t => (bis(t) - seconds[t].Bis) * (bis(t) - seconds[t].Bis));
            yield return new(metric, meanSquare is { } known ? Math.Sqrt(known) : null);
        }

        yield return new(
            Coverage,
            judged.Average(t => replay.Predicted[t] is { } band
                ? band.Low <= seconds[t].Bis && seconds[t].Bis <= band.High ? 100 : 0
                : (double?)null));
        yield return new(new("predicted_readings", Prediction, "Readings predicted", "", 0), judged.Length);
    }

    private static Measure[] Others(ReplayedCase replay) =>
    [
        new(new("lowest_bis", Model, "Lowest valid BIS", "", 1), replay.Rows.Min(row => row.BisMeasured)),
        new(
            new("sensitivity_median", Model, "Learnt sensitivity, median", "", 2),
            Median(replay.Learnt.Where((_, t) => replay.Rows[t].BisMeasured is not null).Select(l => l?.Sensitivity))),
        CeDifference(replay, "Propofol", second => second.Propofol, row => row.Propofol),
        CeDifference(replay, "Remifentanil", second => second.Remifentanil, row => row.Remifentanil),
    ];

    private static Measure CeDifference(
        ReplayedCase replay, string drug, Func<RecordedSecond, RecordedDose> dose, Func<TraceRow, DrugSample> model) =>
        new(
            new($"{drug.ToLowerInvariant()}_ce_difference_percent", Model, $"{drug} Ce off the file's, median", "%", 2),
            Median(replay.Recording.Seconds.Zip(replay.Rows, (second, row) =>
                dose(second).RecordedCe is >= LeastComparedCe and double recorded
                    ? 100 * Math.Abs(model(row).Effect / recorded - 1)
                    : (double?)null)));

    private static double? Median(IEnumerable<double?> values) =>
        values.Median() is var median && double.IsFinite(median) ? median : null;
}
