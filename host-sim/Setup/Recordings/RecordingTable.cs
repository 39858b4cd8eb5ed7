using System.Globalization;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Reads a recording that is a table: CSV, a VitalDB export, a trace, or the monitor's .spa export.</summary>
internal sealed class RecordingTable
{
    /// <summary>The monitor's files have a block for each of two channels, then the combined one.</summary>
    private const int MonitorBlocks = 3;

    /// <summary>Times without a unit that span more than this are seconds: few cases last ten hours.</summary>
    private const int LongestInMinutes = 600;

    private static readonly string[] UsualNames = ["time_s", "BIS", "SQI", "propofol_mg_s", "remifentanil_ug_s"];
    private static readonly string[] BisNames = ["bis", "bis_measured", "BIS/BIS", "DB13U01", "bis_index", "bis_value"];

    private static readonly string[][] PatientNames =
        [["sex", "gender"], ["age", "age_y", "age_years"], ["height_cm", "height"], ["weight_kg", "weight"]];

    private readonly Table table;
    private readonly TimeColumn time;
    private readonly DrugColumns propofol, remifentanil;
    private readonly Lazy<Demographics> patient;
    private readonly int bis;
    private readonly int? sqi, target;
    private readonly bool fromMonitor;

    public RecordingTable(string text, string file, ReadingOptions options)
    {
        string[] bisNames = options.BisColumn is { } named ? [named, .. BisNames] : BisNames;
        table = Table.Parse(text, file, [.. UsualNames, .. bisNames, .. TimeColumn.Names]);
        int[] blocks = Where(name => BisNames.Select(Words.Fold).Contains(name));
        int[] qualities = Where(name => name.TrimEnd("0123456789".ToCharArray()) is "sqi" or "bissqi");
        fromMonitor = Where(name => name.StartsWith("bisbit", StringComparison.Ordinal)).Length > 0;
        bis = options.BisColumn is { } chosen ? Column(table, chosen, "--bis-column") : blocks switch
        {
            [int only] => only,
            { Length: MonitorBlocks } when fromMonitor => blocks[^1],
            [] => throw table.HeaderPlace.Refuse("there is no column BIS. Add it, or name it with --bis-column."),
            _ => throw table.HeaderPlace.Refuse(
                $"columns {string.Join(", ", blocks.Select(i => i + 1))} each give BIS. Choose with --bis-column."),
        };
        sqi = qualities.Cast<int?>().FirstOrDefault(i => i > bis) ?? qualities.Cast<int?>().LastOrDefault();

        // In other people's files a plain "target" may be a pump's.
        target = table.Find("bis_measured") is null ? table.Find("target_bis", "bis_target") : table.Find("target");
        time = new TimeColumn(table, options);
        propofol = new DrugColumns(table, Drug.Propofol, options.Propofol);
        remifentanil = new DrugColumns(table, Drug.Remifentanil, options.Remifentanil);
        patient = new(() => options.Patient(CarriedPatient()));
    }

    /// <summary>The file's patient with the user's overrides. Refused if the two together do not give one.</summary>
    public Demographics Patient => patient.Value;

    // VitalDB's times are seconds.
    private bool UnitIsAssumed => time.AssumedSeconds && table.Find("BIS/BIS") is null;

    /// <summary>The column that an option gives by its heading, or by its number from 1.</summary>
    public static int Column(Table table, string named, string option) =>
        int.TryParse(named, CultureInfo.InvariantCulture, out int n) && n >= 1 && n <= table.Columns.Count
            ? n - 1
            : table.Find(named) ?? throw table.HeaderPlace.Refuse(
                $"there is no column {Place.Quote(named)} for {option}.{Words.Suggestion(named, table.Columns)}");

    public Recording Read()
    {
        var builder = new RecordingBuilder(table.HeaderPlace.File);
        double WeightKg() => Patient.WeightKg;
        foreach (TableRow row in table.Rows())
        {
            // In a monitor's file, a row without SQI is a repeat of the line above the header, or has been cut
            // short, perhaps in the middle of its BIS.
            if (!fromMonitor || sqi is null || !row.IsEmpty(sqi))
            {
                builder.Add(time.PlaceIn(row), new Sample(time.Seconds(row), Percent(row, bis), Percent(row, sqi))
                {
                    Target = row.Number(target, Plan.MinTargetBis, Plan.MaxTargetBis),
                    Propofol = propofol.Read(row, WeightKg),
                    Remifentanil = remifentanil.Read(row, WeightKg),
                });
            }
        }

        builder.Notes.AddRange(Notes());
        Recording recording = builder.Build();
        return UnitIsAssumed && recording.DosingFrom is not null && recording.Seconds.Count <= LongestInMinutes
            ? throw table.HeaderPlace.Refuse(
                "the times may be seconds or minutes, and the doses depend on which. Say with --time-unit s or min.")
            : recording;
    }

    // Negative numbers, 254 and 255 are what monitors write for no value. They pass, to be left out as invalid.
    private static double? Percent(TableRow row, int? column) =>
        row.Number(column) is var value && value is null or <= 100 or 254 or 255
            ? value
            : throw row.PlaceOf(column!.Value).Refuse(
                $"must be from 0 to 100, not {Place.Quote(row.Text(column))}. Empty the cell if it is no reading.");

    private IEnumerable<string> Notes()
    {
        if (UnitIsAssumed)
        {
            yield return "The times have no unit and are read as seconds. Give --time-unit if they are not.";
        }

        if (time.Origin is { } origin)
        {
            yield return $"Time 0 is the file's first row, at {origin}.";
        }

        // Any other column could be a rate under a name that is not known here.
        if (!fromMonitor && table.Columns.Count > (sqi is null ? 2 : 3))
        {
            foreach (Drug absent in new[] { propofol, remifentanil }.Where(d => !d.IsPresent).Select(d => d.Drug))
            {
                yield return $"No column names {absent.Name}, so none is counted. {absent.ColumnOption} can name one.";
            }
        }
    }

    private int[] Where(Func<string, bool> foldedName) =>
        [.. Enumerable.Range(0, table.Columns.Count).Where(i => foldedName(Words.Fold(table.Columns[i])))];

    private Demographics? CarriedPatient()
    {
        int?[] columns = [.. PatientNames.Select(table.Find)];
        if (columns is not [int sex, int age, int height, int weight])
        {
            return null;
        }

        Demographics? first = null;
        foreach (TableRow row in table.Rows().Where(row => !columns.Any(row.IsEmpty)))
        {
            var stated = new Demographics(
                row.PlaceOf(sex).Check(() => Words.ChooseSex(row.Text(sex))),
                PatientFields.Age(row.PlaceOf(age), row.RequiredNumber(age)),
                PatientFields.Height(row.PlaceOf(height), row.RequiredNumber(height)),
                PatientFields.Weight(row.PlaceOf(weight), row.RequiredNumber(weight)));
            first = stated == (first ?? stated)
                ? stated
                : throw row.Place.Refuse($"the patient changes here from a {first}. Give each case its own file.");
        }

        return first;
    }
}
