namespace NanoTiva.Host.Results;

/// <summary>The spread of a signal whose range is not known beforehand. It keeps every patient's samples.</summary>
internal sealed class SampledBand(int times) : IBand
{
    private readonly List<double>[] samples = [.. Enumerable.Range(0, times).Select(_ => new List<double>())];

    public void Add(int time, double value) => samples[time].Add(value);

    public double Percentile(int time, int percent) => samples[time].Order()
        .Skip((int)IBand.Rank(samples[time].Count, percent) - 1).FirstOrDefault(double.NaN);
}
