using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>A study's main table for a paper: a tabular to <c>\input</c>, in ASCII, which needs booktabs.</summary>
internal static class LatexTable
{
    public const string FileName = "table.tex";

    public static OutputFile Of(StudyStatistics statistics)
    {
        StudyResult result = statistics.Result;
        string[] lines =
        [
            Comment($"NanoTiva {Display.Version}, study {result.Definition.Scenario}: "
                + $"{StudyReport.Description(result.Definition)}. It needs \\usepackage{{booktabs}}."),
            Comment("Mean +/- standard deviation over patients, on the measured BIS. Differences are paired, from "
                + $"{result.Baseline.Name}, with 95 % intervals."),
            $@"\begin{{tabular}}{{l{new string('r', result.Arms.Count)}}}",
            @"\toprule",
            Row(["Metric", .. result.Arms.Select(arm => arm.Name)]),
            .. Section(result, statistics, statistics.Headlines),
            .. statistics.Groups.SelectMany(group =>
                Section(result, group, Headlines.Main.Select(main => new Headline(main.Metric)))),
            @"\bottomrule",
            @"\end{tabular}",
        ];
        return OutputFile.Text(FileName, string.Concat(lines.Select(line => line + "\n")));
    }

    /// <summary>Text that LaTeX sets as it stands. Letters beyond ASCII in a user's names stay as they are.</summary>
    public static string Escape(string text) => string.Concat(TerminalText.Safe(text).Select(c => c switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{c}",
        '[' or ']' or '*' => $"{{{c}}}",
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' or '>' or '|' => $"${c}$",
        'µ' => @"$\mu$",
        '±' => @"$\pm$",
        '·' => @"$\cdot$",
        '−' => "$-$",
        '–' => "--",
        _ => c.ToString(),
    }));

    private static IEnumerable<string> Section(StudyResult result, StudyGroup group, IEnumerable<Headline> headlines)
    {
        yield return @"\midrule";
        yield return $@"\multicolumn{{{result.Arms.Count + 1}}}{{l}}{{\emph{{{Escape(group.NameWithCount)}}}}} \\";
        foreach (Headline headline in headlines)
        {
            Metric metric = headline.Metric;
            string Mean(StudyArm arm) => group.SpreadOf(arm, metric) is not { } spread ? Display.Missing
                : Signed(headline.Show(spread)) + (spread.Count < group.Count ? $" (n = {spread.Count})" : "");
            string Difference(StudyArm arm) =>
                Signed(group.Compare(arm, metric)?.Difference.Show(metric.Decimals) ?? "");

            yield return Row([headline.Label, .. result.Arms.Select(Mean)]);
            if (!headline.IsFifthPercentile && result.Arms.Any(arm => group.Compare(arm, metric) is not null))
            {
                yield return @"\quad " + Row(["difference (95 % CI)", .. result.Arms.Select(Difference)]);
            }
        }
    }

    private static string Signed(string numbers) => numbers.Replace('-', '−');

    private static string Comment(string text) => $"% {TerminalText.Safe(text)}";

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells.Select(Escape)) + @" \\";
}
