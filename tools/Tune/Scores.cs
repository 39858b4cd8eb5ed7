using NanoTiva.Host.Results;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>
/// A study's main metrics, for one case or as the means over many. A yes-or-no outcome has its edge softened, so that
/// near misses count and the search has a slope to follow. Shares are in per cent.
/// </summary>
internal sealed class Scores(double[] values)
{
    private const int Induction = CaseMetrics.InductionSeconds, EpisodeSeconds = 60, BlockSeconds = 5;
    private const double Band = 10, Episode = 20, SoftBis = 1.2, OffUgPerKgMinute = 0.02;

    public double InRange => values[0];

    public double SecondsToBand => values[1];

    public double Light => values[2];

    public double Deep => values[3];

    public double DeepInInduction => values[4];

    public double Below40 => values[5];

    public double InductionIae => values[6];

    public double MaintenanceIae => values[7];

    public double PropofolMovement => values[8];

    public double RemifentanilMovement => values[9];

    public double RemifentanilOff => values[10];

    public double InductionUgPerKg => values[11];

    public static Scores Mean(Scores[] all) =>
        new([.. all[0].Values.Select((_, i) => all.Average(scores => scores.Values[i]))]);

    /// <param name="plan">Gives the target, the period and the weight.</param>
    /// <param name="readings">One for each second, and NaN where there is none.</param>
    /// <param name="rates">One pair for each period.</param>
    public static Scores Of(Plan plan, double[] readings, List<(double Propofol, double Remifentanil)> rates)
    {
        double target = plan.TargetBis, inductionIae = 0, maintenanceIae = 0, lowest = 100;
        (int toBand, int inRange, int known) = (readings.Length, 0, 0);
        for (int t = 0; t < readings.Length; t++)
        {
            double error = Math.Abs(readings[t] - target);
            toBand = readings[t] < target + Band ? Math.Min(toBand, t) : toBand;
            if (!double.IsNaN(error) && t < Induction)
            {
                (inductionIae, lowest) = (inductionIae + error, Math.Min(lowest, readings[t]));
            }
            else if (!double.IsNaN(error))
            {
                (maintenanceIae, inRange, known) =
                    (maintenanceIae + error, inRange + (error <= Band ? 1 : 0), known + 1);
            }
        }

        int first = Induction / plan.PeriodSeconds;
        (double propofol, double remifentanil, int off) = (0, 0, 0);
        for (int i = first; i < rates.Count; i++)
        {
            propofol += Math.Abs(rates[i].Propofol - rates[i - 1].Propofol);
            remifentanil += Math.Abs(rates[i].Remifentanil - rates[i - 1].Remifentanil);
            off += 60 * rates[i].Remifentanil < OffUgPerKgMinute * plan.WeightKg ? 1 : 0;
        }

        double minutes = (readings.Length - Induction) / 60.0;
        return new(
        [
            100.0 * inRange / known, toBand,
            Soft(HighestForAMinute(readings.AsSpan(toBand), 1) - target - Episode),
            Soft(HighestForAMinute(readings, -1) + target - Episode),
            Soft(HighestForAMinute(readings.AsSpan(0, Induction), -1) + target - Episode),
            Soft(target - Band - lowest), inductionIae, maintenanceIae, propofol / minutes, remifentanil / minutes,
            100.0 * off / (rates.Count - first),
            rates.Take(first).Sum(rate => rate.Remifentanil) * plan.PeriodSeconds / plan.WeightKg,
        ]);
    }

    public override string ToString() => FormattableString.Invariant(
        $"in range {InRange:F2}, to band {SecondsToBand:F0}, light {Light:F1}, deep {Deep:F1}, in induction ")
        + FormattableString.Invariant(
            $"{DeepInInduction:F1}, below 40 {Below40:F1}, IAE {InductionIae:F0} and {MaintenanceIae:F0}, movement ")
        + FormattableString.Invariant(
            $"{PropofolMovement:F3} and {RemifentanilMovement:F3}, off {RemifentanilOff:F1}, ")
        + FormattableString.Invariant($"{InductionUgPerKg:F2} µg/kg");

    private double[] Values => values;

    private static double Soft(double excessBis) => 100 / (1 + Math.Exp(-excessBis / SoftBis));

    // The highest value that sign·reading stays above for a whole minute. A missing reading ends an episode.
    private static double HighestForAMinute(ReadOnlySpan<double> readings, int sign)
    {
        double[] blocks = new double[readings.Length / BlockSeconds];
        Array.Fill(blocks, double.PositiveInfinity);
        for (int t = 0; t < blocks.Length * BlockSeconds; t++)
        {
            double value = double.IsNaN(readings[t]) ? double.NegativeInfinity : sign * readings[t];
            blocks[t / BlockSeconds] = value < blocks[t / BlockSeconds] ? value : blocks[t / BlockSeconds];
        }

        double highest = double.NegativeInfinity;
        for (int start = 0; start + EpisodeSeconds / BlockSeconds <= blocks.Length; start++)
        {
            double least = blocks[start];
            for (int i = 1; i < EpisodeSeconds / BlockSeconds && least > highest; i++)
            {
                least = Math.Min(least, blocks[start + i]);
            }

            highest = Math.Max(highest, least);
        }

        return highest;
    }
}
