using NanoTiva.Host.Cases;
using static System.FormattableString;

namespace NanoTiva.Host.Scenarios;

/// <summary>What a case must show to pass. It is judged by the patient's true BIS and the delivered doses.</summary>
internal sealed record Expectations
{
    /// <summary>The BIS checks start here. The doses count from time 0.</summary>
    public double AfterSeconds { get; init; }

    public double? BisMin { get; init; }

    public double? BisMax { get; init; }

    /// <summary>The least share of the time with BIS from 40 to 60.</summary>
    public double? MinInRangePercent { get; init; }

    public double? MaxPropofolMg { get; init; }

    public double? MaxRemifentanilUg { get; init; }

    public bool IsEmpty => !JudgesBis && MaxPropofolMg is null && MaxRemifentanilUg is null;

    private bool JudgesBis => (BisMin ?? BisMax ?? MinInRangePercent) is not null;

    /// <summary>One sentence for each failure.</summary>
    public IReadOnlyList<string> Check(IReadOnlyList<TraceRow> rows) =>
    [
        .. JudgesBis ? CheckBis(rows) : [],
        .. CheckDose(rows, row => row.Propofol.Rate, MaxPropofolMg, "mg of propofol"),
        .. CheckDose(rows, row => row.Remifentanil.Rate, MaxRemifentanilUg, "µg of remifentanil"),
    ];

    private static string[] CheckDose(IReadOnlyList<TraceRow> rows, Func<TraceRow, double> rate, double? max, string of)
    {
        // The last row's rate belongs to the second after the end.
        double dose = rows.SkipLast(1).Sum(rate);
        return max is null || dose <= max ? [] : [Invariant($"The pump gave {dose:0.##} {of}; the most is {max}.")];
    }

    private IEnumerable<string> CheckBis(IReadOnlyList<TraceRow> rows)
    {
        List<TraceRow> judged = [.. rows.Where(row => row.TimeSeconds >= AfterSeconds)];
        if (judged.Count == 0 || judged.Exists(row => row.BisTrue is null or double.NaN))
        {
            yield return Invariant($"The case has no true BIS to judge from {AfterSeconds} s on.");
            yield break;
        }

        (TraceRow low, TraceRow high) = (judged.MinBy(row => row.BisTrue), judged.MaxBy(row => row.BisTrue));
        if (low.BisTrue < BisMin)
        {
            yield return Invariant($"BIS fell to {low.BisTrue:0.##} at {low.TimeSeconds} s; the least is {BisMin}.");
        }

        if (high.BisTrue > BisMax)
        {
            yield return Invariant($"BIS was {high.BisTrue:0.##} at {high.TimeSeconds} s; the most is {BisMax}.");
        }

        double percent = 100.0 * judged.Count(row => row.BisTrue is >= 40 and <= 60) / judged.Count;
        if (percent < MinInRangePercent)
        {
            yield return Invariant(
                $"BIS was from 40 to 60 for {percent:0.##} % of the time; the least is {MinInRangePercent} %.");
        }
    }
}
