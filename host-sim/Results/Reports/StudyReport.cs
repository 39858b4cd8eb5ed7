using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Results;

/// <summary>The report on a study.</summary>
internal static class StudyReport
{
    private const int MaxRefusals = 10;

    private static readonly Metric[] WorstColumns = [Metric.InductionIae, Metric.MaintenanceIae, Metric.Nadir];

    public static string Description(StudyDefinition study) =>
        $"{study.Count} patient{(study.Count == 1 ? "" : "s")}" +
        (study.PopulationFile is null ? "" : $" from {study.PopulationFile}") +
        FormattableString.Invariant($"; seed {study.Seed}");

    public static string RefusalNote(StudyArm arm) =>
        $"{arm.Controller.Name} has no plan for {arm.Refused.Count()} of {arm.Cases.Count} patients. They are " +
        $"left out of its figures and pairs; {StudyOutputs.PatientsFileName} gives each reason.";

    public static HtmlPage Page(StudyStatistics statistics)
    {
        StudyResult result = statistics.Result;
        var page = new HtmlPage($"NanoTiva study: {result.Definition.Scenario}", Description(result.Definition));
        AddHeadlines(page, statistics);
        AddPairs(page, statistics);

        var figures = new StudyFigures(result);
        for (int i = 0; i < figures.Arms.Count; i++)
        {
            page.Add(figures.Course(i));
        }

        foreach (StudyArm arm in figures.Arms.Where(arm => arm.Worst.Any()))
        {
            AddWorst(page, result.Definition, arm);
        }

        AddAllMetrics(page, statistics);
        AddRefusals(page, result);
        StudyDefinition study = result.Definition;
        page.Settings(
            [.. study.Controllers.Select(controller => (controller.Name, study.SettingsOf(controller)))],
            [
                .. study.Controllers.Select(each => ($"--external {each.Name}", each.Program?.Command)),
                ("--plant", study.Resolved.Plant?.Command),
                ("Set by patients' rows instead", OwnKeys(study.Resolved.Table ?? [])),
            ]);
        return page;
    }

    private static string? OwnKeys(IReadOnlyList<PatientSpec> rows)
    {
        IEnumerable<string?> Keys(PatientSpec row) =>
        [
            "sex, age, height_cm, weight_kg",
            row.Minutes is null ? null : "minutes",
            row.DelaySeconds is null ? null : "delay_s",
            row.Disturbance is null ? null : "disturbance",
            row.PropofolModel is null ? null : "propofol_model",
            row.RemifentanilModel is null ? null : "remifentanil_model",
            row.Surface is null ? null : "surface",
            .. TrueParameter.All.Select(parameter => parameter.Name).Where(row.Parameters.ContainsKey),
        ];
        return rows.Count == 0 ? null : string.Join(", ", rows.SelectMany(Keys).OfType<string>().Distinct());
    }

    private static string Unbroken(string text) => text.Replace(' ', '\u00A0');

    private static string Range(double low, double high, int decimals) =>
        " " + Unbroken($"({Display.Number(low, decimals)} to {Display.Number(high, decimals)})");

    private static void AddHeadlines(HtmlPage page, StudyStatistics statistics)
    {
        page.Heading("Results");
        IReadOnlyList<StudyArm> arms = statistics.Result.Arms;
        string Show(StudyArm arm, Headline headline) => Cell(statistics, arm, headline.Metric, spread =>
            headline.IsFifthPercentile || headline.Metric.IsShareOfPatients || spread.Count < 2
                ? headline.Metric.Show(headline.Of(spread))
                : Unbroken($"{headline.Metric.Show(spread.Mean)} ± {headline.Metric.Show(spread.Sd)}"));

        page.Table(
            ["Metric", .. arms.Select(arm => arm.Controller.Name)],
            Headlines.OfStudy.Select(line => new ReportRow([line.Label, .. arms.Select(arm => Show(arm, line))])));
        page.SmallPrint(
            "Mean ± standard deviation over patients, on the measured BIS. Every controller had the same patients and "
            + $"the same noise. {string.Join(' ', Headlines.Legend)} {CaseReport.Terms}");
        foreach (StudyArm arm in statistics.Result.Arms.Where(arm => arm.Refused.Any()))
        {
            page.Paragraph(RefusalNote(arm));
        }
    }

    private static void AddPairs(HtmlPage page, StudyStatistics statistics)
    {
        static string Show(Estimate? estimate, int decimals) => Display.Number(estimate?.Value, decimals) +
            (estimate is null || double.IsNaN(estimate.Low) ? "" : Range(estimate.Low, estimate.High, decimals));

        string baseline = statistics.Baseline.Controller.Name;
        List<ReportRow> rows =
        [
            .. from arm in statistics.Challengers
               from metric in Headlines.OfStudy.Select(headline => headline.Metric).Distinct()
               let pairs = statistics.Compare(arm, metric)
               select new ReportRow(
                   pairs is null ? [metric.LabelWithUnit, "no patient has a value under both"] :
                   [
                       metric.LabelWithUnit + (pairs.Pairs < arm.Cases.Count ? $" ({pairs.Pairs} pairs)" : ""),
                       Show(pairs.Difference, metric.Decimals),
                       pairs.Ratio is null ? "baseline is 0" : Show(pairs.Ratio, 2),
                   ],
                   $"{arm.Controller.Name} against {baseline}"),
        ];
        if (rows.Count > 0)
        {
            page.Heading($"Paired with {baseline}");
            page.Table(["Metric", "Difference (95 % CI)", "Ratio (95 % CI)"], rows);
            page.SmallPrint(
                "Student's interval for the difference and the delta method's for the ratio of means. Both are rough " +
                "with few patients, or a rare event, and neither allows for the number of comparisons.");
        }
    }

    private static void AddWorst(HtmlPage page, StudyDefinition study, StudyArm arm)
    {
        page.Add(StudyFigures.Worst(arm));
        page.Table(
            ["Patient", .. WorstColumns.Select(metric => metric.Label)],
            arm.Worst.Select(worst => worst.Case).Select(c => new ReportRow(
                [
                    $"{c.PatientId}: {c.Patient}",
                    .. WorstColumns.Select(metric => c.Metrics![metric] is { } value
                        ? metric.Show(value)
                        : c.Metrics.Why(metric, arm.Bands!.Target[^1].Seconds)),
                ],
                Command: study.RerunCommand(c.PatientId, arm.Controller))));
    }

    private static void AddAllMetrics(HtmlPage page, StudyStatistics statistics)
    {
        page.Heading("All metrics");
        IReadOnlyList<StudyArm> arms = statistics.Result.Arms;
        string Show(StudyArm arm, Metric metric) => Cell(statistics, arm, metric, spread => metric.IsShareOfPatients
            ? metric.Show(spread.Mean)
            : metric.Show(spread.Median) + Range(spread.P5, spread.P95, metric.Decimals));

        page.Table(
            ["Metric", .. arms.Select(arm => arm.Controller.Name)],
            from metric in statistics.Metrics.Union(MissingValues.Optional)
            group metric by metric.Group into section
            from metric in section
            select new ReportRow([metric.LabelWithUnit, .. arms.Select(arm => Show(arm, metric))], section.Key));
        page.SmallPrint(
            "Median (5th to 95th percentile), or the share of patients. n is given where some patients have no value, "
            + "as for a time never reached.");
    }

    private static string Cell(StudyStatistics statistics, StudyArm arm, Metric metric, Func<Spread, string> show) =>
        statistics.SpreadOf(arm, metric) is { } spread
            ? show(spread) + (spread.Count < arm.Cases.Count ? ", " + Unbroken($"n = {spread.Count}") : "")
            : arm.Why(metric);

    private static void AddRefusals(HtmlPage page, StudyResult result)
    {
        foreach (StudyArm arm in result.Arms.Where(arm => arm.Refused.Any()))
        {
            page.Heading($"Refused by {arm.Controller.Name}");
            page.Table(
                ["Patient", "Reason"],
                arm.Refused.Take(MaxRefusals).Select(c => new ReportRow([$"{c.PatientId}: {c.Patient}", c.Refusal!])),
                numeric: false);
            if (arm.Refused.Count() > MaxRefusals)
            {
                page.SmallPrint($"These are the first {MaxRefusals}. {StudyOutputs.PatientsFileName} has them all.");
            }
        }
    }
}
