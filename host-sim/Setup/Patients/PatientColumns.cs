using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>As much of a patient as the user has stated.</summary>
internal sealed record StatedPatient(Sex? Sex = null, double? Age = null, double? Height = null, double? Weight = null)
{
    /// <summary>What a table's numbers for sex mean.</summary>
    public SexCoding? SexCoding { get; init; }

    public static StatedPatient Of(Demographics all) => new(all.Sex, all.AgeYears, all.HeightCm, all.WeightKg);
}

/// <summary>The columns that describe a patient, under the same names in a population and in a recording.</summary>
/// <param name="stated">Stands in place of the columns, which are then not read.</param>
internal sealed class PatientColumns(Table table, StatedPatient stated)
{
    private static readonly Unit Years = Unit.Parse("years"), Cm = Unit.Parse("cm"), Kg = Unit.Parse("kg");

    private static readonly (string Option, Unit? Unit, string[] Names)[] Fields =
    [
        ("--sex", null, ["sex", "gender", "sex (M/F)", "sex (F/M)"]),
        ("--age", Years, ["age"]),
        ("--height", Cm, ["height_cm", "height", "body_height", "ht", "hgt"]),
        ("--weight", Kg, ["weight_kg", "weight", "body_weight", "wt", "wgt", "bw"]),
    ];

    private readonly bool[] needed =
        [stated.Sex is null, stated.Age is null, stated.Height is null, stated.Weight is null];
    private readonly int[] coded = table.Where(heading => SexCoding.In(heading) is not null);
    private int?[]? found;

    public static string[] IdNames { get; } =
        ["id", "case_id", "case", "patient_id", "patient", "subject_id", "subject"];

    public static IEnumerable<string> Names => Fields.Select(f => f.Names[0]).Concat(Fields.SelectMany(f => f.Names));

    private int?[] Columns =>
        found ??= [.. Fields.Select((each, i) => needed[i] ? table.Find(each.Unit, NamesOf(i)) : null)];

    public void RequireAll() => _ = Fields.Select((field, i) => table.Require(field.Unit, NamesOf(i))).ToArray();

    public Demographics Read(TableRow row)
    {
        double Field(int i, Func<Place, double, double> check) =>
            check(row.PlaceOf(Columns[i]!.Value), row.RequiredNumber(Columns[i]!.Value, Fields[i].Unit!));

        return new Demographics(
            stated.Sex ?? SexIn(row, Columns[0]!.Value),
            stated.Age ?? Field(1, PatientFields.Age),
            stated.Height ?? Field(2, PatientFields.Height),
            stated.Weight ?? Field(3, PatientFields.Weight));
    }

    /// <summary>The one patient of a recording, which may give them in any or all of its rows.</summary>
    public Demographics OfCase(IEnumerable<TableRow> rows)
    {
        Demographics? first = null;
        foreach (TableRow row in rows.Where(row => Columns.Index().All(c => !needed[c.Index] || !row.IsEmpty(c.Item))))
        {
            Demographics patient = Read(row);
            first = patient == (first ?? patient)
                ? patient
                : throw row.Place.Refuse($"the patient changes here from a {first}. Give each case its own file.");
        }

        first?.Validate();
        return first ?? throw new BadInputException("the patient is incomplete. Add " + string.Join(
            ", ", Fields.Where((_, i) => needed[i] && rows.All(row => row.IsEmpty(Columns[i]))).Select(f => f.Option)
                .DefaultIfEmpty("a row that has all of sex, age, height and weight")) + ".");
    }

    private string[] NamesOf(int field) =>
        [.. Fields[field].Names, .. field == 0 ? coded.Select(column => table.Columns[column].Name) : []];

    private Sex SexIn(TableRow row, int column)
    {
        string cell = row.Text(column);
        SexCoding? own = coded.Contains(column) ? SexCoding.In(table.Columns[column]) : null;
        return own is not null && own != (stated.SexCoding ?? own)
            ? throw table.PlaceOf(column).Refuse($"the heading says {own}, but the coding given is {stated.SexCoding}.")
            : row.PlaceOf(column).Check(() => SexCoding.Read(cell, own ?? stated.SexCoding));
    }
}
