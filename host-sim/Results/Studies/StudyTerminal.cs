using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>What <c>study</c> prints.</summary>
internal static class StudyTerminal
{
    private const int MaxWidth = 120;

    public static void Print(StudyStatistics statistics, TextWriter terminal)
    {
        StudyResult result = statistics.Result;
        terminal.WriteLine(
            TerminalText.Safe($"{result.Definition.Scenario}: {StudyReport.Description(result.Definition)}"));
        PrintMeans(statistics, terminal);
        PrintDifferences(statistics, terminal);
        terminal.WriteLine(string.Join(Environment.NewLine, Headlines.Legend));
        foreach (string note in StudyReport.Notes(result))
        {
            terminal.WriteLine(TerminalText.Safe(note));
        }
    }

    private static void PrintMeans(StudyStatistics statistics, TextWriter terminal)
    {
        string Cell(StudyArm arm, Headline headline)
        {
            Spread? spread = statistics.SpreadOf(arm, headline.Metric);
            Estimate? ratio = headline.IsFifthPercentile ? null : statistics.Compare(arm, headline.Metric)?.Ratio;
            return (spread is null ? arm.Why(headline.Metric, statistics) : headline.Metric.Show(headline.Of(spread)))
                + (ratio is null ? "" : $" ({Display.Number(ratio.Value, 2)})")
                + (spread?.Count < arm.Cases.Count ? $", n = {spread.Count}" : "");
        }

        StudyResult result = statistics.Result;
        string[] labels =
        [
            "Mean on the measured BIS" + (result.Arms.Count > 1 ? $" (ratio to {result.Baseline.Name})" : ""),
            .. statistics.Headlines.Select(headline => headline.Label),
        ];
        string[][] columns =
        [
            .. result.Arms.Select(string[] (arm) => [arm.Name, .. statistics.Headlines.Select(h => Cell(arm, h))]),
        ];

        // The many arms of a sweep go into several tables, each of which fits a terminal.
        static int Width(string[] column) => column.Max(cell => cell.Length) + 3;
        for (int first = 0, count; first < columns.Length; first += count)
        {
            count = 1;
            while (first + count < columns.Length
                && Width(labels) + columns[first..(first + count + 1)].Sum(Width) <= MaxWidth)
            {
                count++;
            }

            string[][] shown = columns[first..(first + count)];
            TerminalText.WriteTable(
                terminal, [.. labels.Select(string[] (label, row) => [label, .. shown.Select(cells => cells[row])])]);
            terminal.WriteLine();
        }
    }

    private static void PrintDifferences(StudyStatistics statistics, TextWriter terminal)
    {
        StudyResult result = statistics.Result;
        string[] Row(string label, StudyGroup group, StudyArm arm) =>
        [
            label,
            .. Headlines.Main.Select(main =>
                group.Compare(arm, main.Metric)?.Difference.Show(main.Metric.Decimals) ?? Display.Missing),
        ];

        string[][] rows =
        [
            .. result.Challengers.SelectMany(arm => statistics.Groups
                .Select(group => Row($"  {group.NameWithCount}", group, arm)).Prepend(Row(arm.Name, statistics, arm))),
        ];
        if (rows is not [])
        {
            terminal.WriteLine(TerminalText.Safe($"Paired difference from {result.Baseline.Name} (95 % interval)"));
            TerminalText.WriteTable(terminal, [["", .. Headlines.Main.Select(main => main.ShortLabel)], .. rows]);
            terminal.WriteLine();
        }
    }
}
