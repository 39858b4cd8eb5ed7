using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Chooses the columns that give one drug's doses, and checks them against its other columns.</summary>
internal sealed class DrugColumns(Timeline timeline, Drug drug)
{
    private readonly Table table = timeline.Table;
    private readonly DoseOptions options = timeline.Options.For(drug);

    private readonly DoseColumn[] named =
        [.. timeline.Table.Where(c => c.Has(drug.Spellings)).Select(i => new DoseColumn(timeline.Table, i, drug))];

    /// <summary>The syringe's strength, if the options or the headings state just one.</summary>
    public double? OneAmountPerMl => options.AmountPerMl
        ?? (named.Select(c => c.AmountPerMl).OfType<double>().Distinct().ToArray() is [var only] ? only : null);

    public RecordedDose[] Read(DoseEvents? events)
    {
        var grid = new DoseGrid(timeline, drug);
        DoseColumn[] pumps = [], boluses = Filled(DoseRole.Bolus);
        if (events?.Drug == drug)
        {
            double scale = Scale(new DoseColumn(table, events.Column, drug), events.AmountUnit);
            foreach ((DoseCell dose, double seconds) in events.Read(timeline))
            {
                grid.AddAmount(dose with { Value = scale * dose.Value }, seconds);
            }
        }
        else
        {
            pumps = options.Column is { } name ? [new(table, table.Named(name, drug.ColumnOption), drug)] : Choose();
        }

        if (boluses.DistinctBy(column => (column.Unit?.Scale, column.Unit?.Kind)).Count() > 1)
        {
            throw table.HeaderPlace.Refuse($"{Names(boluses)} may be the same doses. Give --ignore-column for one.");
        }

        foreach (DoseColumn column in Filled(DoseRole.Amount).Union(pumps).Union(boluses))
        {
            Add(grid, column, pumps.Contains(column) ? options.Unit : null);
        }

        if (grid.Doses.Sum(dose => dose.Bolus) is > 0 and double given)
        {
            timeline.Notes.Add($"Boluses add {Display.Short(given)} {drug.Amount} of {drug.Name} to what was pumped.");
        }

        var check = new DoseCheck(timeline, drug, grid.Doses);
        CheckSyringes(check, pumps);
        ReadConcentration(check, grid.Doses);
        return grid.Doses;
    }

    private DoseColumn[] Filled(params DoseRole[] roles) =>
        [.. named.Where(c => roles.Contains(c.Role) && timeline.Rows.Any(each => each.Row.Has(c.Index)))];

    private string Names(IEnumerable<DoseColumn> columns) => table.Names(columns.Select(column => column.Index));

    // Each syringe is read by its rate, or else by its total. Tracks of different strengths are different syringes.
    private DoseColumn[] Choose()
    {
        DoseColumn[] candidates = Filled(DoseRole.Rate, DoseRole.Total);
        if (named.All(column => column.Role is DoseRole.Other or DoseRole.Effect or DoseRole.Plasma)
            && (named is not [] || options != new DoseOptions()))
        {
            throw table.HeaderPlace.Refuse(
                $"no column is plainly a dose of {drug.Name}. If one is, name it with {drug.ColumnOption}."
                + (named is [] ? "" : $" To replay without the drug, give --ignore-column for {Names(named)}."));
        }

        // Any other column could be a rate under a name that is not known here.
        if (candidates is [] && Filled(DoseRole.Bolus) is [] && table.Unread.Any() && !timeline.Format.FromMonitor)
        {
            timeline.Notes.Add(named is []
                ? $"No column names {drug.Name}, so none is counted. {drug.ColumnOption} can name one."
                : $"There is no dose in {Names(named)}, so no {drug.Name} is counted.");
        }

        return
        [
            .. candidates.GroupBy(column => candidates.All(each => each.IsTrack) ? column.AmountPerMl : null)
                .Select(syringe => syringe.GroupBy(column => column.Role).MinBy(same => same.Key)!.ToArray())
                .Select(same => same is [var only] ? only : throw table.HeaderPlace.Refuse(
                    $"{Names(same)} may each be the dose of {drug.Name}. Choose one with {drug.ColumnOption}.")),
        ];
    }

    private double AmountPerMl(DoseColumn column) => options.AmountPerMl ?? column.AmountPerMl
        ?? OneAmountPerMl ?? throw table.PlaceOf(column.Index).Refuse(
            $"the syringe's concentration is not stated. Give it with {drug.StrengthOption}.");

    // What turns a column's numbers into the drug's own amounts, or amounts a second.
    private double Scale(DoseColumn column, Unit unit) => unit.Scale
        * (unit.Kind.Contains("/kg") ? timeline.Patient.WeightKg : 1)
        * (unit.IsVolume ? AmountPerMl(column) : 1 / drug.Micrograms);

    private void Add(DoseGrid grid, DoseColumn column, Unit? given)
    {
        Unit unit = column.UnitOr(given);
        double scale = Scale(column, unit);
        if ((column.Unit ?? unit).In(unit) != 1 || Math.Abs(column.AmountPerMl - options.AmountPerMl ?? 0) > 1e-9)
        {
            timeline.Notes.Add($"The options override the heading {column.Heading.Name}: it is read in {unit}"
                + (options.AmountPerMl is double perMl ? $", at {Display.Short(perMl)} {drug.Amount}/mL." : "."));
        }

        int at = column.Index;
        DoseCell[] cells =
        [
            .. timeline.Rows.Where(each => !each.Row.IsEmpty(at))
                .Select(each => new DoseCell(each.Row, at, each.Time, scale * each.Row.Number(at, unit)!.Value)),
        ];
        switch (column.Role)
        {
            case DoseRole.Bolus:
                Array.ForEach(cells, cell => grid.AddAmount(cell, seconds: 0));
                break;
            case DoseRole.Total:
                grid.AddTotals(cells, column.Heading.Name);
                break;
            default:
                grid.AddRates(cells);
                break;
        }
    }

    private void CheckSyringes(DoseCheck check, DoseColumn[] pumps)
    {
        foreach (DoseColumn pump in pumps.Where(column => (options.Unit ?? column.Unit)!.IsVolume))
        {
            Array.ForEach(Filled(DoseRole.Other), other => check.AgainstStrength(other.Index, AmountPerMl(pump)));
        }

        if (Filled(DoseRole.Total) is not [_, ..] totals || pumps.Any(pump => pump.Role == DoseRole.Total))
        {
            return;
        }

        // The totals of different strengths add up. Any others count the same drug again.
        totals = totals.All(total => total.IsTrack) ? totals : totals[..1];
        var counted = new DoseGrid(timeline, drug);
        try
        {
            Array.ForEach(totals, total => Add(counted, total, null));
            check.AgainstTotal(counted.Doses, Names(totals));
        }
        catch (BadInputException e)
        {
            timeline.Warnings.Add($"the doses cannot be checked against their total. {e.Message}");
        }
    }

    // A replay's trace has the model's concentrations beside the recorded ones.
    private void ReadConcentration(DoseCheck check, RecordedDose[] doses)
    {
        if (Filled(DoseRole.Effect, DoseRole.Plasma).MinBy(c => (c.Role, !c.Heading.Has("recorded"))) is not { } column)
        {
            return;
        }

        bool effect = column.Role == DoseRole.Effect;
        var levels = new double?[doses.Length];
        foreach ((TableRow row, double time) in timeline.Rows.Where(each => each.Row.Has(column.Index)))
        {
            int t = Timeline.Second(time);
            levels[t] = row.NumberIn(column.Index, drug.Concentration);
            doses[t].RecordedCe = effect ? levels[t] : null;
        }

        if (!timeline.Format.IsSimulated || column.Heading.Has("recorded"))
        {
            check.AgainstConcentration(levels, effect, column.Heading.Name);
        }
    }
}
