using Spectre.Console;
using Spectre.Console.Rendering;
using static System.FormattableString;

namespace NanoTiva.Host.Commands;

/// <summary>Draws a bench in 80 columns and 24 lines.</summary>
internal static class LiveView
{
    public const int NewsLines = 3;

    private const int Columns = 60, ChartRows = 5, BisPerRow = 100 / ChartRows;
    private const string Bars = " ▁▂▃▄▅▆▇█";

    public static IRenderable Draw(BenchPicture picture, int durationSeconds, IEnumerable<string> news)
    {
        string time = picture.Seconds is int seconds
            ? $"{Clock(seconds)} of {Clock(durationSeconds)}"
            : "waiting for a pump to be started";
        var pumps = new Table().Border(TableBorder.None);
        foreach (string heading in (string[])["pump", "link", "state", "mL/h", "given", "syringe"])
        {
            pumps.AddColumn($"[bold]{heading}[/]", column => column.PadRight(2));
        }

        foreach (PumpPicture pump in picture.Pumps)
        {
            pumps.AddRow(
                pump.Drug,
                Flag(pump.Link, "talking"),
                pump.Motion,
                Invariant($"{pump.MlPerHour,6:0.0}"),
                Invariant($"{pump.Given,6:0.0} {pump.Unit}"),
                Invariant($"{pump.LeftMl:0.0} mL"));
        }

        return new Rows(
        [
            new Markup(Invariant($"[bold]BIS {picture.Bis:0.0}[/]   target {picture.Target}   ")
                + $"monitor {Flag(picture.Monitor, "streaming")}   {time}"),
            .. Chart(picture.Trend, Math.Min(durationSeconds + 1, BenchPicture.TrendSeconds)),
            pumps,
            new Text($"in force: {(picture.Faults is [] ? "nothing" : string.Join(", ", picture.Faults))}"),
            .. news.Select(line => new Text(line, new Style(Color.Yellow))),
            .. FaultKeys.Legend.Select(line => new Text(line, new Style(decoration: Decoration.Dim))),
        ]);
    }

    private static string Clock(int seconds) => $"{seconds / 60}:{seconds % 60:00}";

    private static string Flag(string state, string good) => $"[{(state == good ? "green" : "red")}]{state}[/]";

    private static IEnumerable<IRenderable> Chart(double[] trend, int spanSeconds)
    {
        int secondsPerColumn = (spanSeconds + Columns - 1) / Columns;
        double[] levels = [.. trend.Chunk(secondsPerColumn).Select(chunk => chunk.Average())];
        for (int floor = 100 - BisPerRow; floor >= 0; floor -= BisPerRow)
        {
            IEnumerable<string> cells = levels.Select(bis =>
                $"[{(bis is >= 40 and <= 60 ? "green" : bis < 40 ? "red" : "blue")}]"
                + $"{Bars[(int)Math.Round(Math.Clamp((bis - floor) / BisPerRow, 0, 1) * (Bars.Length - 1))]}[/]");
            yield return new Markup($"{floor,2}-{floor + BisPerRow,-3}│{string.Concat(cells)}");
        }

        yield return new Text($"      └{new string('─', Columns)} {secondsPerColumn} s each");
    }
}
