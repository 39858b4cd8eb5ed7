using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.ClosedLoop;

/// <summary>Whole cases, through the firmware and the wires.</summary>
internal static class Cases
{
    public static IReadOnlyList<TraceRow> Run(Scenario scenario) =>
        VirtualBench.Run(scenario, scenario.SubjectFor(), scenario.Controller).Rows;

    public static IReadOnlyList<TraceRow> Run(string toml) => Run(ScenarioFile.Parse(toml, "test"));

    public static IEnumerable<TraceRow> Between(this IReadOnlyList<TraceRow> rows, int fromSeconds, int toSeconds) =>
        rows.Take(fromSeconds..toSeconds);

    public static double Bis(this TraceRow row) => row.BisTrue!.Value;
}
