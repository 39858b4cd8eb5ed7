using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace NanoTiva.Host.Results;

/// <summary>What the summaries of cases and of studies have in common.</summary>
internal static class SummaryJson
{
    public const string FileName = "summary.json";

    private static readonly JsonSerializerOptions Format = new() { WriteIndented = true, NewLine = "\n" };

    public static OutputFile File(JsonObject summary) =>
        OutputFile.Text(FileName, summary.ToJsonString(Format) + "\n") with { Summary = summary };

    /// <summary>Nine significant digits, as in the CSV files; null for a missing value.</summary>
    public static JsonValue? Number(double? value) => value is { } known && double.IsFinite(known)
        ? JsonValue.Create(
            double.Parse(known.ToString(CsvTable.Digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
        : null;

    public static JsonObject Object<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), value(item))));

    public static JsonObject Object(IEnumerable<Measure> measures) =>
        Object(measures, measure => measure.Metric.Key, measure => Number(measure.Value));
}
