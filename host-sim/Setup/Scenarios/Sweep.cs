using System.Text.Json;
using System.Text.RegularExpressions;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>One value of a setting that a study varies.</summary>
/// <param name="Key">A controller's key, or a program's name and its parameter, such as "mine.gain".</param>
/// <param name="Parameter">Its name if it is a program's own, and otherwise null.</param>
/// <param name="Text">The value as it was typed.</param>
/// <param name="Value">A double, a bool, a string, or an array of these.</param>
internal sealed record VariedSetting(string Key, string? Parameter, string Text, object Value)
{
    public override string ToString() => $"{Parameter ?? Key}={Text}";
}

/// <summary>Makes an arm of each controller for every combination of the varied settings that it uses.</summary>
internal static partial class Sweep
{
    public const string Option = "--vary";
    public const int MaxArms = 64;

    private static readonly Place Here = new(Option, 0);

    /// <param name="options">Each is KEY=A,B,…</param>
    public static NamedController[] Arms(
        IEnumerable<string> options, Scenario scenario, IReadOnlyList<NamedController> controllers)
    {
        VariedSetting[][] axes = [.. options.Select(text => Here.Check(() => Parse(text, controllers)))];
        if (axes.GroupBy(axis => axis[0].Key).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw Here.Refuse($"{twice.Key} is given twice. List all its values once, with commas.");
        }

        if (Array.Find(axes, axis => !controllers.Any(each => Uses(scenario, each, axis[0]))) is [var idle, ..])
        {
            throw Here.Refuse($"{idle.Key} has no effect on {string.Join(" or ", controllers.Select(c => c.Name))}.");
        }

        NamedController[] arms = [.. controllers.SelectMany(each => ArmsOf(scenario, each, axes)).Take(MaxArms + 1)];
        return axes is [] ? [.. controllers]
            : arms.Length <= MaxArms ? arms
            : throw Here.Refuse($"a study has at most {MaxArms} arms. Vary fewer values at once.");
    }

    private static IEnumerable<NamedController> ArmsOf(
        Scenario scenario, NamedController controller, VariedSetting[][] axes) => axes
        .Where(axis => Uses(scenario, controller, axis[0]))
        .Aggregate(
            (IEnumerable<VariedSetting[]>)[[]],
            (points, axis) => points.SelectMany(point => axis.Select(VariedSetting[] (value) => [.. point, value])))
        .Select(point => point is [] ? controller : controller.With(point, Choices(scenario, controller, point)));

    private static bool Uses(Scenario scenario, NamedController controller, VariedSetting setting) =>
        setting.Parameter is null
            ? KeyNamed(setting.Key)!.IsUsedBy(scenario.SettingsFor(controller, Demographics.Paper))
            : setting.Key == $"{controller.Name}.{setting.Parameter}";

    // The values are read as a file's would be, so they meet the same checks.
    private static ControllerChoices Choices(Scenario scenario, NamedController controller, VariedSetting[] point)
    {
        var root = new TomlSection(Here);
        foreach (VariedSetting setting in point.Where(setting => setting.Parameter is null))
        {
            ControllerKey key = KeyNamed(setting.Key)!;
            key.Tables.Aggregate(root, (table, name) => table.Open(name, 0)).Add(key.Name, 0, setting.Value);
        }

        ControllerChoices choices = ControllerKeys.Read(root, scenario.SettingsFor(controller, Demographics.Paper));

        // Stating a preference removes the tuning's floor, but must not remove one that the user has stated.
        double? floor = controller.Choices.RemifentanilFloorCe ?? scenario.Choices.RemifentanilFloorCe;
        return choices with { RemifentanilFloorCe = choices.RemifentanilFloorCe ?? floor };
    }

    private static ControllerKey? KeyNamed(string path) =>
        ControllerKeys.All.FirstOrDefault(key => Words.Fold(key.Path) == Words.Fold(path));

    private static VariedSetting[] Parse(string text, IReadOnlyList<NamedController> controllers)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [[_, ..] typed, var list])
        {
            throw new BadInputException($"{Place.Quote(text)} is not KEY=A,B. Write, for example: mpc.period_s=2,5");
        }

        string? declared = KeyNamed(typed)?.Path;
        string? parameter = declared is null ? ParameterIn(typed, controllers) : null;
        VariedSetting[] values =
        [
            .. CommaOutsideBrackets().Split(list).Select(value => value.Trim())
                .Select(value => new VariedSetting(declared ?? typed, parameter, value, ValueOf(value))),
        ];
        return values.GroupBy(value => value.Value is double ? value.Value : Words.Plain(value.Text).ToUpperInvariant())
            .FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new BadInputException($"{twice.First()} is given twice. Commas part the values, so write 0.5.")
            : values;
    }

    private static string ParameterIn(string key, IReadOnlyList<NamedController> controllers)
    {
        int dot = key.LastIndexOf('.');
        if (dot > 0 && dot < key.Length - 1 && controllers.Any(c => c.Program is not null && c.Name == key[..dot]))
        {
            return key[(dot + 1)..];
        }

        string[] paths = [.. ControllerKeys.All.Select(each => each.Path)];
        throw new BadInputException(
            ScenarioKeys.All.OfType<CaseKey>().Any(each => Words.Fold(each.Path) == Words.Fold(key))
                ? $"{key} describes the case, which all arms share. Only a controller's settings can be varied."
                : $"{Place.Quote(key)} is no controller's setting."
                    + (ControllerKeys.All.FirstOrDefault(each => Words.Fold(each.Name) == Words.Fold(key)) is { } meant
                        ? $" Did you mean '{meant.Path}'?"
                        : Words.Suggestion(key, paths))
                    + $" The settings are {string.Join(", ", paths)}, and NAME.PARAMETER for a program called NAME.");
    }

    private static object ValueOf(string text) => text switch
    {
        "" => throw new BadInputException("a value is empty. Write KEY=A,B with no comma at the end."),
        ['0', >= '0' and <= '9', ..] =>
            throw new BadInputException($"{Place.Quote(text)} is not a number. Write decimals with a point."),
        ['[', ..] => ListOf(text),
        _ when bool.TryParse(text, out bool flag) => flag,
        _ => NumberText.TryParse(text) ?? (object)text.Trim('"', '\''),
    };

    private static object ListOf(string text)
    {
        static object Item(JsonElement item) => item.ValueKind == JsonValueKind.Array
            ? item.EnumerateArray().Select(Item).ToArray()
            : item.GetDouble() is var number && double.IsFinite(number) ? number : throw new FormatException();

        try
        {
            using var list = JsonDocument.Parse(text);
            return Item(list.RootElement);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or FormatException)
        {
            throw new BadInputException($"{Place.Quote(text)} is not a list of numbers, such as [1,0.5].", e);
        }
    }

    // A comma after which every bracket that closes has also been opened.
    [GeneratedRegex(@",(?=(?:[^\[\]]|(?<open>\[)|(?<-open>\]))*$(?(open)(?!)))")]
    private static partial Regex CommaOutsideBrackets();
}
