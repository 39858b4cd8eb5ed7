using System.Text.RegularExpressions;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A rate's unit, such as mL/h or µg/kg/min.</summary>
/// <param name="Micrograms">In the unit's amount. Null for millilitres, which need a concentration.</param>
internal sealed record RateUnit(double? Micrograms, bool PerKg, double Seconds)
{
    public static RateUnit MlPerHour { get; } = new(null, false, 3600);

    public static RateUnit Parse(string text) => new ColumnName(text).Unit ?? throw new BadInputException(
        $"{Place.Quote(text)} is not a unit of rate. Write one such as mL/h, mg/h, mg/kg/h or ug/kg/min.");
}

/// <summary>What a heading says, however it is spelt: "Propofol 20 mg/mL (mL/h)", "remi_ug_per_kg_per_min".</summary>
internal sealed partial class ColumnName
{
    private readonly string[] words;
    private readonly string phrase;

    public ColumnName(string heading)
    {
        words =
        [
            .. Word().Matches(heading.Replace('\u00B5', 'u').Replace('\u03BC', 'u').Replace('\u039C', 'u'))
                .Select(match => match.Value.ToLowerInvariant() is var word && word == "mcg" ? "ug" : word)
                .Where(word => word != "per"),
        ];
        phrase = string.Join(' ', words);
    }

    /// <summary>Whether it is a VitalDB pump track, whose name gives the strength and whose rate is in mL/h.</summary>
    public bool IsPumpTrack => PumpTrack().IsMatch(phrase);

    public RateUnit? Unit => Rate().Match(phrase) is { Success: true, Groups: var parts }
        ? new RateUnit(
            MicrogramsIn(parts["amount"].Value),
            parts["kg"].Success,
            parts["time"].Value[0] switch { 's' => 1, 'm' => 60, _ => 3600 })
        : IsPumpTrack ? RateUnit.MlPerHour : null;

    /// <summary>The syringe's strength, where the heading states it.</summary>
    public double? MicrogramsPerMl =>
        (IsPumpTrack ? PumpTrack() : Strength()).Match(phrase) is { Success: true, Groups: var parts }
            ? NumberText.Parse(parts["number"].Value) * MicrogramsIn(parts["amount"].Value)
            : null;

    /// <summary>The micrograms in the one unit of mass that the heading names, if it is a plain amount.</summary>
    public double? Amount => !Has("kg", "ml") && Unit is null
        && words.Where(word => word is "mg" or "ug").ToArray() is [var only] ? MicrogramsIn(only) : null;

    public bool Has(params string[] any) => words.Any(any.Contains);

    private static double? MicrogramsIn(string amount) => amount switch
    {
        "%" => 10_000,
        "mg" or "ppf" => 1000,
        "ug" or "rftn" => 1,
        "ng" => 0.001,
        _ => null,
    };

    // A capital after two small letters starts a word, as in "PropofolRate" but not "mL".
    [GeneratedRegex(@"[0-9]+(?:[.,][0-9]+)?|%|\p{L}(?:(?!(?<=\p{Ll}{2})\p{Lu})\p{L})*")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"\b(?<amount>ml|mg|ug|ng)(?<kg> kg(?: 1)?)? (?<time>s|sec|min|minute|h|hr|hour)(?: 1)?(?<kg> kg)?\b")]
    private static partial Regex Rate();

    [GeneratedRegex(@"(?<![0-9] )(?<= |^)(?<number>[0-9.,]+) (?:(?<amount>mg|ug) ml\b|(?<amount>%))")]
    private static partial Regex Strength();

    [GeneratedRegex("^(?:orchestra )?(?<amount>ppf|rftn) (?<number>[1-9]0) rate(?: ml hr?)?$")]
    private static partial Regex PumpTrack();
}
