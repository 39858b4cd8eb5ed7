using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>The report on one case.</summary>
internal static class CaseReport
{
    public const string Terms = "IAE is the area between BIS and its target, so less is better. "
        + "Movement is the sum of a pump's changes of rate, up and down, in a minute.";

    private const int MaxEpisodes = 100;

    public static HtmlPage Page(CaseSummary summary)
    {
        var page = new HtmlPage(
            $"NanoTiva {summary.Extras.Source.ToString().ToLowerInvariant()} case: {summary.Result.ScenarioName}",
            summary.Description);
        foreach (string note in summary.Extras.Notes)
        {
            page.Paragraph(note);
        }

        page.AddOutcomes(summary.Extras.Verdict, summary.Extras.Outcomes);
        page.Tiles([.. Headlines.Of(summary.Metrics).Select(metric => Tile(summary, metric)), .. MeanRates(summary)]);
        page.SmallPrint(string.Join(' ', [.. Headlines.Legend, Terms]));

        var plots = new CaseFigures(summary);
        bool dosed = summary.Extras.HasDoses;
        Figure?[] figures = dosed
            ? [plots.Bis(), plots.Rates(), plots.Concentrations(), plots.Signals(), plots.Learnt()]
            : [plots.Bis()];
        Array.ForEach([.. figures.OfType<Figure>(), .. summary.Extras.Figures], page.Add);
        AddEpisodes(page, summary.Timeline);
        AddMetrics(page, summary);
        if (new ControlFigures(summary).All() is [_, ..] control)
        {
            page.Part("The controller, in the paper's units");
            Array.ForEach(control, page.Add);
        }

        Scenario? scenario = summary.Extras.Scenario;
        page.Settings(
            [("", summary.Settings)],
            [
                ("--external", scenario?.Controller.Program?.Command),
                ("--plant", scenario?.Plant?.Command),
                ("This patient's delay", summary.Extras.Subject?.DelaySeconds is int own ? $"{own} s" : null),
            ]);
        return page;
    }

    private static (string, string) Tile(CaseSummary summary, Metric metric) => (
        metric.Label,
        summary.Show(metric) is [.., >= '0' and <= '9'] number && summary.Metrics[metric] is not null
            ? $"{number} {metric.Unit}"
            : summary.Show(metric));

    private static IEnumerable<(string, string)> MeanRates(CaseSummary summary)
    {
        CaseResult result = summary.Result;
        int from = summary.Extras.InductionAtSeconds + CaseMetrics.InductionSeconds;
        int to = CaseMetrics.MaintenanceEnd(result) - result.Rows[0].TimeSeconds;
        string Mean(DrugView drug) => Display.Number(
            drug.ClinicalRates(result, i => drug.Sample(result.Rows[i]).Rate)[from..to].Average(), drug.Decimals);

        // The time with remifentanil off is known just when these are, and is missing for the same reasons.
        bool known = summary.Metrics[Metric.RemifentanilOff] is not null;
        return DrugView.Both.Select(drug => (
            $"{drug.Name} in maintenance, mean",
            known ? $"{Mean(drug)} {drug.ClinicalUnit}" : summary.Show(Metric.RemifentanilOff)));
    }

    private static void AddMetrics(HtmlPage page, CaseSummary summary)
    {
        CaseMetrics? truth = summary.TrueBisMetrics;
        string[] Cells(Metric metric)
        {
            string measured = summary.Show(metric);
            string? onTruth = truth?.Measures.Any(m => m.Metric == metric) == true ? summary.Show(metric, truth) : null;

            // A reason that holds for both columns is given once.
            return truth is null || (summary.Metrics[metric] is null && (onTruth ?? measured) == measured)
                ? [metric.LabelForCase, measured]
                : [metric.LabelForCase, measured, onTruth ?? ""];
        }

        page.Heading("Metrics");
        page.Table(
            truth is null ? ["Metric", "Measured"] : ["Metric", "Measured", "On true BIS"],
            summary.Metrics.Measures.Select(measure => measure.Metric).Union(MissingValues.Optional)
                .GroupBy(metric => metric.Group)
                .SelectMany(section => section.Select(metric => new ReportRow(Cells(metric), section.Key))));
    }

    private static void AddEpisodes(HtmlPage page, CaseTimeline timeline)
    {
        List<(string What, Episode Episode)> episodes =
        [
            .. timeline.Events.Select(episode => ($"Event: {episode.Name}", episode))
                .Concat(timeline.Modes.Select(episode => ($"Mode: {episode.Name}", episode)))
                .Concat(timeline.Alarms.Select(episode =>
                    ($"Alarm: {AlarmWords.Of(episode.Name).Meaning} ({episode.Name})", episode)))
                .OrderBy(item => item.episode.FromSeconds),
        ];
        if (episodes is [] or [("Mode: automatic", _)])
        {
            return;
        }

        page.Heading("Events, modes and alarms");
        page.Table(
            ["Time, min:s", "What"],
            episodes.Take(MaxEpisodes).Select(item => new ReportRow(
            [
                Display.Clock(item.Episode.FromSeconds) + (item.Episode.ToSeconds > item.Episode.FromSeconds
                    ? $"\u00A0to\u00A0{Display.Clock(item.Episode.ToSeconds)}"
                    : ""),
                item.What,
            ])),
            numeric: false);
        if (episodes.Count > MaxEpisodes)
        {
            page.SmallPrint(
                $"These are the first {MaxEpisodes} of {episodes.Count}. {SummaryJson.FileName} has them all.");
        }
    }
}
