using System.Text;
using System.Text.Json;
using Fastenshtein;
using NanoTiva.Plans;

namespace NanoTiva.Host.Input;

/// <summary>Names as users type them: in any case, with or without hyphens, underscores and spaces.</summary>
internal static class Words
{
    /// <summary>The form in which names are compared: "Height (cm)" and "height_cm" are one name.</summary>
    public static string Fold(string name) =>
        string.Concat(Plain(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>With ASCII in place of full-width characters, typeset spaces and the minus sign.</summary>
    public static string Plain(string text) => Ascii.IsValid(text) ? text : string.Concat(text.Select(c => c switch
    {
        >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
        '\u2212' => '-',
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    }));

    /// <summary>How a choice is written in files and options, such as "eleveld-pas".</summary>
    public static string Of<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static T Choose<T>(string word)
        where T : struct, Enum
    {
        T[] choices = Enum.GetValues<T>();
        return choices[IndexIn([.. choices.Select(Of)], word)];
    }

    /// <summary>Finds a word in a list, or refuses it with the list and the nearest entry.</summary>
    public static int IndexIn(IReadOnlyList<string> choices, string word)
    {
        int index = choices.Select(Fold).ToList().IndexOf(Fold(word));
        return index >= 0 ? index : throw new BadInputException(
            $"{Place.Quote(word)} is not one of {string.Join(", ", choices)}.{Suggestion(word, choices)}");
    }

    public static Sex ChooseSex(string word) => Fold(word) switch
    {
        "female" or "f" or "woman" => Sex.Female,
        "male" or "m" or "man" => Sex.Male,
        "0" or "1" or "2" => throw new BadInputException(
            $"sex {Place.Quote(word)} is ambiguous: data sets number the sexes differently. Write female or male."),
        _ => throw new BadInputException($"sex must be female or male, not {Place.Quote(word)}."),
    };

    /// <summary>The name that was probably meant: one with a slip or two, or one whose unit was left off.</summary>
    public static string? Nearest(string word, IEnumerable<string> names)
    {
        string typed = Fold(word);
        int Slips(string name)
        {
            string folded = Fold(name);
            bool begun = Math.Min(typed.Length, folded.Length) >= 3
                && (folded.StartsWith(typed, StringComparison.Ordinal)
                    || typed.StartsWith(folded, StringComparison.Ordinal)
                    || typed.StartsWith(Fold(name.Split('_')[0]), StringComparison.Ordinal) && name.Count('_') == 1);
            int distance = Levenshtein.Distance(typed, folded);
            return begun || distance <= (folded.Length < 4 ? 1 : 2) ? distance : int.MaxValue;
        }

        return names.MinBy(Slips) is { } best && Slips(best) < int.MaxValue ? best : null;
    }

    /// <summary>A sentence to append to a message, or nothing.</summary>
    public static string Suggestion(string word, IEnumerable<string> names) =>
        Nearest(word, names) is { } nearest ? $" Did you mean '{nearest}'?" : "";
}
