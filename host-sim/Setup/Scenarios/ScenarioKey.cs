using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Reads the named key of a table. It gives null if the key is absent, and refuses a wrong value.</summary>
internal delegate T KeyReader<out T>(TomlSection table, string name);

/// <summary>The one declaration of a scenario key. <see cref="ScenarioKeys.All"/> lists them.</summary>
/// <param name="Path">Its tables and its name, such as "pump.propofol.bore_mm".</param>
/// <param name="InForce">Its value as a result's settings record it, or null if it played no part.</param>
internal abstract record ScenarioKey(string Path, Func<ScenarioSettings, object?> InForce)
{
    public string Name => Path[(Path.LastIndexOf('.') + 1)..];

    /// <summary>The tables that hold it, the outermost first.</summary>
    public string[] Tables => Path.Split('.')[..^1];

    public Place PlaceIn(TomlSection root) => TableIn(root).PlaceOf(Name);

    protected TomlSection TableIn(TomlSection root) => Tables.Aggregate(root, (table, name) => table.Section(name));
}

/// <summary>A key that describes the case. The controller is not told its value, unless it is in a plan too.</summary>
internal sealed record CaseKey : ScenarioKey
{
    private readonly KeyReader<object?> read;
    private readonly Func<Scenario, object, Scenario> set;

    private CaseKey(
        string path,
        KeyReader<object?> read,
        Func<Scenario, object, Scenario> set,
        Func<ScenarioSettings, object?> inForce)
        : base(path, inForce) => (this.read, this.set) = (read, set);

    /// <param name="set">Runs only if the key is stated. If it refuses the value, the refusal gains a line.</param>
    public static CaseKey Of<T>(
        string path, KeyReader<T?> read, Func<Scenario, T, Scenario> set, Func<ScenarioSettings, object?> inForce)
        where T : struct => new(path, (table, name) => read(table, name), (s, value) => set(s, (T)value), inForce);

    /// <inheritdoc cref="Of{T}(string, KeyReader{T?}, Func{Scenario, T, Scenario}, Func{ScenarioSettings, object?})"/>
    public static CaseKey Of<T>(
        string path, KeyReader<T?> read, Func<Scenario, T, Scenario> set, Func<ScenarioSettings, object?> inForce)
        where T : class => new(path, read, (s, value) => set(s, (T)value), inForce);

    public Scenario Read(TomlSection root, Scenario scenario) =>
        read(TableIn(root), Name) is { } value ? PlaceIn(root).Check(() => set(scenario, value)) : scenario;
}

/// <summary>A key that goes into the controller's plan. A controller's file may hold it, and a study vary it.</summary>
internal sealed record ControllerKey : ScenarioKey
{
    private readonly KeyReader<object?> read;
    private readonly Func<ControllerChoices, object?, ControllerChoices> set;

    private ControllerKey(
        string path,
        KeyReader<object?> read,
        Func<ControllerChoices, object?, ControllerChoices> set,
        Func<PlanSettings, object?> inForce,
        Func<PlanSettings, bool> isUsedBy)
        : base(path, known => known.Controller is { } plan && isUsedBy(plan) ? inForce(plan) : null) =>
        (this.read, this.set, IsUsedBy) = (read, set, isUsedBy);

    /// <summary>Whether the key has any effect on the controller with these settings.</summary>
    public Func<PlanSettings, bool> IsUsedBy { get; }

    /// <typeparam name="T">A nullable type.</typeparam>
    /// <param name="set">Given null, it must take the choice back.</param>
    /// <param name="isUsedBy">Null for a key that every controller uses.</param>
    public static ControllerKey Of<T>(
        string path,
        KeyReader<T> read,
        Func<ControllerChoices, T, ControllerChoices> set,
        Func<PlanSettings, object?> inForce,
        Func<PlanSettings, bool>? isUsedBy = null) => new(
            path, (table, name) => read(table, name), (c, x) => set(c, (T)x!), inForce, isUsedBy ?? (_ => true));

    public bool IsStatedIn(ControllerChoices choices) => set(choices, null) != choices;

    /// <summary>The ranges are those of <see cref="PlanSettings.Validate"/>, whose refusal gains the line.</summary>
    public ControllerChoices Read(TomlSection root, ControllerChoices choices, PlanSettings beneath)
    {
        if (read(TableIn(root), Name) is { } value)
        {
            choices = set(choices, value);
            PlaceIn(root).Check(choices.Over(beneath).Validate);
        }

        return choices;
    }
}
