using System.Collections.Immutable;
using System.Text;
using Fastenshtein;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A table with one patient in each row.</summary>
internal sealed class PopulationFile
{
    public const int MaxMegabytes = 64;
    public const string SkipOption = "--skip-unusable";

    private const double BmiTolerance = 0.1;

    private static readonly Unit Seconds = Unit.Parse("s"), Minutes = Unit.Parse("min");

    private static readonly string[] Optional =
        ["propofol_model", "remifentanil_model", "surface", .. TrueParameter.All.Select(parameter => parameter.Name)];

    private readonly Table table;
    private readonly Dictionary<string, Disturbance> disturbances = [];
    private readonly Dictionary<string, TableRow> rowsById = [];
    private readonly List<string> warnings = [];

    private PopulationFile(Table table) => this.table = table;

    public List<PatientSpec> Patients { get; } = [];

    /// <summary>The rows that were skipped: the id of each, and why.</summary>
    public List<(string Id, string Cause)> Unusable { get; } = [];

    /// <summary>They name the columns that have not been read so far.</summary>
    public IReadOnlyList<string> Warnings =>
        [.. warnings, .. table.LeftOut(), .. disturbances.Values.SelectMany(disturbance => disturbance.Warnings)];

    public string Path => table.HeaderPlace.File;

    public IEnumerable<string> ColumnNames => table.Columns.Select(column => column.Name).Where(name => name != "");

    /// <summary>The paths of the disturbances that its rows name.</summary>
    public IEnumerable<string> DisturbanceFiles => disturbances.Keys;

    /// <summary>What was read and what was left.</summary>
    public string Account => table.Account(Patients.Count);

    /// <param name="defaults">The scenario's patient, whose models and parameters fill what a row leaves out.</param>
    /// <param name="skipUnusable">Whether a row that gives no patient is listed, rather than refused.</param>
    public static PopulationFile Read(
        string path, PatientSpec defaults, bool skipUnusable = false, SexCoding? sexCoding = null)
    {
        byte[] bytes = InputFile.ReadBytes(path, MaxMegabytes);
        var file = new PopulationFile(
            Table.Parse(InputFile.Decode(bytes, path), path, ["id", .. PatientColumns.Names, .. Optional]));
        file.ReadRows(defaults, sexCoding);
        if (file.Unusable is [var first, ..] && (!skipUnusable || file.Patients is []))
        {
            throw new BadInputException(first.Cause + (file.Patients is [] ? "" :
                $" Unusable rows: {file.Unusable.Count} of {file.table.Rows.Count}. To leave them out, give "
                + $"{SkipOption} with --population, or skip_unusable = true in a scenario."));
        }

        if (InputFile.IsEncodingGuessed(bytes) && file.Patients.Find(p => !Ascii.IsValid(p.Id)) is { } accented)
        {
            file.warnings.Add($"{path} was read as Windows-1252. "
                + $"If the id {Place.Quote(accented.Id)} looks wrong, save it as UTF-8.");
        }

        file.CheckOtherColumns();
        return file;
    }

    /// <summary>Each patient's cell in a column, by their id. Null if there is no such column.</summary>
    public Dictionary<string, string>? CellsIn(string name) => table.Find(name) is int column
        ? rowsById.ToDictionary(row => row.Key, row => row.Value.Text(column))
        : null;

    private void ReadRows(PatientSpec defaults, SexCoding? sexCoding)
    {
        Func<TableRow, string, PatientSpec> read = RowReader(sexCoding);
        if (table.Rows.Count is 0 or > Population.MaxPatients)
        {
            throw table.HeaderPlace.Refuse(table.Rows.Count == 0
                ? "there are no patients below the header. Add a row for each."
                : $"a population has at most {Population.MaxPatients} patients. Split the file.");
        }

        // A patient's number may stand in the rows of several operations, and then cannot be their id.
        int? id = table.Find("id") ?? PatientColumns.IdNames.Select(name => table.Find(name))
            .FirstOrDefault(column => column is int at && table.Cells(at).Distinct().Count() == table.Rows.Count);
        int[] bmi = table.Where(column => column.Key is "bmi" or "bmikgm2" or "bmikgm");
        List<int> unlike = [];
        foreach ((int i, TableRow row) in table.Rows.Index())
        {
            string name = id is int at && table.Read(at)[i] is { Length: > 0 } text ? text : $"{i + 1}";
            try
            {
                PatientSpec patient = read(row, name);
                row.Place.Check(() => patient.Over(defaults).ToSubject(null, noiseSeed: 0));
                Patients.Add(rowsById.TryAdd(name, row) ? patient : throw row.PlaceOf(id ?? 0).Refuse(
                    $"{Place.Quote(name)} is also on line {rowsById[name].Place.Line}. "
                    + "Give each patient their own id."));
                if (bmi is [int only] && NumberText.TryParse(row.Text(only)) is double stated
                    && Math.Abs(stated / patient.Demographics.BodyMassIndex - 1) > BmiTolerance)
                {
                    unlike.Add(row.Place.Line);
                }
            }
            catch (BadInputException e)
            {
                Unusable.Add((name, e.Message));
            }
        }

        warnings.AddRange(Unusable.Select(row => $"skipped {row.Id}: {row.Cause}"));
        if (unlike is [int line, ..])
        {
            warnings.Add($"{table.PlaceOf(bmi[0]) with { Line = line }}: this is not the BMI of the row's height in cm "
                + $"and weight in kg. Check their units. Such rows: {unlike.Count}.");
        }
    }

    // A misspelt parameter would leave every patient typical. A name that is less close may be anything, as Cmax is.
    private void CheckOtherColumns()
    {
        foreach (int column in table.Unread)
        {
            string key = table.Columns[column].Key;
            if (Optional.FirstOrDefault(name => key.StartsWith(name[0]) && table.Find(name) is null
                && Levenshtein.Distance(key, Words.Fold(name)) == 1) is { } meant)
            {
                throw table.PlaceOf(column).Refuse(
                    $"unknown column. Did you mean '{meant}'? If not, remove the column or give it another name.");
            }
        }
    }

    private Func<TableRow, string, PatientSpec> RowReader(SexCoding? sexCoding)
    {
        var demographics = new PatientColumns(table, new StatedPatient { SexCoding = sexCoding });
        demographics.RequireAll();
        (int? propofol, int? remifentanil) = (table.Find("propofol_model"), table.Find("remifentanil_model"));
        (int? surface, int? disturbance) = (table.Find("surface"), table.Find("disturbance"));
        (int? delay, int? minutes) = (table.Find("delay_s"), table.Find("minutes"));
        var given = TrueParameter.All
            .Select(p => (p.Name, p.Min, p.Max, Unit: p.Unit is "" ? null : Unit.Parse(p.Unit)))
            .Select(p => (Parameter: p, Column: table.Find(p.Unit, p.Name))).ToList();

        return (row, id) => new PatientSpec(id, demographics.Read(row))
        {
            PropofolModel = row.Choice<PropofolModel>(propofol),
            RemifentanilModel = row.Choice<RemifentanilModel>(remifentanil),
            Surface = row.Choice<InteractionForm>(surface),
            DelaySeconds =
                row.Number(delay, 0, BisSignal.MaxDelaySeconds, Seconds) is double s ? (int)Math.Round(s) : null,
            Minutes = row.Number(minutes, Scenario.MinMinutes, Scenario.MaxMinutes, Minutes),
            Disturbance = disturbance is int at && !row.IsEmpty(at)
                ? row.PlaceOf(at).Check(() => DisturbanceNamed(row.Text(at)))
                : null,
            Parameters = given.Where(g => !row.IsEmpty(g.Column)).ToImmutableDictionary(
                g => g.Parameter.Name,
                g => row.Number(g.Column, g.Parameter.Min, g.Parameter.Max, g.Parameter.Unit)!.Value),
        };
    }

    private Disturbance DisturbanceNamed(string name)
    {
        string file = DisturbanceFile.Beside(Path, name);
        return disturbances.GetValueOrDefault(file) ?? (disturbances[file] = DisturbanceFile.Read(file));
    }
}
