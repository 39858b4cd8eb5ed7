using NanoTiva.Host.Setup;
using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges a case's trace against what its scenario expects.</summary>
internal static class ExpectationCheck
{
    /// <summary>One outcome for each expectation.</summary>
    /// <param name="finished">False for a case that was cut short. It can break a bound, but cannot meet one.</param>
    public static IReadOnlyList<Outcome> Judge(
        this Expectations expect, IReadOnlyList<TraceRow> rows, PlanSettings settings, bool finished = true)
    {
        Outcome[] bounds =
        [
            .. expect.JudgesBis ? JudgeBis(expect, rows, finished) : [],
            .. JudgeDose(rows, row => row.Propofol.Rate, expect.MaxPropofolMg, "mg of propofol"),
            .. JudgeDose(rows, row => row.Remifentanil.Rate, expect.MaxRemifentanilUg, "µg of remifentanil"),
        ];
        return
        [
            .. bounds.Select(bound => finished || bound.Verdict != TestVerdict.Passed
                ? bound
                : Outcome.NotPerformed($"{bound.Text} The rest of the case was not run.")),
            .. expect.Checks.Select(check => new TimedCheckJudge(check, settings).Judge(rows)),
        ];
    }

    private static Outcome[] JudgeDose(
        IReadOnlyList<TraceRow> rows, Func<TraceRow, double> rate, double? max, string of)
    {
        // The last row's rate belongs to the second after the end.
        double dose = rows.SkipLast(1).Sum(rate);
        return max is null
            ? []
            : [Outcome.Of(dose <= max, Invariant($"The pump gave {dose:0.##} {of}; the most is {max}."))];
    }

    private static IEnumerable<Outcome> JudgeBis(Expectations expect, IReadOnlyList<TraceRow> rows, bool finished)
    {
        List<TraceRow> judged = [.. rows.Where(row => row.TimeSeconds >= expect.AfterSeconds)];
        if (judged.Count == 0 || judged.Exists(row => row.BisTrue is null or double.NaN))
        {
            yield return Outcome.NotPerformed(
                Invariant($"The case has no true BIS to judge from {expect.AfterSeconds} s on."));
            yield break;
        }

        (TraceRow low, TraceRow high) = (judged.MinBy(row => row.BisTrue), judged.MaxBy(row => row.BisTrue));
        if (expect.BisMin is double least)
        {
            yield return Outcome.Of(
                low.BisTrue >= least,
                Invariant($"BIS fell to {low.BisTrue:0.##} at {low.TimeSeconds} s; the least is {least}."));
        }

        if (expect.BisMax is double most)
        {
            yield return Outcome.Of(
                high.BisTrue <= most,
                Invariant($"BIS was {high.BisTrue:0.##} at {high.TimeSeconds} s; the most is {most}."));
        }

        if (expect.MinInRangePercent is double share)
        {
            // The rest of an unfinished case might have made up the share.
            double percent = 100.0 * judged.Count(row => row.BisTrue is >= 40 and <= 60) / judged.Count;
            yield return Outcome.Of(
                percent >= share || !finished,
                Invariant($"BIS was from 40 to 60 for {percent:0.##} % of the time; the least is {share} %."));
        }
    }
}
