using NanoTiva.Host.Setup;
using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges a finished case against what its scenario expects.</summary>
internal static class ExpectationCheck
{
    /// <summary>One sentence for each failure.</summary>
    public static IReadOnlyList<string> Check(this Expectations expect, IReadOnlyList<TraceRow> rows) =>
    [
        .. expect.JudgesBis ? CheckBis(expect, rows) : [],
        .. CheckDose(rows, row => row.Propofol.Rate, expect.MaxPropofolMg, "mg of propofol"),
        .. CheckDose(rows, row => row.Remifentanil.Rate, expect.MaxRemifentanilUg, "µg of remifentanil"),
    ];

    private static string[] CheckDose(IReadOnlyList<TraceRow> rows, Func<TraceRow, double> rate, double? max, string of)
    {
        // The last row's rate belongs to the second after the end.
        double dose = rows.SkipLast(1).Sum(rate);
        return max is null || dose <= max ? [] : [Invariant($"The pump gave {dose:0.##} {of}; the most is {max}.")];
    }

    private static IEnumerable<string> CheckBis(Expectations expect, IReadOnlyList<TraceRow> rows)
    {
        List<TraceRow> judged = [.. rows.Where(row => row.TimeSeconds >= expect.AfterSeconds)];
        if (judged.Count == 0 || judged.Exists(row => row.BisTrue is null or double.NaN))
        {
            yield return Invariant($"The case has no true BIS to judge from {expect.AfterSeconds} s on.");
            yield break;
        }

        (TraceRow low, TraceRow high) = (judged.MinBy(row => row.BisTrue), judged.MaxBy(row => row.BisTrue));
        if (low.BisTrue < expect.BisMin)
        {
            yield return Invariant(
                $"BIS fell to {low.BisTrue:0.##} at {low.TimeSeconds} s; the least is {expect.BisMin}.");
        }

        if (high.BisTrue > expect.BisMax)
        {
            yield return Invariant(
                $"BIS was {high.BisTrue:0.##} at {high.TimeSeconds} s; the most is {expect.BisMax}.");
        }

        double percent = 100.0 * judged.Count(row => row.BisTrue is >= 40 and <= 60) / judged.Count;
        if (percent < expect.MinInRangePercent)
        {
            yield return Invariant(
                $"BIS was from 40 to 60 for {percent:0.##} % of the time; the least is {expect.MinInRangePercent} %.");
        }
    }
}
