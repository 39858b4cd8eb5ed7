using System.Collections.Immutable;
using System.Globalization;
using NanoTiva.Design.Models;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Patients;

/// <summary>A table with one patient in each row.</summary>
/// <param name="IgnoredColumns">Columns that are not ours, which the user should be told of.</param>
internal sealed record PopulationFile(IReadOnlyList<PatientSpec> Patients, IReadOnlyList<string> IgnoredColumns)
{
    public const int MaxMegabytes = 64;

    private static readonly string[] Optional =
        ["propofol_model", "remifentanil_model", "surface", .. TrueParameter.All.Select(parameter => parameter.Name)];

    private static readonly string[] Known =
        ["id", "sex", "age", "height_cm", "weight_kg", "gender", "age_y", "age_years", .. Optional];

    /// <param name="defaults">The scenario's patient, whose models and parameters fill what a row leaves out.</param>
    public static PopulationFile Read(string path, PatientSpec defaults)
    {
        Table table = Table.Read(path, MaxMegabytes, Known);
        Func<TableRow, int, PatientSpec> read = RowReader(table);
        string[] ignored =
            [.. table.Columns.Where(name => name.Length > 0).ExceptBy(Known.Select(Words.Fold), Words.Fold)];
        foreach (string name in ignored)
        {
            // A misspelt parameter would silently leave every patient typical.
            if (Words.Nearest(name, Optional) is { } meant)
            {
                throw (table.HeaderPlace with { Field = name }).Refuse(
                    $"unknown column. Did you mean '{meant}'? If not, remove the column or give it another name.");
            }
        }

        if (table.Rows().Skip(Population.MaxPatients).FirstOrDefault() is { } extra)
        {
            throw extra.Place.Refuse($"a population has at most {Population.MaxPatients} patients. Split the file.");
        }

        List<PatientSpec> patients = [];
        Dictionary<string, int> lines = [];
        foreach (TableRow row in table.Rows())
        {
            PatientSpec patient = read(row, patients.Count + 1);
            if (!lines.TryAdd(patient.Id, row.Place.Line))
            {
                throw (row.Place with { Field = "id" }).Refuse(
                    $"{Place.Quote(patient.Id)} is also on line {lines[patient.Id]}. Give each patient their own id.");
            }

            row.Place.Check(() => patient.Over(defaults).ToSubject(null, noiseSeed: 0));
            patients.Add(patient);
        }

        return patients.Count > 0
            ? new PopulationFile(patients, ignored)
            : throw table.HeaderPlace.Refuse("there are no patients below the header. Add a row for each.");
    }

    private static Func<TableRow, int, PatientSpec> RowReader(Table table)
    {
        int sex = table.Require("sex", "gender");
        int age = table.Require("age", "age_y", "age_years");
        int height = table.Require("height_cm");
        int weight = table.Require("weight_kg");
        int? id = table.Find("id");
        int? propofol = table.Find("propofol_model");
        int? remifentanil = table.Find("remifentanil_model");
        int? surface = table.Find("surface");
        (TrueParameter Parameter, int? Column)[] given = [.. TrueParameter.All.Select(p => (p, table.Find(p.Name)))];

        return (row, number) => new PatientSpec(
            row.Text(id) is { Length: > 0 } name ? name : number.ToString(CultureInfo.InvariantCulture),
            new Demographics(
                row.PlaceOf(sex).Check(() => Words.ChooseSex(row.Text(sex))),
                PatientFields.Age(row.PlaceOf(age), row.RequiredNumber(age)),
                PatientFields.Height(row.PlaceOf(height), row.RequiredNumber(height)),
                PatientFields.Weight(row.PlaceOf(weight), row.RequiredNumber(weight))))
        {
            PropofolModel = row.Choice<PropofolModel>(propofol),
            RemifentanilModel = row.Choice<RemifentanilModel>(remifentanil),
            Surface = row.Choice<InteractionForm>(surface),
            Parameters = given.Where(g => !row.IsEmpty(g.Column)).ToImmutableDictionary(
                g => g.Parameter.Name,
                g => row.Number(g.Column, g.Parameter.Min, g.Parameter.Max, g.Parameter.Unit)!.Value),
        };
    }
}
