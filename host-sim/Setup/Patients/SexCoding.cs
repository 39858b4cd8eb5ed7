using System.Text.RegularExpressions;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>The numbers that stand for each sex in a table. Data sets differ, so they are never guessed.</summary>
internal sealed partial record SexCoding(double Female, double Male)
{
    public const string Option = "--sex-coding";
    public const string Example = "female=1,male=0";

    private const string SexWord = "(?<sex>f|m|female|male)", Code = "(?<code>[0-9])";

    /// <summary>Reads a coding such as <see cref="Example"/>.</summary>
    public static SexCoding Parse(string text)
    {
        string[][] pairs = [.. text.Split(',').Select(pair => pair.Split('=', StringSplitOptions.TrimEntries))];
        return (pairs is [[var first, var one], [var second, var other]] ? Of(first, one, second, other) : null)
            ?? throw new BadInputException(
                $"{Place.Quote(text)} must give each sex its own number, as {Example} does.");
    }

    /// <summary>The coding that a heading states, as "M1F2" and "Sex (0 = female, 1 = male)" do; or null.</summary>
    public static SexCoding? In(Heading heading) => Stated().Match(heading.Key) is { Success: true } found
        && found.Groups["sex"].Captures is [var first, var second]
        && found.Groups["code"].Captures is [var one, var other]
        ? Of(first.Value, one.Value, second.Value, other.Value)
        : null;

    /// <summary>A cell's sex, whether it is written as a word or as a number.</summary>
    public static Sex Read(string cell, SexCoding? coding) => NumberText.TryParse(cell) switch
    {
        null => Words.ChooseSex(cell),
        _ when coding is null => throw new BadInputException(
            $"sex {Place.Quote(cell)} is ambiguous, because data sets number the sexes differently. Say what the "
            + $"numbers mean, as in {Option} {Example}, or with sex_coding in a scenario."),
        double code when code == coding.Female => Sex.Female,
        double code when code == coding.Male => Sex.Male,
        _ => throw new BadInputException($"sex {Place.Quote(cell)} is not in the coding {coding}."),
    };

    public override string ToString() => FormattableString.Invariant($"female={Female},male={Male}");

    private static SexCoding? Of(string first, string one, string second, string other) =>
        (NumberText.TryParse(one), NumberText.TryParse(other)) is (double a, double b) && a != b
            ? (Words.ChooseSex(first), Words.ChooseSex(second)) switch
            {
                (Sex.Female, Sex.Male) => new(a, b),
                (Sex.Male, Sex.Female) => new(b, a),
                _ => null,
            }
            : null;

    [GeneratedRegex($"^(?:sex|gender)?(?:(?:{SexWord}{Code}){{2}}|(?:{Code}{SexWord}){{2}})$")]
    private static partial Regex Stated();
}
