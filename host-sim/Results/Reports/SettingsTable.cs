using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Results;

/// <summary>Shows <see cref="ScenarioSettings"/> in a report.</summary>
internal static class SettingsTable
{
    private const int MaxListedTables = 100;

    /// <summary>What holds for every controller comes first, and then what differs between them.</summary>
    /// <param name="others">What was in force and is no scenario key, such as a program. Null is none.</param>
    public static void Settings(
        this HtmlPage page,
        IReadOnlyList<(string Controller, JsonObject Settings)> all,
        IEnumerable<(string Name, string? Value)> others)
    {
        List<Setting>[] columns = [.. all.Select(each => Flatten(each.Settings, "").ToList())];
        var rows = columns[0].Select((setting, i) => (setting, Values: columns.Select(c => c[i].Value).ToArray()))
            .Where(row => row.Values.Any(value => value is not null))
            .ToLookup(row => row.Values.Distinct().Count() == 1);
        page.Part("Settings");
        page.SmallPrint("By their keys in a scenario file. A key that played no part is left out.");
        page.Table(
            ["Key", "Value"],
            [
                .. others.Where(other => other.Value is not null).Select(o => new ReportRow([o.Name, o.Value!])),
                .. rows[true].Select(row => new ReportRow([row.setting.Key, row.Values[0]!], row.setting.Table)),
            ],
            numeric: false);
        if (rows[false].Any())
        {
            page.Heading("Settings of each controller");
            page.Table(
                ["Key", .. all.Select(each => each.Controller)],
                rows[false].Select(row => new ReportRow(
                    [row.setting.Key, .. row.Values.Select(value => value ?? "not used")], row.setting.Table)));
        }
    }

    private static IEnumerable<Setting> Flatten(JsonObject table, string path) => table.SelectMany(entry => entry switch
    {
        (var key, JsonObject inner) => Flatten(inner, $"{path}.{key}".TrimStart('.')),
        (var key, JsonArray list) when list.All(item => item is JsonObject) =>
            list.Take(MaxListedTables).Select(item => Listed($"{path}.{key}".TrimStart('.'), item!.AsObject())),
        var (key, value) =>
            [new(path is "" ? null : $"[{path}]", key, value is null ? null : Show(value) + Unit(key))],
    });

    // The other keys end in their units.
    private static string Unit(string key) =>
        TrueParameter.All.FirstOrDefault(parameter => parameter.Name == key)?.Unit is [_, ..] unit ? $" {unit}" : "";

    private static Setting Listed(string path, JsonObject keys) => new(
        $"[[{path}]]",
        keys["kind"] is { } kind ? Show(kind) : path,
        string.Join(", ", keys.Where(key => key is { Key: not "kind", Value: not null })
            .Select(key => $"{key.Key} = {Show(key.Value)}")));

    private static string Show(JsonNode? value) => value?.GetValueKind() switch
    {
        JsonValueKind.Array => string.Join(", ", value.AsArray().Select(Show)),
        JsonValueKind.Number => value.Deserialize<double>() is var number && double.IsInteger(number)
            ? value.ToString()
            : number.ToString("G6", CultureInfo.InvariantCulture),
        _ => $"{value}",
    };

    private sealed record Setting(string? Table, string Key, string? Value);
}
