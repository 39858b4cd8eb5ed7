using System.Collections.Immutable;
using System.Globalization;
using System.Text;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A table with one patient in each row.</summary>
internal sealed record PopulationFile(IReadOnlyList<PatientSpec> Patients, IReadOnlyList<string> Warnings)
{
    public const int MaxMegabytes = 64;

    private static readonly string[] Optional =
        ["propofol_model", "remifentanil_model", "surface", .. TrueParameter.All.Select(parameter => parameter.Name)];

    private static readonly string[] Known =
    [
        "id", "sex", "age", "height_cm", "weight_kg", "gender", "age_y", "age_years",
        "delay_s", "minutes", "disturbance", .. Optional,
    ];

    /// <summary>The paths of the disturbances that its rows name.</summary>
    public IReadOnlyList<string> DisturbanceFiles { get; init; } = [];

    /// <param name="defaults">The scenario's patient, whose models and parameters fill what a row leaves out.</param>
    public static PopulationFile Read(string path, PatientSpec defaults)
    {
        byte[] bytes = InputFile.ReadBytes(path, MaxMegabytes);
        var table = Table.Parse(InputFile.Decode(bytes, path), path, Known);
        Dictionary<string, Disturbance> disturbances = [];
        Func<TableRow, int, PatientSpec> read = RowReader(table, name =>
        {
            string file = DisturbanceFile.Beside(path, name);
            return disturbances.GetValueOrDefault(file) ?? (disturbances[file] = DisturbanceFile.Read(file));
        });
        List<string> warnings = CheckOtherColumns(table);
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

        if (InputFile.IsEncodingGuessed(bytes) && patients.Find(p => !Ascii.IsValid(p.Id)) is { } accented)
        {
            warnings.Add($"{path} was read as Windows-1252. "
                + $"If the id {Place.Quote(accented.Id)} looks wrong, save it as UTF-8.");
        }

        return patients.Count > 0
            ? new PopulationFile(patients, warnings) { DisturbanceFiles = [.. disturbances.Keys] }
            : throw table.HeaderPlace.Refuse("there are no patients below the header. Add a row for each.");
    }

    private static List<string> CheckOtherColumns(Table table)
    {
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

        return ignored.Length == 0
            ? []
            : [$"{table.HeaderPlace}: these columns are not read: {string.Join(", ", ignored)}."];
    }

    private static Func<TableRow, int, PatientSpec> RowReader(Table table, Func<string, Disturbance> disturbanceNamed)
    {
        int sex = table.Require("sex", "gender");
        int age = table.Require("age", "age_y", "age_years");
        int height = table.Require("height_cm");
        int weight = table.Require("weight_kg");
        int? id = table.Find("id");
        int? propofol = table.Find("propofol_model");
        int? remifentanil = table.Find("remifentanil_model");
        int? surface = table.Find("surface");
        int? delay = table.Find("delay_s");
        int? minutes = table.Find("minutes");
        int? disturbance = table.Find("disturbance");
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
            DelaySeconds = row.Number(delay, 0, Scenario.MaxDelaySeconds, "s") is double s ? (int)Math.Round(s) : null,
            Minutes = row.Number(minutes, Scenario.MinMinutes, Scenario.MaxMinutes),
            Disturbance = disturbance is int at && !row.IsEmpty(at)
                ? row.PlaceOf(at).Check(() => disturbanceNamed(row.Text(at)))
                : null,
            Parameters = given.Where(g => !row.IsEmpty(g.Column)).ToImmutableDictionary(
                g => g.Parameter.Name,
                g => row.Number(g.Column, g.Parameter.Min, g.Parameter.Max, g.Parameter.Unit)!.Value),
        };
    }
}
