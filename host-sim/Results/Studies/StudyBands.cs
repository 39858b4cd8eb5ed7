using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>One controller's percentile bands over time. Every case of a study has the same times and target.</summary>
internal sealed class StudyBands
{
    private const int MaxIntervals = 300;

    private readonly int rowCount;
    private readonly int[] sampledRows;

    public StudyBands(CaseResult any)
    {
        rowCount = any.Rows.Count;

        // Whole control periods, so that the samples do not beat against the pumps' changes.
        int period = any.Settings.PeriodSeconds;
        int stride = period * Math.Max(1, (int)Math.Ceiling((rowCount - 1.0) / (MaxIntervals * period)));
        sampledRows = [.. Enumerable.Range(0, rowCount).Where(i => i % stride == 0 || i == rowCount - 1)];
        Target = [.. sampledRows.Select(i => (any.Rows[i].TimeSeconds, any.Rows[i].Target))];
        Events = new CaseTimeline(any).Events;
        TrueBis = PercentileBand.ForBis(sampledRows.Length);
        PropofolRate = PercentileBand.ForDrug(sampledRows.Length);
        RemifentanilRate = PercentileBand.ForDrug(sampledRows.Length);
    }

    public IReadOnlyList<(int Seconds, double Bis)> Target { get; }

    public IReadOnlyList<Episode> Events { get; }

    public PercentileBand TrueBis { get; }

    /// <summary>Rates are means up to the next sample, so that no bolus is missed.</summary>
    public PercentileBand PropofolRate { get; }

    public PercentileBand RemifentanilRate { get; }

    public void Add(IReadOnlyList<TraceRow> rows)
    {
        if (rows.Count != rowCount)
        {
            throw new ArgumentException("The cases of a study must all be of one length.", nameof(rows));
        }

        for (int time = 0; time < sampledRows.Length; time++)
        {
            int from = sampledRows[time];
            int to = time + 1 < sampledRows.Length ? sampledRows[time + 1] : rowCount;
            double propofol = 0, remifentanil = 0;
            for (int i = from; i < to; i++)
            {
                propofol += rows[i].Propofol.Rate;
                remifentanil += rows[i].Remifentanil.Rate;
            }

            PropofolRate.Add(time, propofol / (to - from));
            RemifentanilRate.Add(time, remifentanil / (to - from));
            if (rows[from].BisTrue is { } bis)
            {
                TrueBis.Add(time, bis);
            }
        }
    }

    public List<(double Seconds, double Value)> Curve(PercentileBand band, int percent) =>
        [.. Target.Select((target, time) => ((double)target.Seconds, band.Percentile(time, percent)))];
}
