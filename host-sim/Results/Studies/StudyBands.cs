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
        MeasuredBis = PercentileBand.ForBis(sampledRows.Length);
        Added = PercentileBand.ForBisChange(sampledRows.Length);
        PropofolRate = PercentileBand.ForDrug(sampledRows.Length);
        RemifentanilRate = PercentileBand.ForDrug(sampledRows.Length);
    }

    public IReadOnlyList<(int Seconds, double Bis)> Target { get; private set; } = [];

    public IReadOnlyList<Episode> Events { get; private set; } = [];

    public PercentileBand TrueBis { get; }

    public PercentileBand MeasuredBis { get; }

    /// <summary>The stimulation and the disturbance together.</summary>
    public PercentileBand Added { get; }

    public bool IsStimulated { get; private set; }

    public bool IsDisturbed { get; private set; }

    /// <summary>Rates are in clinical units, and are means up to the next sample, so that no bolus is missed.</summary>
    public PercentileBand PropofolRate { get; }

    public PercentileBand RemifentanilRate { get; }

    /// <summary>A plant's further numbers, by name.</summary>
    public SortedDictionary<string, SampledBand> Signals { get; } = new(StringComparer.Ordinal);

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
            double? reading = null;
            for (int i = from; i < to; i++)
            {
                reading ??= rows[i].BisMeasured;
                propofol += rows[i].Propofol.Rate;
                remifentanil += rows[i].Remifentanil.Rate;
            }

            double kg = result.Settings.Patient.WeightKg;
            PropofolRate.Add(time, DrugView.Propofol.Clinical(propofol / (to - from), kg));
            RemifentanilRate.Add(time, DrugView.Remifentanil.Clinical(remifentanil / (to - from), kg));
            TraceRow row = rows[from];
            TrueBis.Add(time, row.BisTrue);
            MeasuredBis.Add(time, reading);
            Added.Add(time, row.Stimulation + row.Disturbance);
            IsStimulated |= row.Stimulation is not (null or 0);
            IsDisturbed |= row.Disturbance is not (null or 0);
            foreach ((string name, double value) in row.Signals?.AsEnumerable() ?? [])
            {
                (Signals.GetValueOrDefault(name) ?? (Signals[name] = new(sampledRows.Length))).Add(time, value);
            }
        }
    }

    public List<(double Seconds, double Value)> Curve(IBand band, int percent) =>
        [.. Target.Select((target, time) => ((double)target.Seconds, band.Percentile(time, percent)))];
}
