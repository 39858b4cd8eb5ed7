namespace NanoTiva.Host.Results;

/// <summary>Evens out a rate that changes faster than a plot can show, without changing its dose.</summary>
internal static class BlockMeans
{
    private const int MostBlocks = 120;

    /// <summary>For each second, the mean of its block. A second without a value keeps none.</summary>
    public static double?[] Of(double?[] eachSecond) =>
    [
        .. eachSecond.Chunk(60 * Minutes(eachSecond.Length))
            .Select(block => (block, Mean: block.Average()))
            .SelectMany(each => each.block.Select(value => value is null ? null : each.Mean)),
    ];

    public static string Name(int seconds) => $"mean over {Minutes(seconds)} min";

    private static int Minutes(int seconds) => Math.Max(1, (int)Math.Ceiling(seconds / 60 / (double)MostBlocks));
}
