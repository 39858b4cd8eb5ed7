using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>What one cell gives of a drug, in the drug's own amounts.</summary>
/// <param name="Value">The amount if <see cref="IsBolus"/>, and otherwise the amount in each second.</param>
/// <param name="Source">What kind of cell it is. A NONMEM infusion is an <see cref="DoseRole.Amount"/>.</param>
internal readonly record struct Dose(
    TableRow Row, int Column, double Time, double Value, DoseRole Source, double Seconds = 0)
{
    public bool IsBolus => Source == DoseRole.Bolus;

    public double Amount => IsBolus ? Value : Value * Seconds;

    public Place Place => Row.PlaceOf(Column);

    public string Cell => Place.Quote(Row.Text(Column));
}

/// <summary>Turns a drug's rates, running totals and boluses into doses, for <see cref="DoseCheck"/>.</summary>
internal sealed class DoseList(Timeline timeline, Drug drug) : List<Dose>
{
    private const int NotableGapSeconds = 60;

    // A counter that falls by less than this share has only been rounded.
    private const double Rounding = 0.02;
    private const int LeastSecondsPerSyringe = 600;

    /// <summary>Each rate runs until the next.</summary>
    public void AddRates(Dose[] cells)
    {
        Dose longest = default;
        foreach ((int i, Dose cell) in cells.Index())
        {
            double end = i + 1 < cells.Length ? cells[i + 1].Time : timeline.Length;
            Dose dose = cell with { Seconds = end - cell.Time };
            Add(dose);
            longest = dose.Value > 0 && dose.Seconds > longest.Seconds ? dose : longest;
            if (dose.Seconds == 0)
            {
                timeline.Table.LeaveOut(dose.Row, "the next row has a rate for the same time", dose.Column);
            }
        }

        if (cells is [{ Time: > 0, Value: > 0 } first, ..])
        {
            timeline.Notes.Add($"{first.Place.Field} is empty before line {first.Place.Line}, so it gives no "
                + $"{drug.Name} until {Display.Clock(first.Time)}.");
        }

        if (longest.Seconds > NotableGapSeconds)
        {
            timeline.Notes.Add($"The {drug.Name} rate is not recorded for {longest.Seconds:0} s after "
                + $"{Display.Clock(longest.Time)}. In every gap the last rate is taken to run on.");
        }
    }

    /// <summary>A counter restarts near zero with a new syringe. A zero that it goes on from was no record.</summary>
    public void AddTotals(Dose[] cells, string name)
    {
        (double from, double before) = (cells.FirstOrDefault().Time, cells.FirstOrDefault().Value);
        (double lastZero, int restarts) = (0, 0);
        if (before >= 1)
        {
            timeline.Warnings.Add($"{name} starts at {Display.Short(before)} {drug.Amount}. "
                + "What was given before its first row is not counted.");
        }

        foreach (Dose cell in cells)
        {
            lastZero = cell.Value == 0 ? cell.Time : lastZero;
            if (cell.Value == 0 && before > 0)
            {
                timeline.Table.LeaveOut(cell.Row, "a total of 0 is no record, or a new syringe", cell.Column);
                continue;
            }

            if (cell.Value < (1 - Rounding) * before)
            {
                bool nearZero = cell.Value >= 0 && (cell.Value <= before / 2 || lastZero > from);
                if (!nearZero || ++restarts > 2 + cell.Time / LeastSecondsPerSyringe)
                {
                    throw cell.Place.Refuse($"the running total falls to {cell.Cell}. "
                        + "Correct the cell, or, if each cell is a dose, put 'bolus' in the heading.");
                }

                (from, before) = (Math.Max(from, lastZero), 0);
                timeline.Notes.Add($"{name} starts again at {Display.Clock(cell.Time)}, as for a new syringe.");
            }

            double seconds = cell.Time - from;
            if (seconds > 0)
            {
                Add(cell with { Time = from, Seconds = seconds, Value = Math.Max(0, cell.Value - before) / seconds });
                (from, before) = (cell.Time, Math.Max(before, cell.Value));
            }
            else if (cell.Value > before)
            {
                timeline.Table.LeaveOut(cell.Row, "the row before has a total for the same time", cell.Column);
            }
        }
    }

    /// <summary>What is given in each second of the recording.</summary>
    public RecordedDose[] BySecond()
    {
        var given = new RecordedDose[timeline.Length];
        foreach (Dose dose in this)
        {
            double end = dose.Time + dose.Seconds;
            if (dose.IsBolus ? Timeline.Second(end) >= given.Length : end > given.Length + 1e-6)
            {
                timeline.Notes.Add($"The dose of line {dose.Place.Line} counts only until the last row.");
            }
            else if (dose.IsBolus)
            {
                given[Timeline.Second(dose.Time)].Bolus += dose.Value;
            }

            // Rounding must not let a dose spill into the second after its end.
            end = Math.Round(end, 9);
            for (int t = (int)dose.Time; !dose.IsBolus && t < Math.Min(end, given.Length); t++)
            {
                given[t].Pumped += dose.Value * (Math.Min(end, t + 1) - Math.Max(dose.Time, t));
            }
        }

        return given;
    }
}
