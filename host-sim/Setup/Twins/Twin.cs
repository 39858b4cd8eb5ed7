using MathNet.Numerics.Statistics;

namespace NanoTiva.Host.Setup;

/// <summary>A model fitted to one recorded case, with all that it leaves unexplained as its disturbance.</summary>
internal sealed record Twin
{
    public const int DoseStepSeconds = 10;

    // Recorders miss single samples that the monitor did not.
    private const int LeastDropOutSeconds = 5;

    /// <param name="bisAt">The fitted model's reading at a second of the case.</param>
    public Twin(Subject fitted, RecordedCase recorded, Func<int, double> bisAt)
    {
        RecordedSecond[] seconds = recorded.Seconds;
        List<DisturbanceRow> rows = [];
        for (int time = 0; time < seconds.Length; time++)
        {
            if (seconds[time].NewBis is double bis)
            {
                rows.Add(new(time, Math.Round(bis - bisAt(time), 1) + 0.0));
            }
            else if (rows is [.., { Bis: not null }] && !seconds.Skip(time).Take(LeastDropOutSeconds).Any(HasSignal))
            {
                rows.Add(new(time, null));
            }
        }

        Subject = fitted with { Minutes = recorded.AnaesthesiaSeconds / 60.0, Disturbance = new(rows) };
        StartSeconds = recorded.StartSeconds;
        FittedBis = [.. rows.Select(row => bisAt((int)row.Seconds))];
        ResidualRms = rows.Select(row => row.Bis).RootMeanSquare();
        Rates =
        [
            .. seconds.Chunk(DoseStepSeconds).Select(step => (
                step.Average(second => second.Propofol.Pumped + second.Propofol.Bolus),
                step.Average(second => second.Remifentanil.Pumped + second.Remifentanil.Bolus))),
        ];
    }

    public Subject Subject { get; init; }

    /// <summary>Where in the recording its time 0 is.</summary>
    public int StartSeconds { get; }

    /// <summary>The recording less the fit, at each reading. It may run on past the twin's length.</summary>
    public IReadOnlyList<DisturbanceRow> Residual => Subject.Disturbance!.Rows;

    /// <summary>For each row of <see cref="Residual"/>.</summary>
    public IReadOnlyList<double> FittedBis { get; }

    public double ResidualRms { get; }

    /// <summary>The recorded mg/s and µg/s, each the mean of <see cref="DoseStepSeconds"/>.</summary>
    public IReadOnlyList<(double Propofol, double Remifentanil)> Rates { get; }

    /// <summary>The parameters that the fit would have taken further than it may.</summary>
    public IReadOnlyList<string> AtLimit { get; init; } = [];

    private static bool HasSignal(RecordedSecond second) => second.Bis is not null;
}
