using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A NONMEM data set's doses: an amount in a row of its own, given at once or at a rate.</summary>
internal sealed class DoseEvents
{
    private readonly Table table;
    private readonly int amount;
    private readonly int? rate, duration, kind, missing;

    private DoseEvents(Table table, int amount, ReadingOptions options)
    {
        (this.table, this.amount) = (table, amount);
        (rate, duration) = (Find(table, "rate"), table.Find("DUR", "TINF"));
        (kind, missing) = (table.Find("EVID"), table.Find("MDV"));
        Drug[] drugs = [.. new[] { Drug.Propofol, Drug.Remifentanil }.Where(drug => options.For(drug).Column is { } name
            && table.Named(name, drug.ColumnOption) is var column && (column == amount || column == rate))];

        // RATE is AMT's unit for each unit of TIME, so a rate's unit gives both.
        (Unit Amount, Unit? Time)[] stated =
        [
            .. new[] { drugs is [var only] ? options.For(only).Unit : null }
                .Concat(new[] { amount, rate ?? amount }.Select(column => table.Columns[column].Unit)).OfType<Unit>()
                .Select(unit => unit.IsRate && unit.Text.LastIndexOf('/') is > 0 and int at
                    ? (Unit.Parse(unit.Text[..at]), Unit.Parse(unit.Text[(at + 1)..]))
                    : (unit, (Unit?)null)),
        ];
        Unit? per = stated.Select(unit => unit.Time).FirstOrDefault(time => time is not null);
        Options = options with { TimeUnit = options.TimeUnit ?? per };
        RateSeconds = (per ?? options.TimeUnit)?.Scale ?? 0;
        if (drugs is not [_] || stated is [] || RateSeconds == 0)
        {
            throw table.PlaceOf(amount).Refuse(
                "a NONMEM data set does not say which drug AMT is, or in what units. For mg of propofol and minutes, "
                + "give --propofol-column AMT --propofol-unit mg --time-unit min. If DV is BIS, add --bis-column DV.");
        }

        (Drug, AmountUnit) = (drugs[0], stated[0].Amount);
        if (!stated.All(unit => unit.Amount.IsAmount && unit.Amount.In(AmountUnit) == 1))
        {
            throw table.PlaceOf(amount).Refuse(
                $"AMT, RATE and {Drug.UnitOption} must have one unit of amount, as mg and mg/min do.");
        }
    }

    public Drug Drug { get; }

    public Unit AmountUnit { get; }

    public int Column => amount;

    /// <summary>The user's options, with the unit of time that a rate's unit implies.</summary>
    public ReadingOptions Options { get; }

    private double RateSeconds { get; }

    /// <summary>Null for a data set of observations alone.</summary>
    public static DoseEvents? In(Table table, ReadingOptions options) =>
        (Find(table, "amt") ?? Find(table, "amount") ?? Find(table, "dose")) is int at ? new(table, at, options) : null;

    /// <summary>The rows whose value in this column is a reading. A dose's row may have one too.</summary>
    public (TableRow Row, double Time)[] Observations(Timeline timeline, int column)
    {
        // EVID, MDV and the kinds of observation describe DV, and say nothing of a column beside it.
        bool isDv = (table.Find("DV") ?? column) == column;
        List<(TableRow Row, double Time)> found = [];
        foreach ((TableRow row, double time) in timeline.Rows.Where(each => !each.Row.IsEmpty(column)))
        {
            // Where EVID and MDV are silent, a dose's row holds 0 or less for no reading.
            bool marked = isDv && (row.Number(missing) > 0 || row.Number(kind) > 0);
            if (marked || (row.Number(amount) > 0 && row.Number(column) <= 0))
            {
                table.LeaveOut(row, marked ? "EVID or MDV marks no observation" : "a dose's placeholder", column);
            }
            else
            {
                found.Add((row, time));
            }
        }

        table.RefuseMixed([.. found.Where(_ => isDv).Select(each => each.Row)], "CMT", "DVID", "YTYPE");
        return [.. found];
    }

    /// <summary>Each dose, with its additional ones.</summary>
    public IEnumerable<Dose> Read(Timeline timeline)
    {
        table.RefuseMixed(
            [.. timeline.Rows.Select(each => each.Row).Where(row => row.Number(amount, 0, 1e9) > 0)], "CMT", "ADM");
        (int? steady, int? additional, int? interval) = (table.Find("SS"), table.Find("ADDL"), table.Find("II"));
        double timeSeconds = Options.TimeUnit!.Scale;
        foreach ((TableRow row, double time) in timeline.Rows)
        {
            double given = row.Number(amount) ?? 0, speed = row.Number(rate) ?? 0;
            double seconds = speed > 0 ? given / speed * RateSeconds : timeSeconds * row.Number(duration, 0, 1e9) ?? 0;
            string? problem = row.Number(steady) > 0 ? "SS asks for a steady state, and a replay starts free of drugs."
                : row.Number(kind) >= 3 && time > 0 ? "EVID resets the patient here. Give each occasion its own ID."
                : given > 0 && row.Number(kind) is not (null or 1 or 4) ? "there is an AMT, but EVID says no dose."
                : speed < 0 && seconds == 0 ? "a negative RATE leaves the time over which AMT is given to a model."
                : speed > 0 && given == 0 ? "there is a RATE, but no AMT to say how long it runs."
                : row.Number(additional) > 0 && !(row.Number(interval) > 0) ? "ADDL repeats AMT, but there is no II."
                : null;
            double repeats = problem is null ? row.Number(additional, 0, 10_000) ?? 0 : throw row.Place.Refuse(problem);
            for (int i = 0; given > 0 && i <= repeats; i++)
            {
                double at = time + i * timeSeconds * (row.Number(interval) ?? 0);
                yield return seconds > 0
                    ? new(row, amount, at, given / seconds, DoseRole.Amount, seconds)
                    : new(row, amount, at, given, DoseRole.Bolus);
            }
        }
    }

    private static int? Find(Table table, string stem) => table.Where(c => c.Stem == stem) is [int at, ..] ? at : null;
}
