using System.Text.RegularExpressions;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Reads a recording of any <see cref="RecordingFormat"/>, which is known by its content.</summary>
internal static partial class RecordingFile
{
    private static readonly string[] Known =
    [
        "time_s", "BIS", "SQI", "propofol_mg_s", "remifentanil_ug_s", "DV", .. TimeColumn.Names, .. BisColumns.Names,
        .. RecordingFormat.All.SelectMany(format => format.Marks),
    ];

    public static Recording Read(string path, ReadingOptions options) =>
        Read(InputFile.ReadBytes(path, Recording.MaxMegabytes), path, options);

    public static Recording Read(byte[] bytes, string file, ReadingOptions options)
    {
        List<string> notes = [];
        string?[] named = [options.BisColumn, options.TimeColumn, options.Propofol.Column, options.Remifentanil.Column];
        string[] known = [.. Known, .. named.OfType<string>()];
        Table table =
            MonitorCapture.ToTable(bytes, file, notes) ?? Table.Parse(InputFile.Decode(bytes, file), file, known);
        foreach (string name in options.IgnoredColumns)
        {
            table.Ignore(table.Named(name, "--ignore-column"));
        }

        var format = RecordingFormat.Of(table);
        options = format.Complete(options, table);
        DoseEvents? events = format.HasDoseEvents ? DoseEvents.In(table, options) : null;
        var bis = BisColumns.In(table, format, options.BisColumn, notes);
        TableRow[] rows = WithoutComments(table, bis?.WholeRows() ?? table.Rows, format);
        var timeline = new Timeline(table, rows, format, events?.Options ?? options, notes);
        RecordedSecond[] seconds = bis?.Read(timeline, events) ?? new RecordedSecond[timeline.Length];
        DrugColumns propofol = new(timeline, Drug.Propofol), remifentanil = new(timeline, Drug.Remifentanil);
        (RecordedDose[] mg, RecordedDose[] ug) = (propofol.Read(events), remifentanil.Read(events));
        int? target = table.Find(format.Target);
        foreach ((TableRow row, double time) in timeline.Rows)
        {
            seconds[Timeline.Second(time)].Target = row.Number(target, Plan.MinTargetBis, Plan.MaxTargetBis)
                ?? seconds[Timeline.Second(time)].Target;
        }

        for (int t = 0; t < seconds.Length; t++)
        {
            (seconds[t].Propofol, seconds[t].Remifentanil) = (mg[t], ug[t]);
            seconds[t].Target ??= t > 0 ? seconds[t - 1].Target : null;
        }

        RefuseUnreadDoses(table);
        int firstDose = Array.FindIndex(seconds, second => second.Propofol.IsGiven || second.Remifentanil.IsGiven);
        if (firstDose < 0 && !seconds.Any(second => second.Bis is not null))
        {
            throw new Place(file, 0).Refuse(
                "there is no dose and no valid reading to replay. A reading needs a BIS, and an SQI of 50 to 100 "
                + $"if the file has SQI. {string.Join(' ', notes)}");
        }

        Demographics? patient = firstDose >= 0 ? timeline.Patient : null;
        if (patient is not null && timeline.Doubt is { } doubt)
        {
            throw doubt;
        }

        notes.Add(table.Account(timeline.Rows.Count));
        return new Recording(seconds, patient is null ? null : firstDose, notes)
        {
            Patient = patient,
            PropofolMgPerMl = propofol.OneAmountPerMl,
            RemifentanilUgPerMl = remifentanil.OneAmountPerMl,
            Warnings = [.. timeline.Warnings, .. timeline.DoseDoubts],
            DoseDoubts = timeline.DoseDoubts,
            EmptyRemifentanilColumns = remifentanil.EmptyColumns,
        };
    }

    // A # that begins every row belongs to the ids. NONMEM's users also mark a row with C in a column of that name.
    private static TableRow[] WithoutComments(Table table, IReadOnlyList<TableRow> rows, RecordingFormat format)
    {
        static bool HasHash(TableRow row) => row.Has(0) && row.Peek(0) is ['#', ..];

        (bool allHave, int? marks) = (rows.All(HasHash), format.HasDoseEvents ? table.Find("C") : null);
        return table.Keep(
            rows, row => (allHave || !HasHash(row)) && (marks is null || row.Text(marks) != "C"), "comments");
    }

    private static void RefuseUnreadDoses(Table table)
    {
        foreach (int column in table.Unread.Where(i => DoseOfNoDrug().IsMatch(table.Columns[i].Stem)))
        {
            if (table.Cells(column).Any(cell => NumberText.TryParse(cell) > 0))
            {
                throw table.PlaceOf(column).Refuse(
                    "this looks like a dose, but names no drug. Put the drug and the unit in its heading, as in "
                    + "propofol_mg_h, propofol_bolus_mg or propofol_total_ml, or leave it out with --ignore-column.");
            }
        }
    }

    [GeneratedRegex("^(?:pump|drug|total|cum|cumulative|infusion|hand)*"
        + "(?:amt|amount|dose|bolus|vol|volume|rate|infused|given|delivered)+[0-9]?$")]
    private static partial Regex DoseOfNoDrug();
}
