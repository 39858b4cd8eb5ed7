using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>How a case's expectations and its verdict appear in a summary, a report and a terminal.</summary>
internal static class OutcomeViews
{
    /// <summary>Such as "NOT PERFORMED".</summary>
    public static string Banner(this TestVerdict verdict) => Words.Of(verdict).Replace('-', ' ').ToUpperInvariant();

    public static JsonArray ToJson(this IEnumerable<Outcome> outcomes) => new(
    [
        .. outcomes.Select(outcome => new JsonObject
        {
            ["verdict"] = Words.Of(outcome.Verdict),
            ["text"] = outcome.Text,
            ["response_s"] = outcome.ResponseSeconds,
        }),
    ]);

    public static void AddOutcomes(this HtmlPage page, TestVerdict? verdict, IReadOnlyList<Outcome> outcomes)
    {
        if (outcomes is [])
        {
            return;
        }

        page.Heading(verdict is { } given ? $"Verdict: {given.Banner()}" : "Expectations");
        page.Table(
            ["Result", "Check"],
            outcomes.OrderByDescending(outcome => outcome.Verdict)
                .Select(outcome => new ReportRow([outcome.Verdict.Banner(), outcome.Text])),
            numeric: false);
    }
}
