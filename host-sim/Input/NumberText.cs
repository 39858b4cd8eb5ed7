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

/// <summary>Numbers with a decimal point or comma. The system's locale plays no part.</summary>
internal static partial class NumberText
{
    /// <summary>Refuses "1,200" unless the file's marks settle it, and "1.200" among decimal commas.</summary>
    public static double Parse(string text, DecimalMarks marks = DecimalMarks.None)
    {
        if (!TryParse(text, out double value))
        {
            throw new BadInputException(
                $"{Place.Quote(text)} is not a number. Write digits only, with no unit or thousands separator.");
        }

        bool comma = text.Contains(',');
        if (comma != (marks == DecimalMarks.Comma) && MayBeThousands().IsMatch(text))
        {
            string whole = text.Replace(",", "").Replace(".", "");
            throw new BadInputException($"'{text}' is ambiguous. Write {whole}, or {text}0 if it is a decimal.");
        }

        return value;
    }

    /// <summary>The mark that this text proves, if it is a number that can be read only one way.</summary>
    public static DecimalMarks MarkIn(string text) =>
        !text.AsSpan().ContainsAny('.', ',') || !TryParse(text, out _) || MayBeThousands().IsMatch(text)
            ? DecimalMarks.None
            : text.Contains(',') ? DecimalMarks.Comma : DecimalMarks.Point;

    private static bool TryParse(string text, out double value) => double.TryParse(
        text.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value)
        && double.IsFinite(value);

    [GeneratedRegex(@"^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex MayBeThousands();
}
