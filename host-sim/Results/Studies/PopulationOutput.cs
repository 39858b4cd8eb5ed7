using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Results;

/// <summary>Writes patients as a population that reads back as the very same patients, to the last bit.</summary>
internal static class PopulationOutput
{
    public const string FileName = "population.csv";

    /// <summary>The table, and then each disturbance that it names.</summary>
    /// <param name="prefix">Goes before the names of the table and of the disturbances' folder.</param>
    /// <param name="modelled">False if a program played the patients, whose true parameters were then not used.</param>
    public static OutputFile[] Files(IReadOnlyList<Subject> patients, string prefix = "", bool modelled = true)
    {
        var names = new FileNames(prefix + "disturbances");
        OrderedDictionary<Disturbance, string> paths = new(
            from patient in patients.DistinctBy(patient => patient.Disturbance)
            where patient.Disturbance is not null
            select KeyValuePair.Create(patient.Disturbance!, names.For(patient.Id)));

        CsvColumn Text(string name, Func<Subject, string> value) => CsvColumn.Text(name, row => value(patients[row]));
        CsvColumn[] Number(string name, Func<Subject, double?> value) =>
            patients.Any(patient => value(patient) is not null) ? [Exact(name, row => value(patients[row]))] : [];

        CsvColumn[] model =
        [
            Text("surface", patient => Words.Of(patient.Response.Form)),
            .. TrueParameter.All.SelectMany(parameter => Number(parameter.Name, patient => parameter.Of(patient))),
        ];
        List<CsvColumn> columns =
        [
            Text("id", patient => patient.Id),
            Text("sex", patient => Words.Of(patient.Demographics.Sex)),
            .. Number("age", patient => patient.Demographics.AgeYears),
            .. Number("height_cm", patient => patient.Demographics.HeightCm),
            .. Number("weight_kg", patient => patient.Demographics.WeightKg),
            .. modelled ? model : [],
            .. Number("delay_s", patient => patient.DelaySeconds),
            .. Number("minutes", patient => patient.Minutes),
        ];
        if (paths.Count > 0)
        {
            columns.Add(Text("disturbance", patient => patient.Disturbance is { } own ? paths[own] : ""));
        }

        columns.AddRange(patients.SelectMany(patient => patient.Labels.Keys).Distinct().Order(StringComparer.Ordinal)
            .Select(label => Text(label, patient => patient.Labels[label])));
        return
        [
            CsvTable.File(prefix + FileName, patients.Count, [.. columns.DistinctBy(c => Words.Fold(c.Name))]),
            .. paths.Select(each => File(each.Value, each.Key.Rows)),
        ];
    }

    private static OutputFile File(string name, IReadOnlyList<DisturbanceRow> rows) =>
        CsvTable.File(name, rows.Count, [Exact("time_s", i => rows[i].Seconds), Exact("bis", i => rows[i].Bis)]);

    private static CsvColumn Exact(string name, Func<int, double?> value) =>
        new(name, (csv, row) => csv.WriteField(value(row), "R"));
}
