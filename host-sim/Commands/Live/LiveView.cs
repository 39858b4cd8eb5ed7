using NanoTiva.Host.Input;
using Spectre.Console;
using Spectre.Console.Rendering;
using static System.FormattableString;
using Table = Spectre.Console.Table;

namespace NanoTiva.Host.Commands;

/// <summary>Draws a bench in 80 columns and 24 lines.</summary>
internal static class LiveView
{
    public const int NewsLines = 3;

    public static IRenderable Draw(BenchPicture picture, int durationSeconds, IEnumerable<string> news)
    {
        string time = picture.Seconds is int seconds
            ? $"{Display.Clock(seconds)} of {Display.Clock(durationSeconds)}"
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
            new Markup($"[dim]The emulated patient and devices[/]   {time}"),
            new Markup(Invariant($"[bold]true BIS {picture.Bis:0.0}[/]   [bold]measured BIS {picture.MeasuredText}[/]")
                + Invariant($"   target {picture.Target}   monitor {Flag(picture.Monitor, "streaming")}")),
            TrendChart.Draw(
                "true BIS", picture.Trend, picture.Target, Math.Min(durationSeconds, TrendChart.Seconds), rows: 5),
            pumps,
            new Text($"in force: {(picture.Faults is [] ? "nothing" : string.Join(", ", picture.Faults))}"),
            .. news.Select(line => new Text(line, new Style(Color.Yellow))),
            .. FaultKeys.Legend.Select(line => new Text(line, new Style(decoration: Decoration.Dim))),
        ]);
    }

    private static string Flag(string state, string good) => $"[{(state == good ? "green" : "red")}]{state}[/]";
}
