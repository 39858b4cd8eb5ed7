using System.Collections.Immutable;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Puts a study's patients in groups, by columns of their population or by their demographics.</summary>
/// <param name="Columns">Several are crossed.</param>
internal sealed record Grouping(IReadOnlyList<string> Columns)
{
    public const string Option = "--group-by";

    private const int MaxGroups = 30;
    private const double ElderlyFromYears = 65;
    private const double ObeseFromBmi = 30;

    private static readonly OrderedDictionary<string, Func<Demographics, string>> Derived = new()
    {
        ["sex"] = body => Words.Of(body.Sex),
        ["age_group"] = body => body.AgeYears >= ElderlyFromYears ? "elderly" : "younger",
        ["bmi_group"] = body => Math.Round(body.BodyMassIndex, 6) >= ObeseFromBmi ? "obese" : "non-obese",
        ["age"] = body => Display.Short(body.AgeYears),
        ["height_cm"] = body => Display.Short(body.HeightCm),
        ["weight_kg"] = body => Display.Short(body.WeightKg),
    };

    /// <summary>The scenario with this grouping, and its population's cells in these columns as labels.</summary>
    public Scenario Over(Scenario scenario)
    {
        PopulationFile? file = scenario.PopulationFile;
        string[] warnedBefore = [.. file?.Warnings ?? []];

        // A table may write the sexes in any way, so its own cells would not do for them.
        foreach (string column in Columns.Where(column => Words.Fold(column) != "sex"))
        {
            if (file?.CellsIn(column) is { } cells)
            {
                PatientSpec Labelled(PatientSpec row) =>
                    row with { Labels = row.Labels.SetItem(column, cells[row.Id]) };
                scenario = scenario with { Table = [.. scenario.Table!.Select(Labelled)] };
            }
            else
            {
                string[] known = [.. Derived.Keys.Union(file?.ColumnNames ?? [])];
                new Place(Option, 0).Check(() => Words.IndexIn(known, column));
            }
        }

        // The columns are now read, so the warning that they are not has to go.
        string[] warnings = [.. scenario.Warnings.Except(warnedBefore), .. file?.Warnings ?? []];
        return scenario with { Grouping = this, Warnings = warnings };
    }

    /// <summary>The name of each patient's group.</summary>
    public ImmutableArray<string> Of(IEnumerable<Subject> patients)
    {
        string Value(Subject patient, string column) => patient.Labels.TryGetValue(column, out string? cell)
            ? TableRow.IsNoValue(cell) ? "none" : cell
            : Derived.GetAt(Words.IndexIn(Derived.Keys, column)).Value(patient.Demographics);

        // Names that differ only in capitals are one group, spelt as it first was.
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        string Spelt(string name) => !names.Add(name) && names.TryGetValue(name, out string? first) ? first : name;

        ImmutableArray<string> groups =
            [.. patients.Select(patient => Spelt(string.Join(',', Columns.Select(column => Value(patient, column)))))];
        return names.Count is > MaxGroups and int count
            ? throw new Place(Option, 0).Refuse($"{this} would make {count} groups, and the most is {MaxGroups}. "
                + "Use age_group or bmi_group, or add a column of categories to the population.")
            : groups;
    }

    public override string ToString() => string.Join(',', Columns);
}
