using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>One controller's percentile bands over time. Each time has the cases that last until then.</summary>
internal sealed class StudyBands
{
    private const int MaxIntervals = 300;

    private readonly int[] sampledRows;
    private int mostRows;

    public StudyBands(CaseResult any, int longestSeconds)
    {
        int rowCount = Math.Max(any.Rows.Count, longestSeconds + 1);

        // Whole control periods, so that the samples do not beat against the pumps' changes.
        int period = any.Settings.PeriodSeconds;
        int stride = period * Math.Max(1, (int)Math.Ceiling((rowCount - 1.0) / (MaxIntervals * period)));
        sampledRows = [.. Enumerable.Range(0, rowCount).Where(i => i % stride == 0 || i == rowCount - 1)];
        TrueBis = PercentileBand.ForBis(sampledRows.Length);
        PropofolRate = PercentileBand.ForDrug(sampledRows.Length);
        RemifentanilRate = PercentileBand.ForDrug(sampledRows.Length);
    }

    public IReadOnlyList<(int Seconds, double Bis)> Target { get; private set; } = [];

    public IReadOnlyList<Episode> Events { get; private set; } = [];

    public PercentileBand TrueBis { get; }

    /// <summary>Rates are means up to the next sample, so that no bolus is missed.</summary>
    public PercentileBand PropofolRate { get; }

    public PercentileBand RemifentanilRate { get; }

    public void Add(CaseResult result)
    {
        IReadOnlyList<TraceRow> rows = result.Rows;
        if (rows.Count > mostRows)
        {
            mostRows = rows.Count;
            Target = [.. sampledRows.Where(i => i < rows.Count).Select(i => (rows[i].TimeSeconds, rows[i].Target))];
            Events = new CaseTimeline(result).Events;
        }

        for (int time = 0; time < sampledRows.Length && sampledRows[time] < rows.Count; time++)
        {
            int from = sampledRows[time];
            int to = time + 1 < sampledRows.Length ? Math.Min(sampledRows[time + 1], rows.Count) : rows.Count;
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
