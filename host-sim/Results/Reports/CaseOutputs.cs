using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>Writes what <c>run</c>, <c>emulate</c> and <c>replay</c> leave behind.</summary>
internal static class CaseOutputs
{
    public const string LogFileName = "case.log";

    public const string TraceFileName = "trace.csv";

    /// <summary>Call before the case runs. See <see cref="OutputFolder.Open"/>.</summary>
    public static OutputFolder Open(string path, params string?[] inputs) =>
        OutputFolder.Open(path, [TraceFileName, SummaryJson.FileName, HtmlPage.FileName], inputs);

    /// <summary>The same, for a case that also gives <see cref="CaseExtras.Log"/>.</summary>
    public static OutputFolder OpenWithLog(string path, params string?[] inputs) =>
        OutputFolder.Open(path, [TraceFileName, SummaryJson.FileName, HtmlPage.FileName, LogFileName], inputs);

    /// <summary>The same, for a case that gives <see cref="CaseExtras.Predictions"/> as well.</summary>
    public static OutputFolder OpenWithPredictions(string path, params string?[] inputs) => OutputFolder.Open(
        path,
        [TraceFileName, SummaryJson.FileName, HtmlPage.FileName, LogFileName, PredictionOutputs.FileName],
        inputs);

    public static void Write(CaseResult result, OutputFolder folder, TextWriter terminal, CaseExtras? extras = null)
    {
        var summary = new CaseSummary(result, extras ?? new());
        List<OutputFile> data = [Trace(TraceFileName, result.Rows, summary.Extras.Columns)];
        data.AddRange(extras?.Log is { } bytes ? [new(LogFileName, stream => stream.Write(bytes))] : []);
        data.AddRange(extras?.Predictions is { } predictions ? [PredictionOutputs.File(predictions)] : []);
        folder.Write([.. data, SummaryJson.File(summary.ToJson()), CaseReport.Page(summary).ToFile()]);
        summary.Print(terminal);
        terminal.WriteLine(TerminalText.Safe(
            $"Wrote {folder.PathOf(HtmlPage.FileName)}, with {string.Join(", ", data.Select(file => file.Name))} "
            + $"and {SummaryJson.FileName}."));
    }

    public static OutputFile Trace(string name, IReadOnlyList<TraceRow> rows, IEnumerable<CsvColumn>? extra = null) =>
        CsvTable.File(name, rows.Count, [.. Columns(rows, extra ?? []).DistinctBy(column => column.Name)]);

    // Scripts may count columns, so a new one goes at the very end.
    private static CsvColumn[] Columns(IReadOnlyList<TraceRow> rows, IEnumerable<CsvColumn> extra) =>
    [
        CsvColumn.Number("time_s", i => rows[i].TimeSeconds),
        CsvColumn.Number("target", i => rows[i].Target),
        CsvColumn.Text("mode", i => rows[i].Mode),
        CsvColumn.Text("alarms", i => rows[i].Alarms),
        CsvColumn.Number("bis_true", i => rows[i].BisTrue),
        CsvColumn.Number("bis_measured", i => rows[i].BisMeasured),
        CsvColumn.Number("sqi", i => rows[i].Sqi),
        CsvColumn.Number("propofol_mg_s", i => rows[i].Propofol.Rate),
        CsvColumn.Number("remifentanil_ug_s", i => rows[i].Remifentanil.Rate),
        CsvColumn.Number("propofol_ce", i => rows[i].Propofol.Effect),
        CsvColumn.Number("remifentanil_ce", i => rows[i].Remifentanil.Effect),
        CsvColumn.Number("v_propofol", i => rows[i].Propofol.Move),
        CsvColumn.Number("v_remifentanil", i => rows[i].Remifentanil.Move),
        CsvColumn.Number("va_propofol", i => rows[i].Propofol.SteadyInput),
        CsvColumn.Number("va_remifentanil", i => rows[i].Remifentanil.SteadyInput),
        CsvColumn.Number("propofol_cp", i => rows[i].Propofol.Plasma),
        CsvColumn.Number("remifentanil_cp", i => rows[i].Remifentanil.Plasma),
        .. extra,
        CsvColumn.Number("stimulation", i => rows[i].Stimulation),
        CsvColumn.Number("disturbance", i => rows[i].Disturbance),
        CsvColumn.Number("sensitivity", i => rows[i].Sensitivity),
        CsvColumn.Number("bis_offset", i => rows[i].BisOffset),
        CsvColumn.Number("suppression_percent", i => rows[i].SuppressionPercent),
        CsvColumn.Number("emg_db", i => rows[i].EmgDb),
        .. rows.SignalNames().Select(name => CsvColumn.Number($"plant_{name}", i => rows[i].Signal(name))),
    ];
}
