using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using static NanoTiva.Host.Results.SummaryJson;

namespace NanoTiva.Host.Results;

/// <summary>Writes what <c>study</c> leaves behind.</summary>
internal static class StudyOutputs
{
    public const string PatientsFileName = "patients.csv";

    /// <summary>Call before the study runs. See <see cref="OutputFolder.Open"/>.</summary>
    public static OutputFolder Open(string path, string[]? others = null, params string?[] inputs) =>
        OutputFolder.Open(path, [PatientsFileName, SummaryJson.FileName, HtmlPage.FileName, .. others ?? []], inputs);

    public static void Write(StudyResult result, OutputFolder folder, TextWriter terminal)
    {
        var statistics = new StudyStatistics(result);
        folder.Write(
            Patients(statistics), SummaryJson.File(Summary(statistics)), StudyReport.Page(statistics).ToFile());
        Print(statistics, terminal);
        terminal.WriteLine(TerminalText.Safe(
            $"Wrote {folder.PathOf(HtmlPage.FileName)}, with {PatientsFileName} and {SummaryJson.FileName}."));
    }

    private static OutputFile Patients(StudyStatistics statistics)
    {
        IReadOnlyList<StudyArm> arms = statistics.Result.Arms;
        StudyCase At(int row) => arms[row % arms.Count].Cases[row / arms.Count];
        return CsvTable.File(
            PatientsFileName,
            arms.Count * statistics.Result.Definition.Count,
            [
                CsvColumn.Text("id", row => At(row).PatientId),
                CsvColumn.Text("controller", row => arms[row % arms.Count].Controller.Name),
                CsvColumn.Text("sex", row => At(row).Patient.Sex.ToString().ToLowerInvariant()),
                CsvColumn.Number("age", row => At(row).Patient.AgeYears),
                CsvColumn.Number("height_cm", row => At(row).Patient.HeightCm),
                CsvColumn.Number("weight_kg", row => At(row).Patient.WeightKg),
                .. statistics.Metrics.Select(metric => CsvColumn.Number(metric.Key, row => At(row).Metrics?[metric])),
                CsvColumn.Text("refused", row => At(row).Refusal ?? ""),
            ]);
    }

    private static JsonObject Summary(StudyStatistics statistics)
    {
        StudyDefinition study = statistics.Result.Definition;
        return new JsonObject
        {
            ["version"] = Display.Version,
            ["scenario"] = study.Scenario,
            ["seed"] = study.Seed,
            ["population"] = study.PopulationFile,
            ["patients"] = study.Count,
            ["controllers"] = Object(
                statistics.Result.Arms, arm => arm.Controller.Name, arm => Summary(statistics, arm)),
            ["baseline"] = study.Baseline.Name,
            ["paired"] = Object(
                statistics.Challengers,
                arm => arm.Controller.Name,
                arm => Object(
                    statistics.Metrics.Where(metric => statistics.Compare(arm, metric) is not null),
                    metric => metric.Key,
                    metric => ToJson(statistics.Compare(arm, metric)!))),
            ["settings"] = study.SettingsOf(study.Controllers[0]),
        };
    }

    private static JsonObject Summary(StudyStatistics statistics, StudyArm arm)
    {
        List<Metric> metrics = [.. StudyStatistics.MetricsOf(arm).Union(Headlines.OfStudy.Select(h => h.Metric))];
        JsonObject summary = Object(metrics.Select(metric => new Measure(metric, statistics.Overall(arm, metric))));
        summary["completed"] = arm.Cases.Count - arm.Refused.Count();
        summary["refused"] = arm.Refused.Count();
        summary["spread"] = Object(metrics, metric => metric.Key, metric => ToJson(statistics.SpreadOf(arm, metric)));
        summary["worst"] = new JsonArray(
        [
            .. arm.Worst.Select(worst => new JsonObject
            {
                ["id"] = worst.Case.PatientId,
                ["command"] = statistics.Result.Definition.RerunCommand(worst.Case.PatientId, arm.Controller),
            }),
        ]);
        summary["missing"] = Object(
            metrics.Where(metric => statistics.SpreadOf(arm, metric) is null), m => m.Key, m => arm.Why(m));
        summary["settings"] = statistics.Result.Definition.SettingsOf(arm.Controller);
        return summary;
    }

    private static JsonObject? ToJson(Spread? spread) => spread is null ? null : new()
    {
        ["n"] = spread.Count,
        ["mean"] = Number(spread.Mean),
        ["sd"] = Number(spread.Sd),
        ["min"] = Number(spread.Min),
        ["p5"] = Number(spread.P5),
        ["median"] = Number(spread.Median),
        ["p95"] = Number(spread.P95),
        ["max"] = Number(spread.Max),
    };

    private static JsonObject ToJson(PairedComparison comparison) => new()
    {
        ["pairs"] = comparison.Pairs,
        ["difference"] = Number(comparison.Difference.Value),
        ["difference_ci95"] = Interval(comparison.Difference),
        ["ratio"] = Number(comparison.Ratio?.Value),
        ["ratio_ci95"] = Interval(comparison.Ratio),
    };

    private static JsonArray? Interval(Estimate? estimate) =>
        estimate is null || double.IsNaN(estimate.Low) ? null : new(Number(estimate.Low), Number(estimate.High));

    private static void Print(StudyStatistics statistics, TextWriter terminal)
    {
        IReadOnlyList<StudyArm> arms = statistics.Result.Arms;
        string Cell(StudyArm arm, Headline headline)
        {
            Spread? spread = statistics.SpreadOf(arm, headline.Metric);
            Estimate? ratio = headline.IsFifthPercentile ? null : statistics.Compare(arm, headline.Metric)?.Ratio;
            return (spread is null ? arm.Why(headline.Metric) : headline.Metric.Show(headline.Of(spread)))
                + (ratio is null ? "" : $" ({Display.Number(ratio.Value, 2)})")
                + (spread?.Count < arm.Cases.Count ? $", n = {spread.Count}" : "");
        }

        terminal.WriteLine(TerminalText.Safe(
            $"{statistics.Result.Definition.Scenario}: {StudyReport.Description(statistics.Result.Definition)}"));
        TerminalText.WriteTable(
            terminal,
            [
                [
                    "Mean on the measured BIS" +
                        (arms.Count > 1 ? $" (ratio to {statistics.Baseline.Controller.Name})" : ""),
                    .. arms.Select(arm => arm.Controller.Name),
                ],
                .. Headlines.OfStudy.Select(
                    string[] (headline) => [headline.Label, .. arms.Select(arm => Cell(arm, headline))]),
            ]);
        terminal.WriteLine(string.Join(Environment.NewLine, Headlines.Legend));
        foreach (StudyArm arm in arms.Where(arm => arm.Refused.Any()))
        {
            terminal.WriteLine(StudyReport.RefusalNote(arm));
        }
    }
}
