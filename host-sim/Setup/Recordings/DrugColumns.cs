using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>One drug's columns in a table. A unit comes from a heading or an option, and is never guessed.</summary>
internal sealed class DrugColumns
{
    // Seven times the fastest anaesthesia pump for propofol, and three times for remifentanil.
    private const double MaxRatePerSecond = 50;
    private const double MaxBolus = 1000;

    private static readonly string[] NotADose =
    [
        "ce", "cp", "ct", "vol", "volume", "total", "cumulative", "target", "plasma", "effect",
        "v", "va", "advice", "decided", "conc", "concentration",
    ];

    private readonly Table table;
    private readonly Drug drug;
    private readonly RateOptions options;
    private readonly (int Column, double PerSecond, bool PerKg)[] rates;
    private readonly (int Column, double Scale)[] boluses;
    private readonly double[] held;
    private readonly int? ce;

    public DrugColumns(Table table, Drug drug, RateOptions options)
    {
        (this.table, this.drug, this.options) = (table, drug, options);
        int[] named = [.. Enumerable.Range(0, table.Columns.Count).Where(i => NameOf(i).Has(drug.Spellings))];
        int[] doses = [.. named.Where(i => !NameOf(i).Has(NotADose))];
        boluses = [.. doses.Where(i => NameOf(i).Has("bolus")).Select(Bolus)];
        int[] chosen = options.Column is { } column
            ? [RecordingTable.Column(table, column, drug.ColumnOption)]
            : Choose([.. doses.Where(i => !NameOf(i).Has("bolus"))]);
        if (chosen is [] && boluses is [] && (named is not [] || options != new RateOptions()))
        {
            throw table.HeaderPlace.Refuse(
                $"no column is plainly the rate of {drug.Name}. Name it with {drug.ColumnOption}"
                + (named is [] ? "." : $", or remove {Headings(named)} to replay without the drug."));
        }

        rates = [.. chosen.Select(Rate)];
        held = new double[rates.Length];
        ce = named.Where(i => NameOf(i).Has("ce") && !NameOf(i).Has("target")).Cast<int?>()
            .OrderByDescending(i => NameOf(i!.Value).Has("recorded"))
            .FirstOrDefault(i => table.Rows().Any(row => !row.IsEmpty(i)));
    }

    public Drug Drug => drug;

    public bool IsPresent => rates.Length + boluses.Length > 0;

    /// <param name="weightKg">Asked only when a rate is per kilogram.</param>
    public DoseCells Read(TableRow row, Func<double> weightKg)
    {
        bool stated = false;
        foreach ((int i, (int column, double perSecond, bool perKg)) in rates.Index())
        {
            if (row.Number(column) is { } value)
            {
                (stated, held[i]) = (true, value * perSecond * (perKg ? weightKg() : 1));
                if (held[i] is < 0 or > MaxRatePerSecond)
                {
                    throw row.PlaceOf(column).Refuse(
                        $"{Place.Quote(row.Text(column))} is {Display.Short(held[i])} {drug.Amount}/s, and a rate is "
                        + $"from 0 to {MaxRatePerSecond}. Check its unit, or empty the cell if it is no record.");
                }
            }
        }

        double bolus = boluses.Sum(each => each.Scale * row.Number(each.Column, 0, MaxBolus / each.Scale) ?? 0);
        return new DoseCells(stated ? held.Sum() : null, bolus, row.Number(ce));
    }

    private ColumnName NameOf(int column) => new(table.Columns[column]);

    private Place PlaceOf(int column) => table.HeaderPlace with { Field = table.Columns[column] };

    private string Headings(int[] columns) => string.Join(" and ", columns.Select(i => Place.Quote(table.Columns[i])));

    // VitalDB has a track for each strength of a drug, and they add up. Other columns may give one infusion twice.
    private int[] Choose(int[] candidates) =>
        candidates.Length <= 1 || (candidates.All(i => NameOf(i).IsPumpTrack)
            && candidates.DistinctBy(i => NameOf(i).MicrogramsPerMl).Count() == candidates.Length)
            ? candidates
            : throw table.HeaderPlace.Refuse(
                $"{Headings(candidates)} may each be the rate of {drug.Name}. Choose one with {drug.ColumnOption}.");

    private (int, double) Bolus(int column) => (column, NameOf(column).Amount / drug.Micrograms
        ?? throw PlaceOf(column).Refuse($"a bolus needs its unit. Name the column {drug.Name}_bolus_{drug.Amount}."));

    private (int, double, bool) Rate(int column)
    {
        ColumnName name = NameOf(column);
        Place place = PlaceOf(column);
        RateUnit unit = name.Unit ?? options.Unit ?? throw place.Refuse(
            $"the rate's unit is not stated. Give it with {drug.UnitOption}: mL/h, mg/kg/h or ug/kg/min, say.");
        double? stated = place.Check(() => name.MicrogramsPerMl) / drug.Micrograms;
        if (unit != (options.Unit ?? unit) || Math.Abs((stated - options.AmountPerMl) ?? 0) > 1e-9)
        {
            throw place.Refuse(
                $"the heading contradicts {(unit != (options.Unit ?? unit) ? drug.UnitOption : drug.StrengthOption)}. "
                + "Drop the option, or correct the heading.");
        }

        double amount = unit.Micrograms / drug.Micrograms ?? stated ?? options.AmountPerMl ?? throw place.Refuse(
            $"the syringe's concentration is not stated. Give it with {drug.StrengthOption}.");
        return (column, amount / unit.Seconds, unit.PerKg);
    }
}
