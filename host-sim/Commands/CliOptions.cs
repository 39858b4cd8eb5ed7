using System.CommandLine;
using System.Globalization;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Commands;

/// <summary>Options that read values as files do, and refuse a wrong one by name. Absent ones give null.</summary>
internal static class CliOptions
{
    public static Option<T> Parsed<T>(string name, string valueName, string description, Func<string, T> parse) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                try
                {
                    return parse(result.Tokens[0].Value);
                }
                catch (BadInputException e)
                {
                    result.AddError($"{name}: {e.Message}");
                    return default;
                }
            },
        };

    public static Option<string?> Text(string name, string valueName, string description) =>
        Parsed<string?>(name, valueName, description, text =>
            string.IsNullOrWhiteSpace(text) ? throw new BadInputException("the value is empty.") : text);

    public static Option<double?> Number(string name, string valueName, string description) =>
        Parsed<double?>(name, valueName, description, text => NumberText.Parse(text));

    public static Option<double?> Number(string name, string valueName, string description, double min, double max) =>
        Parsed<double?>(name, valueName, description, text => Within(text, min, max));

    public static Option<int?> Integer(string name, string valueName, string description, int min, int max) =>
        Parsed<int?>(name, valueName, description, text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= min && value <= max
                ? value
                : throw new BadInputException($"must be a whole number from {min} to {max}, not {Place.Quote(text)}."));

    /// <summary>The folder for a command's outputs. It is never null.</summary>
    public static Option<string> OutFolder(string usual)
    {
        Option<string> option = Text("--out", "DIR", "The folder to write in")!;
        option.DefaultValueFactory = _ => usual;
        return option;
    }

    private static double Within(string text, double min, double max)
    {
        double value = NumberText.Parse(text);
        BadInputException.ThrowIfOutside(value, min, max, "the value");
        return value;
    }
}
