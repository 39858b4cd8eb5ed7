using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>The file and the figure of <c>run --predictions</c>.</summary>
internal static class PredictionOutputs
{
    public const string FileName = "predictions.csv";

    // A horizon of a minute or two would be too short to see on the axis of a long case.
    private const int ShownSeconds = 600, MostTrajectories = 10;

    public static OutputFile File(IReadOnlyList<Prediction> rows) => CsvTable.File(
        FileName,
        rows.Count,
        [
            CsvColumn.Number("time_s", i => rows[i].TimeSeconds),
            CsvColumn.Number("ahead_s", i => rows[i].AheadSeconds),
            CsvColumn.Number("bis", i => rows[i].Bis),
            CsvColumn.Number("propofol_mg_s", i => rows[i].Propofol.Rate),
            CsvColumn.Number("remifentanil_ug_s", i => rows[i].Remifentanil.Rate),
            CsvColumn.Number("propofol_ce", i => rows[i].Propofol.Effect),
            CsvColumn.Number("remifentanil_ce", i => rows[i].Remifentanil.Effect),
        ]);

    /// <summary>A few predictions from the start of control, over what happened. Null if there are none.</summary>
    public static Figure? Figure(CaseResult result, IReadOnlyList<Prediction> predictions)
    {
        if (predictions.Count == 0)
        {
            return null;
        }

        int end = Math.Min(predictions[0].TimeSeconds + ShownSeconds, result.Rows[^1].TimeSeconds);
        TraceRow[] rows = [.. result.Rows.TakeWhile(row => row.TimeSeconds <= end)];
        Prediction[][] shown =
        [
            .. predictions.TakeWhile(row => row.TimeSeconds < end)
                .GroupBy(row => row.TimeSeconds, (_, trajectory) => trajectory.ToArray())
                .DistinctBy(trajectory => trajectory[0].TimeSeconds * MostTrajectories / end),
        ];

        // A NaN lifts the pen between two trajectories.
        TimeChart WithPredicted(TimeChart chart, Func<Prediction[], IEnumerable<(int Ahead, double Value)>> line) =>
            chart.Line("predicted", Palette.Red, shown.SelectMany(trajectory => line(trajectory)
                .Append((Ahead: 0, Value: double.NaN))
                .Select(point => ((double)trajectory[0].TimeSeconds + point.Ahead, point.Value))));

        TimeChart Rates(DrugView drug, Func<Prediction, PredictedDrug> of)
        {
            double[] given = [.. rows.Select(row => drug.Sample(row).Rate)];
            double peak = shown.SelectMany(trajectory => trajectory).Select(row => of(row).Rate).Concat(given).Max();
            double usual = given[(given.Length / 2)..].Average();
            var chart = new TimeChart(end, TimeChart.AxisFor(drug.RateTitle, usual, peak, DrugView.LeastRate));
            return WithPredicted(
                chart.Line("delivered", Palette.Sky, rows, i => given[i], width: 2.4),
                trajectory => trajectory.Zip(trajectory.Skip(1)).SelectMany(step => ((int, double)[])
                    [(step.First.AheadSeconds, of(step.First).Rate), (step.Second.AheadSeconds, of(step.First).Rate)]));
        }

        TimeChart bis = TimeChart.ForBis([.. rows.Select(row => (row.TimeSeconds, row.Target))]).Line(
            "measured",
            Palette.Sky,
            from row in rows where row.BisMeasured is not null select ((double)row.TimeSeconds, row.BisMeasured ?? 0),
            width: 2.4);
        return new(
            "Predictions and what happened",
            "Each red line starts at one step of the MPC and runs to the end of its horizon. It shows the rates that "
            + "the MPC planned then, and the BIS that it expected from them. Only the first rate of a plan is used, "
            + $"and a limit may cut it. A few steps from the first ten minutes are drawn; {FileName} has them all.",
            WithPredicted(bis, trajectory => trajectory.Select(row => (row.AheadSeconds, row.Bis))),
            Rates(DrugView.Propofol, row => row.Propofol),
            Rates(DrugView.Remifentanil, row => row.Remifentanil));
    }
}
