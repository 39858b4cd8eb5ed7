using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace NanoTiva.Host.Commands;

/// <summary>The last minutes of BIS as bars in a terminal: green in the band, blue above it and red below.</summary>
internal static class TrendChart
{
    public const int Seconds = 600;

    private const int Columns = 60;
    private const string Bars = " ▁▂▃▄▅▆▇█";

    /// <param name="trend">A second apart, up to now. Null is no reading.</param>
    /// <param name="rows">5 or 10. The time axis takes one more.</param>
    public static IRenderable Draw(string name, double?[] trend, double target, int spanSeconds, int rows)
    {
        int secondsPerColumn = (spanSeconds + Columns - 1) / Columns, bisPerRow = 100 / rows;
        double?[] levels = [.. trend.Chunk(secondsPerColumn).Select(chunk => chunk.Average())];
        string Cell(double? level, int floor) => level is not double bis ? " "
            : $"[{(Math.Abs(bis - target) <= BisMetrics.BandHalfWidth ? "green" : bis < target ? "red" : "blue")}]"
                + $"{Bars[(int)Math.Round(Math.Clamp((bis - floor) / bisPerRow, 0, 1) * (Bars.Length - 1))]}[/]";

        IEnumerable<IRenderable> bars =
            from row in Enumerable.Range(1, rows)
            let floor = 100 - row * bisPerRow
            select new Markup(
                $"{floor,2}-{floor + bisPerRow,-3}│{string.Concat(levels.Select(level => Cell(level, floor)))}");
        string caption = $" {name}, {Display.Short(secondsPerColumn * Columns / 60.0)} min across ";
        return new Rows([.. bars, new Text($"      └──{caption.PadRight(Columns - 2, '─')}")]);
    }
}
