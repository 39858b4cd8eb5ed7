namespace NanoTiva.Host.Results;

/// <summary>The spread of one signal over patients at each of some times.</summary>
internal interface IBand
{
    /// <summary>The nearest rank, from 1, among this many values.</summary>
    static long Rank(long count, int percent) => Math.Max(1, (count * percent + 99) / 100);

    /// <summary>By nearest rank; NaN if no patient had a value at that time.</summary>
    double Percentile(int time, int percent);
}
