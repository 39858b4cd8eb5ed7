namespace NanoTiva.Host.Simulation;

/// <summary>Reads the further numbers that a plant has answered out of a trace.</summary>
internal static class PlantSignals
{
    /// <summary>In the order in which they first came.</summary>
    public static string[] SignalNames(this IReadOnlyList<TraceRow> rows) =>
        [.. rows.SelectMany(row => row.Signals?.Keys ?? []).Distinct()];

    public static double? Signal(this TraceRow row, string name) =>
        row.Signals is { } signals && signals.TryGetValue(name, out double value) ? value : null;
}
