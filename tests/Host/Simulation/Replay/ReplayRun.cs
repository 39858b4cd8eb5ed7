using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace NanoTiva.Tests.Host;

/// <summary>What <c>replay</c> said and wrote for a file.</summary>
internal sealed record ReplayRun(CliResult Cli, string Trace, string Summary, string Report)
{
    public const string Patient = "--sex male --age 40 --height 175 --weight 80";

    public JsonNode Json => JsonNode.Parse(Summary)!;

    public static ReplayRun Of(string text, string options = Patient, string? scenario = null) =>
        Of(Encoding.UTF8.GetBytes(text), options, scenario);

    /// <summary>The file's name says nothing of its kind.</summary>
    public static ReplayRun Of(byte[] content, string options = "", string? scenario = null)
    {
        using var folder = new ScratchFolder();
        string[] settings = scenario is null ? [] : ["--scenario", folder.Write("settings.toml", scenario)];
        CliResult cli = CliResult.Of(
            ["replay", folder.Write("recording", content), "--out", folder.Path, .. settings, .. Split(options)]);
        string Written(string name) => File.Exists(folder.PathOf(name)) ? folder.Text(name) : "";
        return new(cli, Written("trace.csv"), Written("summary.json"), Written("report.html"));
    }

    /// <summary>The trace and the case log of a simulated case.</summary>
    public static (string Trace, byte[] Log) Simulate(string scenario, string options = "")
    {
        using var folder = new ScratchFolder();
        string file = folder.Write("case.toml", scenario);
        CliResult.Of(["run", file, "--out", folder.Path, .. Split(options)]).AssertDone();
        return (folder.Text("trace.csv"), File.ReadAllBytes(folder.PathOf("case.log")));
    }

    public static string[] Cells(string trace, string column)
    {
        string[][] rows = [.. trace.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];
        int index = Array.IndexOf(rows[0], column);
        return [.. rows.Skip(1).Select(row => row[index])];
    }

    public static double?[] Numbers(string trace, string column) =>
    [
        .. Cells(trace, column)
            .Select(cell => cell.Length == 0 ? (double?)null : double.Parse(cell, CultureInfo.InvariantCulture)),
    ];

    public double?[] Column(string name)
    {
        Cli.AssertDone();
        return Numbers(Trace, name);
    }

    public double Metric(string key)
    {
        Cli.AssertDone();
        return (double)Json["metrics"]![key]!;
    }

    private static string[] Split(string options) => options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
