using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A cell's value in the drug's own amounts, or amounts a second.</summary>
internal readonly record struct DoseCell(TableRow Row, int Column, double Time, double Value);

/// <summary>Puts one drug's rates, running totals and boluses on a recording's seconds.</summary>
internal sealed class DoseGrid(Timeline timeline, Drug drug)
{
    // Seven times the fastest anaesthesia pump for propofol, and three times for remifentanil.
    private const double MaxRatePerSecond = 50;
    private const double MaxBolus = 1000;
    private const int NotableGapSeconds = 60;

    // A counter that falls by less than this has only been rounded.
    private const double Rounding = 0.02;
    private const int LeastSecondsPerSyringe = 600;

    public RecordedDose[] Doses { get; } = new RecordedDose[timeline.Length];

    /// <summary>Gives the cell's amount over this time, or at once if it is zero.</summary>
    public void AddAmount(DoseCell cell, double seconds)
    {
        if (seconds > 0)
        {
            Pump(cell with { Value = cell.Value / seconds }, cell.Time + seconds);
        }
        else if (Timeline.Second(cell.Time) < Doses.Length)
        {
            Doses[Timeline.Second(cell.Time)].Bolus += Plausible(cell, "", "bolus", MaxBolus);
        }

        if (cell.Time + seconds > Doses.Length)
        {
            timeline.Notes.Add($"The dose of line {cell.Row.Place.Line} counts only until the last row.");
        }
    }

    public void AddRates(DoseCell[] cells)
    {
        (double From, double Seconds) longest = (0, 0);
        foreach ((int i, DoseCell cell) in cells.Index())
        {
            double to = i + 1 < cells.Length ? cells[i + 1].Time : Doses.Length;
            Pump(cell, to);
            longest = cell.Value > 0 && to - cell.Time > longest.Seconds ? (cell.Time, to - cell.Time) : longest;
        }

        if (longest.Seconds > NotableGapSeconds)
        {
            timeline.Notes.Add($"The {drug.Name} rate is not recorded for {longest.Seconds:0} s after "
                + $"{Display.Clock(longest.From)}. In every gap the last rate is taken to run on.");
        }
    }

    /// <summary>A counter restarts near zero with a new syringe. A zero that it goes on from was no record.</summary>
    public void AddTotals(DoseCell[] cells, string name)
    {
        (_, _, double from, double before) = cells.FirstOrDefault();
        (double lastZero, int restarts) = (0, 0);
        if (before >= 1)
        {
            timeline.Warnings.Add($"{name} starts at {Display.Short(before)} {drug.Amount}. "
                + "What was given before its first row is not counted.");
        }

        foreach (DoseCell cell in cells)
        {
            lastZero = cell.Value == 0 ? cell.Time : lastZero;
            if (cell.Value == 0 && before > 0)
            {
                continue;
            }

            if (cell.Value < (1 - Rounding) * before)
            {
                bool nearZero = cell.Value >= 0 && (cell.Value <= before / 2 || lastZero > from);
                if (!nearZero || ++restarts > 2 + cell.Time / LeastSecondsPerSyringe)
                {
                    throw cell.Row.PlaceOf(cell.Column).Refuse(
                        $"the running total falls to {Place.Quote(cell.Row.Text(cell.Column))}. "
                        + "Correct the cell, or, if each cell is a dose, put 'bolus' in the heading.");
                }

                (from, before) = (Math.Max(from, lastZero), 0);
                timeline.Notes.Add($"{name} starts again at {Display.Clock(cell.Time)}, as for a new syringe.");
            }

            if (cell.Time > from)
            {
                AddAmount(cell with { Time = from, Value = Math.Max(0, cell.Value - before) }, cell.Time - from);
                (from, before) = (cell.Time, Math.Max(before, cell.Value));
            }
        }
    }

    private void Pump(DoseCell from, double to)
    {
        double rate = Plausible(from, "/s", "rate", MaxRatePerSecond);
        for (int t = (int)from.Time; t < Math.Min(to, Doses.Length); t++)
        {
            Doses[t].Pumped += rate * (Math.Min(to, t + 1) - Math.Max(from.Time, t));
        }
    }

    private double Plausible(DoseCell cell, string per, string what, double most) =>
        cell.Value >= 0 && cell.Value <= most ? cell.Value : throw cell.Row.PlaceOf(cell.Column).Refuse(
            $"{Place.Quote(cell.Row.Text(cell.Column))} is {Display.Short(cell.Value)} {drug.Amount}{per}, and a "
            + $"{what} is from 0 to {most}. Check its unit, or empty the cell if it is no record.");
}
