using System.Text.RegularExpressions;

namespace NanoTiva.Host.Input;

/// <summary>What a column's name says, however it is spelt: "Propofol 20 mg/mL (mL/h)", "remi_ug_per_kg_min".</summary>
internal sealed partial class Heading
{
    private readonly string[] words;

    /// <param name="below">The column's cell in a row of units.</param>
    public Heading(string name, string below = "")
    {
        (Name, Key) = (name, Words.Fold(name));
        (words, Strength) = Split(name);
        (string[] unitWords, Match strengthBelow) = Split(below);
        Strength = Strength.Success ? Strength : strengthBelow;

        // The unit is the longest run of units' words, and the last such run.
        (int from, int length) = Enumerable.Range(0, words.Length + 1).Reverse()
            .Select(at => (at, length: words.Skip(at).TakeWhile(Unit.IsPart).Count())).MaxBy(run => run.length);
        Stem = Words.Fold(string.Concat([.. words[..from], .. words[(from + length)..]]));
        Unit = length > 0 ? Unit.Of(words[from..(from + length)]) : null;
        if (unitWords is not [] && !words.AsSpan().EndsWith(unitWords))
        {
            Unit stated = Unit.Parse(below);
            Conflict = Unit is null || stated.In(Unit) == 1 ? null : $"the heading says {Unit}, and its unit {stated}.";
            (Unit, words) = (stated, [.. words, .. unitWords]);
        }
    }

    public string Name { get; init; }

    /// <summary>The whole name, by <see cref="Words.Fold"/>.</summary>
    public string Key { get; }

    /// <summary>The same without its unit.</summary>
    public string Stem { get; }

    public Unit? Unit { get; }

    /// <summary>How the row of units contradicts the name, if it does.</summary>
    public string? Conflict { get; }

    /// <summary>A syringe's strength, where the name states one. A solution of 1 % has 10 mg/mL.</summary>
    public double? MicrogramsPerMl => Strength.Success
        ? NumberText.Parse(Strength.Groups[1].Value)
            * Strength.Groups[2].Value[0] switch { '%' => 1e4, 'm' => 1e3, _ => 1 }
        : null;

    private Match Strength { get; }

    /// <summary>Whether it states a unit of this kind.</summary>
    public bool IsIn(Unit? kind) => Unit is not null && Unit.Kind == kind?.Kind;

    public bool Has(params string[] any) => words.Any(any.Contains);

    private static (string[] Words, Match Strength) Split(string text)
    {
        string plain = Words.Plain(text).Replace('\u00B5', 'u').Replace('\u03BC', 'u').Replace('\u039C', 'u');
        plain = Exponent().Replace(Reciprocal().Replace(plain, "per "), "");
        string phrase = string.Join(' ', Word().Matches(plain).Select(word => word.Value)).ToLowerInvariant()
            .Replace(" in ", " ");
        string[] others = Solution().Replace(phrase, "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return (others, Solution().Match(phrase));
    }

    // A capital after two small letters starts a word, as in "PropofolRate" but not "mL".
    [GeneratedRegex(@"[0-9]+(?:[.,][0-9]+)?|%|\p{L}(?:(?!(?<=\p{Ll}{2})\p{Lu})\p{L})*")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<=^|[ (\[])1 ?/")]
    private static partial Regex Reciprocal();

    [GeneratedRegex(@"(?<=kg|h|hr|min|s|ml)\^?[-⁻_ ][1¹](?![0-9.,]| ?%)", RegexOptions.IgnoreCase)]
    private static partial Regex Exponent();

    [GeneratedRegex(@"(?<![0-9] )(?<= |^)([0-9.,]+) ((?:mg|ug|mcg)(?: per)? ml\b|%)")]
    private static partial Regex Solution();
}
