using NanoTiva.Host.Input;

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
        return page;
    }

    private static string Unbroken(string text) => text.Replace(' ', '\u00A0');

    private static string Range(double low, double high, int decimals) =>
        " " + Unbroken($"({Display.Number(low, decimals)} to {Display.Number(high, decimals)})");

    private static void AddHeadlines(HtmlPage page, StudyStatistics statistics)
    {
        page.Heading("Results");
        AddByController(page, statistics, StudyStatistics.Headlines, grouped: false, (metric, spread) =>
            metric == Metric.Below40 || spread.Count < 2
                ? metric.Show(spread.Mean)
                : Unbroken($"{metric.Show(spread.Mean)} ± {metric.Show(spread.Sd)}"));
        page.SmallPrint(
            "Mean ± standard deviation over patients, on the measured BIS. Induction is the first 10 minutes, " +
            "and the band is the target ± 10. Every controller had the same patients and the same noise.");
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
               from metric in StudyStatistics.Headlines
               let pairs = statistics.Compare(arm, metric)
               where pairs is not null
               select new ReportRow(
                   [
                       metric.LabelWithUnit, $"{pairs.Pairs}",
                       Show(pairs.Difference, metric.Decimals), Show(pairs.Ratio, 3),
                   ],
                   $"{arm.Controller.Name} against {baseline}"),
        ];
        if (rows.Count > 0)
        {
            page.Heading($"Paired with {baseline}");
            page.Table(["Metric", "Pairs", "Difference (95 % CI)", "Ratio (95 % CI)"], rows);
            page.SmallPrint(
                "Student's interval for the difference and the delta method's for the ratio of means. Both are rough " +
                "with few patients, or few below BIS 40, and neither allows for the number of comparisons.");
        }
    }

    private static void AddWorst(HtmlPage page, StudyDefinition study, StudyArm arm)
    {
        page.Add(StudyFigures.Worst(arm));
        page.Table(
            ["Patient", .. WorstColumns.Select(metric => metric.Label)],
            arm.Worst.Select(worst => worst.Case).Select(c => new ReportRow(
                [$"{c.PatientId}: {c.Patient}", .. WorstColumns.Select(metric => metric.Show(c.Metrics![metric]))],
                Command: study.RerunCommand(c.PatientId, arm.Controller))));
    }

    private static void AddAllMetrics(HtmlPage page, StudyStatistics statistics)
    {
        page.Heading("All metrics");
        IEnumerable<Metric> metrics = statistics.Metrics.Where(metric => metric != Metric.Below40);
        AddByController(page, statistics, metrics, grouped: true, (metric, spread) =>
            metric.Show(spread.Median) + Range(spread.P5, spread.P95, metric.Decimals) +
            (spread.Count < statistics.Result.Definition.Count ? ", " + Unbroken($"n = {spread.Count}") : ""));
        page.SmallPrint(
            "Median (5th to 95th percentile). n is given where some patients have no value, as for a time " +
            "never reached.");
    }

    private static void AddByController(
        HtmlPage page,
        StudyStatistics statistics,
        IEnumerable<Metric> metrics,
        bool grouped,
        Func<Metric, Spread, string> show)
    {
        IReadOnlyList<StudyArm> arms = statistics.Result.Arms;
        page.Table(
            ["Metric", .. arms.Select(arm => arm.Controller.Name)],
            from metric in metrics
            let cells = arms.Select(arm =>
                statistics.SpreadOf(arm, metric) is { } s ? show(metric, s) : Display.Missing)
            select new ReportRow([metric.LabelWithUnit, .. cells], grouped ? metric.Group : null));
    }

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
