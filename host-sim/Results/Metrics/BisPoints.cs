using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

internal enum BisSource
{
    /// <summary>What the monitor sent, with its noise and delay.</summary>
    Measured,

    /// <summary>The simulated patient's own.</summary>
    True,
}

/// <summary>One valid BIS value.</summary>
/// <param name="LastsSeconds">The spacing of the trace's rows at this sample.</param>
internal readonly record struct BisPoint(int TimeSeconds, int LastsSeconds, double Bis, double Target)
{
    public double Error => Bis - Target;
}

internal static class BisPoints
{
    public static ReadOnlySpan<BisPoint> Of(IReadOnlyList<TraceRow> rows, BisSource source)
    {
        var samples = new BisPoint[rows.Count];
        int count = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            TraceRow row = rows[i];
            if ((source == BisSource.True ? row.BisTrue : row.BisMeasured) is { } bis)
            {
                int lasts = rows.SecondsFrom(Math.Max(0, Math.Min(i, rows.Count - 2)));
                samples[count++] = new(row.TimeSeconds, lasts, bis, row.Target);
            }
        }

        return samples.AsSpan(0, count);
    }

    /// <summary>The time to the next row. The last row ends the case, so nothing is delivered in it.</summary>
    public static int SecondsFrom(this IReadOnlyList<TraceRow> rows, int index) =>
        index + 1 < rows.Count ? rows[index + 1].TimeSeconds - rows[index].TimeSeconds : 0;

    /// <summary>The samples with <paramref name="fromSeconds"/> ≤ t &lt; <paramref name="toSeconds"/>.</summary>
    public static ReadOnlySpan<BisPoint> Between(
        this ReadOnlySpan<BisPoint> samples, double fromSeconds, double toSeconds = double.PositiveInfinity)
    {
        int start = 0;
        while (start < samples.Length && samples[start].TimeSeconds < fromSeconds)
        {
            start++;
        }

        int end = start;
        while (end < samples.Length && samples[end].TimeSeconds < toSeconds)
        {
            end++;
        }

        return samples[start..end];
    }
}
