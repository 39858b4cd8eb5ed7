using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoTiva.Host.Input;

/// <summary>The decimal marks that a file is seen to use.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Numbers with a decimal point or comma, and any grouping. The system's locale plays no part.</summary>
internal static partial class NumberText
{
    /// <summary>Refuses "1,200" unless the file's marks settle it, and a lone "1.200" among decimal commas.</summary>
    /// <param name="amongNumbers">Whether its column has plain numbers too, and so follows the file's marks.</param>
    public static double Parse(string text, DecimalMarks marks = DecimalMarks.None, bool amongNumbers = false)
    {
        double value = TryParse(text) ?? throw new BadInputException($"{Place.Quote(text)} is not a number.");
        bool comma = Words.Plain(text).Contains(',');
        return !MayBeThousands(text) || comma == (marks == DecimalMarks.Comma) ? value
            : amongNumbers && marks is DecimalMarks.Point or DecimalMarks.Comma ? Math.Round(1000 * value)
            : throw new BadInputException(FormattableString.Invariant(
                $"'{text}' is ambiguous. Write {Math.Round(1000 * value)}, or {text}0 if it is a decimal."));
    }

    /// <summary>Takes the mark of "1,200" for a decimal one. Null if the text is no finite number.</summary>
    public static double? TryParse(string text) => Finite(text) ?? Finite(Ungrouped(text).Replace(',', '.'));

    public static bool MayBeThousands(string text) => text.Length >= 5 && OneGroup().IsMatch(Words.Plain(text));

    /// <summary>The mark that this text proves, if it is a number that can be read only one way.</summary>
    public static DecimalMarks MarkIn(string text) =>
        !text.AsSpan().ContainsAny('.', ',') || MayBeThousands(text) || TryParse(text) is null ? DecimalMarks.None
        : Ungrouped(text) is var bare && (bare.Contains(',') || (!bare.Contains('.') && text.Contains('.')))
            ? DecimalMarks.Comma
            : DecimalMarks.Point;

    private static double? Finite(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double x) && double.IsFinite(x)
            ? x
            : null;

    private static string Ungrouped(string text) => Words.Plain(text) is var plain && !MayBeThousands(plain)
        && Grouped().Match(plain) is { Success: true } match ? plain.Replace(match.Groups[1].Value, "") : plain;

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,' ’])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
