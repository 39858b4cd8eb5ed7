using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using static NanoTiva.Host.Results.SummaryJson;

namespace NanoTiva.Host.Results;

/// <summary>Writes what <c>study</c> leaves behind.</summary>
internal static class StudyOutputs
{
    public const string PatientsFileName = "patients.csv";

    /// <summary>Call before the study runs. See <see cref="OutputFolder.Open"/>.</summary>
    public static OutputFolder Open(string path, string[]? others = null, params string?[] inputs) =>
        OutputFolder.Open(path, [PatientsFileName, SummaryJson.FileName, HtmlPage.FileName, .. others ?? []], inputs);

    /// <summary>The further files that <c>--figures</c> may write.</summary>
    public static string[] FigureNames(StudyDefinition study) =>
        study.WithFigures ? [LatexTable.FileName, .. StudyFigureSet.FileNames(study)] : [];

    public static void Write(StudyResult result, OutputFolder folder, TextWriter terminal)
    {
        var statistics = new StudyStatistics(result);
        var figures = new StudyFigureSet(statistics);
        bool withFigures = result.Definition.WithFigures;
        OutputFile[] forPaper = withFigures ? [LatexTable.Of(statistics), .. figures.Files()] : [];
        folder.Write(
        [
            Patients(result), SummaryJson.File(Summary(statistics)), StudyReport.Page(statistics, figures).ToFile(),
            .. forPaper,
        ]);
        StudyTerminal.Print(statistics, terminal);
        terminal.WriteLine(TerminalText.Safe(
            $"Wrote {folder.PathOf(HtmlPage.FileName)}, with {PatientsFileName}"
            + $"{(withFigures ? $", {LatexTable.FileName}, figures/" : "")} and {SummaryJson.FileName}."));
    }

    private static OutputFile Patients(StudyResult result)
    {
        IReadOnlyList<StudyArm> arms = result.Arms;
        IReadOnlyList<string> groups = result.Definition.Groups;
        StudyCase At(int row) => arms[row % arms.Count].Cases[row / arms.Count];
        return CsvTable.File(
            PatientsFileName,
            arms.Count * result.Definition.Count,
            [
                CsvColumn.Text("id", row => At(row).PatientId),
                CsvColumn.Text("controller", row => arms[row % arms.Count].Name),
                CsvColumn.Text("sex", row => At(row).Patient.Sex.ToString().ToLowerInvariant()),
                CsvColumn.Number("age", row => At(row).Patient.AgeYears),
                CsvColumn.Number("height_cm", row => At(row).Patient.HeightCm),
                CsvColumn.Number("weight_kg", row => At(row).Patient.WeightKg),
                .. result.Metrics.Select(metric => CsvColumn.Number(metric.Key, row => At(row).Metrics?[metric])),
                CsvColumn.Text("refused", row => At(row).Refusal ?? ""),
                .. groups is [] ? [] : (CsvColumn[])[CsvColumn.Text("group", row => groups[At(row).Index])],
            ]);
    }

    private static JsonObject Summary(StudyStatistics statistics)
    {
        StudyResult result = statistics.Result;
        StudyDefinition study = result.Definition;
        var summary = new JsonObject
        {
            ["version"] = Display.Version,
            ["scenario"] = study.Scenario,
            ["seed"] = study.Seed,
            ["population"] = study.PopulationFile,
            ["patients"] = study.Count,
            ["controllers"] = Object(result.Arms, arm => arm.Name, arm => Summary(statistics, arm)),
            ["baseline"] = study.Baseline.Name,
            ["paired"] = Paired(result, statistics),
            ["identical"] = ScenarioSettings.Json(result.IdenticalArms().Select(same => same.Select(arm => arm.Name))),
            ["settings"] = study.SettingsOf(study.Controllers[0]),
        };
        if (study.Grouping is { } grouping)
        {
            summary["group_by"] = grouping.ToString();
            summary["groups"] = Object(statistics.Groups, group => group.Name, group => new JsonObject
            {
                ["patients"] = group.Count,
                ["controllers"] = Object(result.Arms, arm => arm.Name, arm => Means(group, arm)),
                ["paired"] = Paired(result, group),
            });
        }

        return summary;
    }

    private static JsonObject Paired(StudyResult result, StudyGroup group) => Object(
        result.Challengers,
        arm => arm.Name,
        arm => Object(
            result.Metrics.Where(metric => group.Compare(arm, metric) is not null),
            metric => metric.Key,
            metric => ToJson(group.Compare(arm, metric)!)));

    private static JsonObject Means(StudyGroup group, StudyArm arm)
    {
        List<Metric> metrics = [.. arm.Metrics.Union(Headlines.OfStudy.Select(headline => headline.Metric))];
        JsonObject means = Object(metrics.Select(metric => new Measure(metric, group.Overall(arm, metric))));
        int refused = group.CasesOf(arm).Count(each => each.Refusal is not null);
        means["completed"] = group.Count - refused;
        means["refused"] = refused;
        means["spread"] = Object(metrics, metric => metric.Key, metric => ToJson(group.SpreadOf(arm, metric)));
        means["missing"] = Object(
            metrics.Where(metric => group.SpreadOf(arm, metric) is null), m => m.Key, m => arm.Why(m, group));
        return means;
    }

    private static JsonObject Summary(StudyStatistics statistics, StudyArm arm)
    {
        StudyDefinition study = statistics.Result.Definition;
        JsonObject summary = Means(statistics, arm);
        summary["worst"] = new JsonArray(
        [
            .. arm.Worst.Select(worst => new JsonObject
            {
                ["id"] = worst.Case.PatientId,
                ["command"] = study.RerunCommand(worst.Case.PatientId, arm.Controller),
            }),
        ]);
        summary["varied"] = Object(arm.Controller.Varied, each => each.Key, each => ScenarioSettings.Json(each.Value));
        summary["settings"] = study.SettingsOf(arm.Controller);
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
}
