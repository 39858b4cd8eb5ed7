using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A NONMEM data set's doses: an amount in a row of its own, given at once or at a rate.</summary>
internal sealed class DoseEvents
{
    private readonly Table table;
    private readonly int amount;
    private readonly int? rate, duration, kind, missing, comment;

    private DoseEvents(Table table, int amount, ReadingOptions options)
    {
        (this.table, this.amount) = (table, amount);
        (rate, duration) = (Find(table, "rate"), table.Find("DUR", "TINF"));
        (kind, missing, comment) = (table.Find("EVID"), table.Find("MDV"), table.Find("C"));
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
        if (drugs is not [_] || stated is [] || RateSeconds == 0
            || (options.BisColumn is null && table.Find("BIS") is null))
        {
            throw table.PlaceOf(amount).Refuse(
                "a NONMEM data set does not say which drug AMT is, in what units, or what DV is. For mg of propofol, "
                + "minutes and BIS, give --propofol-column AMT --propofol-unit mg --time-unit min --bis-column DV.");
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

    public TableRow[] WithoutComments(TableRow[] rows) => table.Keep(rows, row => row.Text(comment) != "C", "comments");

    /// <summary>In the other rows DV is a placeholder.</summary>
    public bool IsObservation(TableRow row) =>
        (row.Number(missing) ?? 0) == 0 && (row.Number(kind) ?? row.Number(amount) ?? 0) == 0;

    /// <summary>Each dose, with its additional ones. A bolus takes no time.</summary>
    public IEnumerable<(DoseCell Dose, double Seconds)> Read(Timeline timeline)
    {
        TableRow[] doses = [.. timeline.Rows.Select(each => each.Row).Where(row => row.Number(amount, 0, 1e9) > 0)];
        TableRow[] observations = [.. timeline.Rows.Select(each => each.Row).Where(IsObservation)];
        RefuseMixed(doses, "CMT", "ADM");
        RefuseMixed(observations, "CMT", "DVID", "YTYPE");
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
                yield return (new(row, amount, time + i * timeSeconds * (row.Number(interval) ?? 0), given), seconds);
            }
        }
    }

    private static int? Find(Table table, string stem) => table.Where(c => c.Stem == stem) is [int at, ..] ? at : null;

    private void RefuseMixed(TableRow[] rows, params string[] names)
    {
        foreach (int column in names.Select(name => table.Find(name)).OfType<int>())
        {
            if (rows.FirstOrDefault(row => row.Text(column) != rows[0].Text(column)) is { } other)
            {
                throw other.PlaceOf(column).Refuse(
                    "this row's AMT or DV is of another kind than the first. Keep the rows of one drug, and of BIS.");
            }
        }
    }
}
