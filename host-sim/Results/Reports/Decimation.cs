using OxyPlot;

namespace NanoTiva.Host.Results;

internal static class Decimation
{
    /// <summary>About one for every two pixels of a chart's width.</summary>
    private const int Buckets = 400;

    /// <summary>
    /// Thins a line to the first, lowest, highest and last point of each bucket, so that no peak is lost and steps stay
    /// upright. A gap (NaN) is kept where it fills a bucket.
    /// </summary>
    public static List<DataPoint> KeepExtremes(IEnumerable<DataPoint> line)
    {
        List<DataPoint> points = [.. line];
        int size = (points.Count + Buckets - 1) / Buckets;
        IEnumerable<DataPoint> thinned = size <= 4 ? points : points.Chunk(size).SelectMany(Extremes);

        // Inside a level stretch or a gap, a point adds nothing.
        List<DataPoint> kept = [];
        foreach (DataPoint point in thinned)
        {
            if (kept is [.., var before, var last] && before.Y.Equals(last.Y) && last.Y.Equals(point.Y))
            {
                kept.RemoveAt(kept.Count - 1);
            }

            kept.Add(point);
        }

        return kept;
    }

    private static IEnumerable<DataPoint> Extremes(DataPoint[] bucket)
    {
        DataPoint[] valid = [.. bucket.Where(point => !double.IsNaN(point.Y))];
        return valid.Length == 0
            ? bucket[..1]
            : new[] { valid[0], valid.MinBy(point => point.Y), valid.MaxBy(point => point.Y), valid[^1] }
                .DistinctBy(point => point.X)
                .OrderBy(point => point.X);
    }
}
