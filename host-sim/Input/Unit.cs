namespace NanoTiva.Host.Input;

/// <summary>A unit of measure, however it is spelt.</summary>
/// <param name="Kind">The unit in base units: "ug/kg/s" for mg/kg/h. Units of one kind can be converted.</param>
/// <param name="Scale">How many of <paramref name="Kind"/> it is.</param>
/// <param name="Text">How a message writes it.</param>
internal sealed record Unit(string Kind, double Scale, string Text)
{
    // A body's mass is a kind of its own, so that mg/kg does not cancel.
    private static readonly Dictionary<string, Unit> Parts = new (string Kind, double Scale, string Spellings)[]
    {
        ("s", 0.001, "ms msec milliseconds"), ("s", 1, "s sec secs second seconds"),
        ("s", 60, "min mins minute minutes"), ("s", 3600, "h hr hrs hour hours"), ("s", 86_400, "d day days"),
        ("s", 31_557_600, "y yr yrs year years"), ("ug", 0.001, "ng"), ("ug", 1, "ug mcg"), ("ug", 1000, "mg"),
        ("ml", 1, "ml cc"), ("ml", 1000, "l"), ("kg", 1, "kg"), ("kg", 0.453_592_37, "lb lbs"), ("cm", 1, "cm"),
        ("cm", 100, "m"), ("cm", 2.54, "in inch inches"), ("%", 1, "%"), ("1", 1, "per"),
    }.SelectMany(part => part.Spellings.Split(' ').Select(word => new Unit(part.Kind, part.Scale, word)))
        .ToDictionary(unit => unit.Text);

    /// <summary>Whether a dose can be in it.</summary>
    public bool IsAmount => Kind is "ug" or "ml" or "ug/kg" or "ml/kg";

    /// <summary>Whether an infusion can be in it.</summary>
    public bool IsRate => Kind is "ug/s" or "ml/s" or "ug/kg/s" or "ml/kg/s";

    /// <summary>Whether a dose in it needs the syringe's strength.</summary>
    public bool IsVolume => Kind.StartsWith("ml", StringComparison.Ordinal);

    public static bool IsPart(string word) => Parts.ContainsKey(word);

    /// <summary>Text that is no known unit is a kind of its own, which agrees only with itself.</summary>
    public static Unit Parse(string text) => new Heading(text) is { Stem: "", Unit: { } unit }
        ? unit with { Text = text }
        : new Unit($"?{Words.Fold(text)}", 1, text);

    /// <summary>The first of these words, divided by all the others.</summary>
    public static Unit Of(string[] words)
    {
        Unit[] divisors =
            [.. words[1..].Where(w => w != "per").Select(w => Parts[w]).OrderBy(u => u.Kind, StringComparer.Ordinal)];
        return divisors.Aggregate(
            Parts[words[0]], (a, b) => new($"{a.Kind}/{b.Kind}", a.Scale / b.Scale, $"{a.Text}/{b.Text}"));
    }

    /// <summary>How many of the other unit this one is. Null if they are of different kinds.</summary>
    public double? In(Unit other) =>
        Kind != other.Kind ? null : Math.Abs(Scale / other.Scale - 1) < 1e-9 ? 1 : Scale / other.Scale;

    public override string ToString() => Text;
}
