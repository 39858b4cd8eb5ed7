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

    /// <summary>The drug's dose columns, if it has some and all of them are empty. Ask after the reading.</summary>
    public string? EmptyColumns { get; private set; }

    public RecordedDose[] Read(DoseEvents? events)
    {
        var doses = new DoseList(timeline, drug);
        DoseColumn[] pumps = [], boluses = Filled(DoseRole.Bolus);
        if (events?.Drug == drug)
        {
            double scale = Scale(new DoseColumn(table, events.Column, drug), events.AmountUnit);
            doses.AddRange(events.Read(timeline).Select(dose => dose with { Value = scale * dose.Value }));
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
            Add(doses, column, pumps.Contains(column) ? options.Unit : null);
        }

        DoseColumn[] columns = [.. named.Where(column => column.IsDose).Union(pumps)];
        EmptyColumns = columns is [] || columns.Any(HasValues) || doses.Count > 0 ? null : Names(columns);
        if (EmptyColumns is not null)
        {
            timeline.Notes.Add($"There is no dose in {EmptyColumns}, so no {drug.Name} is counted.");
        }

        var check = new DoseCheck(timeline, drug, doses);
        check.ForSense(column => StatedPerMl(new(table, column, drug)));

        // The case ends as its last second begins.
        (double pumped, double pushed) = (check.Doses[..^1].Sum(d => d.Pumped), check.Doses.Sum(d => d.Bolus));
        if (pumped + pushed > 0)
        {
            timeline.Notes.Add($"The file gives {Display.Number(pumped + pushed, 0)} {drug.Amount} of {drug.Name}."
                + (pushed > 0 ? $" The dose metrics leave out the {Display.Short(pushed)} given as boluses." : ""));
        }

        CheckSyringes(check, pumps);
        ReadConcentration(check, check.Doses);
        return check.Doses;
    }

    private bool HasValues(DoseColumn column) => timeline.Rows.Any(each => each.Row.Has(column.Index));

    private DoseColumn[] Filled(params DoseRole[] roles) =>
        [.. named.Where(c => roles.Contains(c.Role) && HasValues(c))];

    private string Names(IEnumerable<DoseColumn> columns) => table.Names(columns.Select(column => column.Index));

    // Each syringe is read by its rate, or else by its total. Tracks of different strengths are different syringes.
    private DoseColumn[] Choose()
    {
        DoseColumn[] candidates = Filled(DoseRole.Rate, DoseRole.Total);
        if (!named.Any(column => column.IsDose) && (named is not [] || options != new DoseOptions()))
        {
            throw table.HeaderPlace.Refuse(
                $"no column is plainly a dose of {drug.Name}. If one is, name it with {drug.ColumnOption}."
                + (named is [] ? "" : $" To replay without the drug, give --ignore-column for {Names(named)}."));
        }

        // Any other column could be a rate under a name that is not known here.
        if (named is [] && table.Unread.Any() && !timeline.Format.FromMonitor)
        {
            timeline.Notes.Add($"No column names {drug.Name}, so none is counted. {drug.ColumnOption} can name one.");
        }

        return
        [
            .. candidates.GroupBy(column => candidates.All(each => each.IsTrack) ? column.AmountPerMl : null)
                .Select(syringe => syringe.GroupBy(column => column.Role).MinBy(same => same.Key)!.ToArray())
                .Select(same => same is [var only] ? only : throw table.HeaderPlace.Refuse(
                    $"{Names(same)} may each be the dose of {drug.Name}. Choose one with {drug.ColumnOption}.")),
        ];
    }

    private double? StatedPerMl(DoseColumn column) => options.AmountPerMl ?? column.AmountPerMl ?? OneAmountPerMl;

    private double AmountPerMl(DoseColumn column) => StatedPerMl(column) ?? throw table.PlaceOf(column.Index).Refuse(
        $"the syringe's concentration is not stated. Give it with {drug.StrengthOption}.");

    // What turns a column's numbers into the drug's own amounts, or amounts a second.
    private double Scale(DoseColumn column, Unit unit) => unit.Scale
        * (unit.Kind.Contains("/kg") ? timeline.Patient.WeightKg : 1)
        * (unit.IsVolume ? AmountPerMl(column) : 1 / drug.Micrograms);

    private void Add(DoseList doses, DoseColumn column, Unit? given)
    {
        Unit unit = column.UnitOr(given);
        double scale = Scale(column, unit);
        if ((column.Unit ?? unit).In(unit) != 1 || Math.Abs(column.AmountPerMl - options.AmountPerMl ?? 0) > 1e-9)
        {
            timeline.Notes.Add($"The options override the heading {column.Heading.Name}: it is read in {unit}"
                + (options.AmountPerMl is double perMl ? $", at {Display.Short(perMl)} {drug.Amount}/mL." : "."));
        }

        int at = column.Index;
        DoseRole source = column.Role is DoseRole.Bolus or DoseRole.Total ? column.Role : DoseRole.Rate;
        Dose[] cells =
        [
            .. timeline.Rows.Where(each => !each.Row.IsEmpty(at))
                .Select(each => new Dose(each.Row, at, each.Time, scale * each.Row.Number(at, unit)!.Value, source)),
        ];
        if (!named.Contains(column))
        {
            // A pump's log may have one column of rates for all its drugs.
            table.RefuseMixed([.. cells.Select(cell => cell.Row)], "drug", "drug_name", "agent", "medication");
        }

        switch (source)
        {
            case DoseRole.Bolus:
                doses.AddRange(cells);
                break;
            case DoseRole.Total:
                doses.AddTotals(cells, column.Heading.Name);
                break;
            default:
                doses.AddRates(cells);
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
        var counted = new DoseList(timeline, drug);
        try
        {
            Array.ForEach(totals, total => Add(counted, total, null));
            check.AgainstTotal(counted, Names(totals));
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
