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

    /// <summary>What a reader must know to read the figures rightly.</summary>
    public static IEnumerable<string> Notes(StudyResult result) =>
    [
        .. result.Arms.Where(arm => arm.Refused.Any()).Select(arm =>
            $"{arm.Name} has no plan for {arm.Refused.Count()} of {arm.Cases.Count} patients. They are "
            + $"left out of its figures and pairs; {StudyOutputs.PatientsFileName} gives each reason."),
        .. result.IdenticalArms().Select(same =>
            $"{string.Join(" and ", same.Select(arm => arm.Name))} gave identical results in every patient, so what "
            + "differs between them had no effect here."),
    ];

    public static HtmlPage Page(StudyStatistics statistics, StudyFigureSet figures)
    {
        StudyResult result = statistics.Result;
        var page = new HtmlPage($"NanoTiva study: {result.Definition.Scenario}", Description(result.Definition));
        page.Heading("Results");
        AddHeadlines(page, statistics, statistics);
        page.SmallPrint(
            "Mean ± standard deviation over patients, on the measured BIS. Every controller had the same patients and "
            + $"the same noise. {string.Join(' ', Headlines.Legend)} {CaseReport.Terms}");
        Array.ForEach([.. Notes(result)], page.Paragraph);
        Array.ForEach([.. figures.Sweeps.OfType<Figure>()], page.Add);
        if (result.Challengers.Any())
        {
            page.Heading($"Paired with {result.Baseline.Name}");
            AddPairs(page, statistics, statistics);
            page.SmallPrint(
                "Shares of patients have score intervals. Other metrics have Student's interval for the difference and "
                + "the delta method's for the ratio of means, which are rough with few patients. None allows for the "
                + "number of comparisons.");
        }

        Array.ForEach([.. new[] { figures.Differences }.OfType<Figure>()], page.Add);
        foreach (StudyGroup group in statistics.Groups)
        {
            page.Heading($"By {result.Definition.Grouping}: {group.NameWithCount}");
            AddHeadlines(page, statistics, group);
            AddPairs(page, statistics, group);
        }

        Array.ForEach([.. figures.Courses.OfType<Figure>()], page.Add);
        foreach ((StudyArm arm, Figure? worst) in result.Arms.Zip(figures.Worst).Where(each => each.Second is not null))
        {
            page.Add(worst!);
            AddWorst(page, result.Definition, arm);
        }

        AddAllMetrics(page, statistics);
        AddRefusals(page, result);
        StudyDefinition study = result.Definition;
        page.Settings(
            [.. study.Controllers.Select(controller => (controller.Name, study.SettingsOf(controller)))],
            [
                .. study.Controllers.Select(each => ($"--external {each.Stem}", each.Program?.Command)).Distinct(),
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

    private static void AddHeadlines(HtmlPage page, StudyStatistics statistics, StudyGroup group)
    {
        IReadOnlyList<StudyArm> arms = statistics.Result.Arms;
        string Show(StudyArm arm, Headline line) =>
            Cell(group, arm, line.Metric, spread => Unbroken(line.Show(spread)));

        page.Table(
            ["Metric", .. arms.Select(arm => arm.Name)],
            statistics.Headlines.Select(line => new ReportRow([line.Label, .. arms.Select(arm => Show(arm, line))])));
    }

    private static void AddPairs(HtmlPage page, StudyStatistics statistics, StudyGroup patients)
    {
        static string Show(Estimate estimate, int decimals) => Display.Number(estimate.Value, decimals) +
            (double.IsNaN(estimate.Low) ? "" : Range(estimate.Low, estimate.High, decimals));

        List<ReportRow> rows =
        [
            .. from arm in statistics.Result.Challengers
               from metric in statistics.Headlines.Select(headline => headline.Metric).Distinct()
               let pairs = patients.Compare(arm, metric)
               select new ReportRow(
                   pairs is null ? [metric.LabelWithUnit, "no patient has a value under both"] :
                   [
                       metric.LabelWithUnit + (pairs.Pairs < patients.Count ? $" ({pairs.Pairs} pairs)" : ""),
                       Show(pairs.Difference, metric.Decimals),
                       pairs.Ratio is { } ratio ? Show(ratio, 2)
                           : metric.IsOfPlant ? "values are not all positive" : "baseline is 0",
                   ],
                   $"{arm.Name} against {statistics.Result.Baseline.Name}"),
        ];
        if (rows.Count > 0)
        {
            page.Table(["Metric", "Difference (95 % CI)", "Ratio (95 % CI)"], rows);
        }
    }

    private static void AddWorst(HtmlPage page, StudyDefinition study, StudyArm arm)
    {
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
            from metric in statistics.Result.Metrics.Union(MissingValues.Optional)
            group metric by metric.Group into section
            from metric in section
            select new ReportRow([metric.LabelWithUnit, .. arms.Select(arm => Show(arm, metric))], section.Key));
        page.SmallPrint(
            "Median (5th to 95th percentile), or the share of patients. n is given where some patients have no value, "
            + "as for a time never reached.");
    }

    private static string Cell(StudyGroup group, StudyArm arm, Metric metric, Func<Spread, string> show) =>
        group.SpreadOf(arm, metric) is { } spread
            ? show(spread) + (spread.Count < group.Count ? ", " + Unbroken($"n = {spread.Count}") : "")
            : arm.Why(metric, group);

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
