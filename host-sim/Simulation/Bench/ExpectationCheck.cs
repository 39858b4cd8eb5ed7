using NanoTiva.Host.Setup;
using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges a case's trace against what its scenario expects.</summary>
internal static class ExpectationCheck
{
    /// <summary>One sentence for each expectation that was not met.</summary>
    public static string[] Check(this Expectations expect, IReadOnlyList<TraceRow> rows) =>
        expect.Judge(rows).Problems();

    /// <summary>One outcome for each expectation.</summary>
    /// <param name="finished">False for a case that was cut short. It can break a bound, but cannot meet one.</param>
    public static IReadOnlyList<Outcome> Judge(
        this Expectations expect, IReadOnlyList<TraceRow> rows, bool finished = true)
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
            .. expect.Checks.Select(check => Judge(check, rows)),
        ];
    }

    private static Outcome Judge(TimedCheck check, IReadOnlyList<TraceRow> rows)
    {
        // One second decides a check: for for_s the first that breaks it, and for within_s the first that meets it.
        TraceRow[] window = [.. rows.Skip(check.FromSeconds).Take(check.Seconds)];
        int deciding = Array.FindIndex(window, row => Holds(check, row) == !check.Throughout);
        if (deciding >= 0)
        {
            return check.Throughout
                ? Outcome.Of(false, $"{check}: at {window[deciding].TimeSeconds} s {Seen(check, window[deciding])}.")
                : Outcome.Of(true, $"{check}: seen after {deciding} s.") with { ResponseSeconds = deciding };
        }

        if (window.Length < check.Seconds)
        {
            return Outcome.NotPerformed($"{check}: the case ended before that time was over.");
        }

        // A controller that is off or restarting has no mode and no alarms, so those seconds show nothing.
        TraceRow[] seen = [.. window.Where(row => Holds(check, row) is not null)];
        return seen is [] || (check.Throughout && seen.Length < window.Length)
            ? Outcome.NotPerformed(
                $"{check}: the controller's mode and alarms could not be seen for {window.Length - seen.Length} s.")
            : check.Throughout
            ? Outcome.Of(true, $"{check}: it held.")
            : Outcome.Of(false, $"{check}: not seen. At {seen[^1].TimeSeconds} s {Seen(check, seen[^1])}.");
    }

    /// <summary>Null if the row does not show it.</summary>
    private static bool? Holds(TimedCheck check, TraceRow row) => check.Condition switch
    {
        Condition.Infusing => RateOf(check, row) > 0,
        Condition.Idle => RateOf(check, row) <= 0,
        _ when row.Mode.Length == 0 => null,
        Condition.Mode => row.Mode == check.Name,
        _ => (check.Name == TimedCheck.AnyAlarm ? row.Alarms.Length > 0 : row.Alarms.Split(' ').Contains(check.Name))
            == (check.Condition == Condition.Alarm),
    };

    private static string Seen(TimedCheck check, TraceRow row) => check.Condition switch
    {
        Condition.Infusing or Condition.Idle => RateOf(check, row) > 0
            ? Invariant($"it gave {RateOf(check, row):G3} {(IsPropofol(check) ? "mg" : "µg")}/s")
            : "it gave nothing",
        Condition.Mode => $"the mode was {row.Mode}",
        _ => row.Alarms.Length == 0 ? "there was no alarm" : $"the alarms were {row.Alarms.Replace(" ", ", ")}",
    };

    private static bool IsPropofol(TimedCheck check) => check.Name == "propofol";

    private static double RateOf(TimedCheck check, TraceRow row) =>
        (IsPropofol(check) ? row.Propofol : row.Remifentanil).Rate;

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
