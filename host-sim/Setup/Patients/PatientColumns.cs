using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>As much of a patient as the user has stated.</summary>
internal sealed record StatedPatient(Sex? Sex = null, double? Age = null, double? Height = null, double? Weight = null)
{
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
    private int?[]? found;

    public static string[] IdNames { get; } =
        ["id", "case_id", "case", "patient_id", "patient", "subject_id", "subject"];

    public static IEnumerable<string> Names => Fields.Select(f => f.Names[0]).Concat(Fields.SelectMany(f => f.Names));

    private int?[] Columns =>
        found ??= [.. Fields.Select((each, i) => needed[i] ? table.Find(each.Unit, each.Names) : null)];

    public void RequireAll() => Array.ForEach(Fields, field => table.Require(field.Unit, field.Names));

    public Demographics Read(TableRow row)
    {
        double Field(int i, Func<Place, double, double> check) =>
            check(row.PlaceOf(Columns[i]!.Value), row.RequiredNumber(Columns[i]!.Value, Fields[i].Unit!));

        string sex = row.Text(Columns[0]);
        return new Demographics(
            stated.Sex ?? row.PlaceOf(Columns[0]!.Value).Check(() => Words.ChooseSex(sex)),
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
}
