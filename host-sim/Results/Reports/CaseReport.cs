using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>The report on one case.</summary>
internal static class CaseReport
{
    private const int MaxEpisodes = 100;

    private static readonly Metric[] Headlines =
    [
        Metric.TimeToTarget, Metric.Nadir, Metric.InRange,
        Metric.Propofol.InductionDose, Metric.Remifentanil.InductionDose,
    ];

    public static HtmlPage Page(CaseSummary summary)
    {
        var page = new HtmlPage(
            $"NanoTiva {summary.Extras.Source.ToString().ToLowerInvariant()} case: {summary.Result.ScenarioName}",
            summary.Description);
        foreach (string note in summary.Extras.Notes)
        {
            page.Paragraph(note);
        }

        page.Tiles(
            from metric in Headlines
            where summary.Metrics[metric] is not null
            select (metric.Label, $"{metric.Show(summary.Metrics[metric])} {metric.Unit}"));

        var plots = new CaseFigures(summary);
        Figure?[] dosing = summary.Extras.HasDoses
            ? [plots.Rates(), plots.Concentrations(), EquilibriumFigure.Of(summary.Result)]
            : [];
        Figure?[] figures = [plots.Bis(), .. summary.Extras.Figures, .. dosing];
        foreach (Figure figure in figures.OfType<Figure>())
        {
            page.Add(figure);
        }

        AddMetrics(page, summary);
        AddEpisodes(page, summary.Timeline);
        return page;
    }

    private static void AddMetrics(HtmlPage page, CaseSummary summary)
    {
        CaseMetrics? truth = summary.TrueBisMetrics;
        IEnumerable<string> OnTrueBis(Metric metric) => truth is null
            ? []
            : [truth.Measures.Any(measure => measure.Metric == metric) ? metric.Show(truth[metric]) : ""];

        page.Heading("Metrics");
        page.Table(
            truth is null ? ["Metric", "Measured"] : ["Metric", "Measured", "On true BIS"],
            from measure in summary.Metrics.Measures
            group measure by measure.Metric.Group into section
            where section.Any(measure => (measure.Value ?? truth?[measure.Metric]) is not null)
            from measure in section
            let metric = measure.Metric
            select new ReportRow(
                [metric.LabelWithUnit, metric.Show(measure.Value), .. OnTrueBis(metric)], metric.Group));
        page.SmallPrint(
            "The band is the target ± 10. IAE is the integral of the absolute error. Pump movement is the total " +
            "variation of the rate. A dash is a time never reached, or a figure without data.");
    }

    private static void AddEpisodes(HtmlPage page, CaseTimeline timeline)
    {
        List<(string Kind, Episode Episode)> episodes =
        [
            .. timeline.Events.Select(episode => ("event", episode))
                .Concat(timeline.Modes.Select(episode => ("mode", episode)))
                .Concat(timeline.Alarms.Select(episode => ("alarm", episode)))
                .OrderBy(item => item.episode.FromSeconds),
        ];
        if (episodes is [] or [("mode", _)])
        {
            return;
        }

        page.Heading("Events, modes and alarms");
        page.Table(
            ["From, min:s", "To", "Kind", "What"],
            episodes.Take(MaxEpisodes).Select(item => new ReportRow(
            [
                Display.Clock(item.Episode.FromSeconds),
                item.Episode.ToSeconds > item.Episode.FromSeconds ? Display.Clock(item.Episode.ToSeconds) : "",
                item.Kind,
                item.Episode.Name,
            ])),
            numeric: false);
        if (episodes.Count > MaxEpisodes)
        {
            page.SmallPrint(
                $"These are the first {MaxEpisodes} of {episodes.Count}. {SummaryJson.FileName} has them all.");
        }
    }
}
