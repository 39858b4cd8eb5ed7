using System.Globalization;

namespace NanoTiva.Host.Input;

/// <summary>
/// One table of a TOML file. Each reader gives null for an absent key and refuses a wrong value with its line. The
/// keys that were asked for are the known ones, so <see cref="RefuseUnknownKeys"/> needs no second list.
/// </summary>
internal sealed class TomlSection(Place place)
{
    // Far above any real key's full name. It also bounds the nesting, over which this class recurses.
    private const int MaxNameLength = 200;

    private readonly OrderedDictionary<string, Entry> entries = [];
    private readonly List<string> asked = [];

    public Place Place => place;

    private IEnumerable<TomlSection> Children => entries.Values.SelectMany(entry => entry.Value switch
    {
        TomlSection section => [section],
        List<TomlSection> list => list,
        _ => [],
    });

    public void Add(string key, int line, object value)
    {
        if (place.Field.Length + key.Length > MaxNameLength)
        {
            throw new Place(place.File, line).Refuse($"this key's full name is over {MaxNameLength} characters long.");
        }

        if (!entries.TryAdd(Words.Fold(key), new Entry(key, At(key, line), value)))
        {
            throw At(key, line).Refuse($"it is already given on line {PlaceOf(key).Line}. Remove one of the two.");
        }
    }

    /// <summary>The table of this name, made if it is new.</summary>
    public TomlSection Open(string key, int line) => GetOrAdd(key, line, new TomlSection(At(key, line)));

    /// <summary>A new last table in the list of this name.</summary>
    public TomlSection Append(string key, int line)
    {
        var section = new TomlSection(At(key, line));
        GetOrAdd(key, line, new List<TomlSection>()).Add(section);
        return section;
    }

    public Place PlaceOf(string key) => entries.GetValueOrDefault(Words.Fold(key))?.Place ?? At(key, place.Line);

    /// <summary>An absent table reads as an empty one.</summary>
    public TomlSection Section(string key) => Ask(key) is null or TomlSection
        ? Open(key, 0)
        : throw PlaceOf(key).Refuse($"this is a table. Write [{At(key, 0).Field}] with its keys below it.");

    public IReadOnlyList<TomlSection> Sections(string key) => Ask(key) switch
    {
        null or object[] { Length: 0 } => [],
        List<TomlSection> list => list,
        _ => throw PlaceOf(key).Refuse(
            $"this is a list of tables. Start each with [[{At(key, 0).Field}]], in double brackets."),
    };

    public double? Number(string key) => Ask(key) switch
    {
        null => null,
        double number when double.IsFinite(number) => number,
        _ => throw PlaceOf(key).Refuse("must be a finite number, with no quotes or unit."),
    };

    public double? Number(string key, double min, double max, string unit = "") =>
        Number(key) is double number ? PlaceOf(key).Within(number, min, max, unit) : null;

    /// <summary>Gives infinity for "off" and for false.</summary>
    public double? NumberOrOff(string key) => Ask(key) switch
    {
        false => double.PositiveInfinity,
        string word when Words.Fold(word) == "off" => double.PositiveInfinity,
        null or double => Number(key),
        _ => throw PlaceOf(key).Refuse("must be a number with no quotes, or \"off\"."),
    };

    public int? Integer(string key, int min = 0, int max = int.MaxValue) => Number(key, min, max) switch
    {
        null => null,
        double number when double.IsInteger(number) => (int)number,
        _ => throw PlaceOf(key).Refuse("must be a whole number."),
    };

    public double[]? Numbers(string key, int count) => Ask(key) switch
    {
        null => null,
        object[] items when items.Length == count && items.All(item => item is double) => [.. items.Cast<double>()],
        _ => throw PlaceOf(key).Refuse($"must be {count} numbers in square brackets, with decimal points."),
    };

    /// <summary>A square matrix, written as a list of its rows.</summary>
    public double[][]? Matrix(string key, int size) => Ask(key) switch
    {
        null => null,
        object[] rows when rows.Length == size
            && rows.All(row => row is object[] items && items.Length == size && items.All(item => item is double)) =>
            [.. rows.Select(row => ((object[])row).Cast<double>().ToArray())],
        _ => throw PlaceOf(key).Refuse($"must be {size} rows of {size} numbers, such as [[1, 0], [0, 1]]."),
    };

    public bool? Flag(string key) => Ask(key) switch
    {
        null => null,
        bool flag => flag,
        _ => throw PlaceOf(key).Refuse("must be true or false, with no quotes."),
    };

    public string? Text(string key) => Ask(key) switch
    {
        null => null,
        string text => text,
        double number => number.ToString(CultureInfo.InvariantCulture),
        _ => throw PlaceOf(key).Refuse("must be text in quotes."),
    };

    public T? Word<T>(string key, Func<string, T> parse)
        where T : struct => Text(key) is { } word ? PlaceOf(key).Check(() => parse(word)) : null;

    public T? Choice<T>(string key)
        where T : struct, Enum => Word(key, Words.Choose<T>);

    /// <summary>The refusal for a required key that is absent, or perhaps misspelt.</summary>
    public BadInputException Missing(string key) =>
        Unknown().FirstOrDefault(entry => Words.Nearest(entry.Key, [key]) is not null) is { } misspelt
            ? misspelt.Place.Refuse($"unknown key. Did you mean '{key}'?")
            : place.Refuse($"'{key}' is missing. Add it.");

    /// <summary>Call it on the root, once everything has been read.</summary>
    public void RefuseUnknownKeys()
    {
        List<TomlSection> all = [.. WithDescendants()];
        foreach (TomlSection section in all)
        {
            if (section.Unknown().FirstOrDefault() is { } entry)
            {
                throw entry.Place.Refuse($"unknown key. {section.Remedy(entry.Key, all)}");
            }
        }
    }

    private string Remedy(string key, List<TomlSection> all)
    {
        TomlSection? home = all.Find(other =>
            other.Place.Field != place.Field && other.asked.Exists(name => Words.Fold(name) == Words.Fold(key)));
        string here = Words.Nearest(key, asked) is { } nearest
            ? $"Did you mean '{nearest}'?"
            : $"The keys here are {string.Join(", ", asked)}.";
        return home?.Place.Field switch
        {
            null => here,
            "" => $"{here} A scenario's own '{key}' goes at the top, above the first [table].",
            string table => $"{here} There is a '{key}' in the {table} table.",
        };
    }

    private IEnumerable<TomlSection> WithDescendants() => Children.SelectMany(c => c.WithDescendants()).Prepend(this);

    private IEnumerable<Entry> Unknown() =>
        entries.ExceptBy(asked.Select(Words.Fold), pair => pair.Key).Select(pair => pair.Value);

    private object? Ask(string key)
    {
        if (!asked.Contains(key))
        {
            asked.Add(key);
        }

        return entries.GetValueOrDefault(Words.Fold(key))?.Value;
    }

    private T GetOrAdd<T>(string key, int line, T fresh)
        where T : class
    {
        if (entries.GetValueOrDefault(Words.Fold(key))?.Value is T existing)
        {
            return existing;
        }

        Add(key, line, fresh);
        return fresh;
    }

    private Place At(string key, int line) =>
        new(place.File, line, place.Field.Length == 0 ? key : $"{place.Field}.{key}");

    private sealed record Entry(string Key, Place Place, object Value);
}
