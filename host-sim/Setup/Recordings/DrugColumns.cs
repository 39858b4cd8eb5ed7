using System.Text.RegularExpressions;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>One drug's doses in a table. A unit comes from a heading or an option, and is never guessed.</summary>
internal sealed partial class DrugColumns(Timeline timeline, Drug drug, DoseEvents? events)
{
    // Seven times the fastest anaesthesia pump for propofol, and three times for remifentanil.
    private const double MaxRatePerSecond = 50;
    private const double MaxBolus = 1000;
    private const int NotableGapSeconds = 60;

    private readonly Table table = timeline.Table;
    private readonly int[] named = timeline.Table.Where(heading => heading.Has(drug.Spellings));
    private readonly DoseOptions options = timeline.Options.For(drug);
    private readonly RecordedDose[] doses = new RecordedDose[timeline.Length];

    private enum Role
    {
        Other,
        Rate,
        Total,
        Bolus,

        /// <summary>Each dose or a running total: the heading does not say which.</summary>
        Amount,
        Effect,
        Plasma,
    }

    public RecordedDose[] Read()
    {
        int[] Having(params Role[] roles) => [.. named.Where(i => roles.Contains(RoleOf(i)))];
        int[] filled = [.. Having(Role.Rate, Role.Total).Where(HasValues)];
        int[] pumps = events?.Drug == drug ? []
            : options.Column is { } name ? [table.Named(name, drug.ColumnOption)]
            : Choose(filled);
        if (events?.Drug == drug)
        {
            AddEvents(events);
        }
        else if (pumps is [] && Having(Role.Rate, Role.Total, Role.Bolus, Role.Amount) is [])
        {
            return named is [] && options == new DoseOptions() ? NoneFound() : throw table.HeaderPlace.Refuse(
                $"no column is plainly a dose of {drug.Name}. If one is, name it with {drug.ColumnOption}."
                + (named is [] ? "" : $" To replay without the drug, give --ignore-column for {table.Names(named)}."));
        }

        if (Having(Role.Bolus).DistinctBy(i => (UnitOf(i)?.Scale, UnitOf(i)?.Kind)).Count() > 1)
        {
            throw table.HeaderPlace.Refuse(
                $"{table.Names(Having(Role.Bolus))} may be the same doses. Leave one out with --ignore-column.");
        }

        foreach (int column in Having(Role.Amount).Where(HasValues).Union(pumps).Union(Having(Role.Bolus)))
        {
            Add(doses, column, pumps.Contains(column) ? options.Unit : null);
        }

        if (doses.Sum(dose => dose.Bolus) is > 0 and double boluses)
        {
            timeline.Notes.Add(
                $"Boluses add {Display.Short(boluses)} {drug.Amount} of {drug.Name} to what was pumped.");
        }

        if (pumps is [] && Having(Role.Rate, Role.Total) is [_, ..] empty)
        {
            timeline.Notes.Add($"There is no value in {table.Names(empty)}, so nothing is counted from there.");
        }

        var check = new DoseCheck(timeline, drug, doses);
        int[] totals = [.. filled.Where(i => RoleOf(i) == Role.Total && pumps.All(p => RoleOf(p) == Role.Rate))];
        if (totals is not [] && totals.All(CanBeCounted))
        {
            // The totals of different strengths add up. Any others count the same drug again.
            var counted = new RecordedDose[doses.Length];
            totals = totals.All(IsTrack) ? totals : totals[..1];
            Array.ForEach(totals, column => Add(counted, column, null));
            check.AgainstTotal(counted, table.Names(totals));
        }

        foreach (int pump in pumps.Where(i => (options.Unit ?? UnitOf(i))!.Kind.StartsWith('m')))
        {
            Array.ForEach(Having(Role.Other), column => check.AgainstStrength(column, StrengthOf(pump)!.Value));
        }

        // A trace has the model's concentrations beside the recorded ones.
        if (Having(Role.Effect).OrderByDescending(i => table.Columns[i].Has("recorded")).Concat(Having(Role.Plasma))
            .Where(HasValues).Take(1).ToArray() is [int level])
        {
            bool effect = RoleOf(level) == Role.Effect;
            var levels = new double?[doses.Length];
            foreach ((TableRow row, double time) in timeline.Rows.Where(each => !each.Row.IsEmpty(level)))
            {
                levels[Timeline.Second(time)] = row.NumberIn(level, drug.Concentration);
                doses[Timeline.Second(time)].RecordedCe = effect ? levels[Timeline.Second(time)] : null;
            }

            if (!timeline.Format.IsSimulated || table.Columns[level].Has("recorded"))
            {
                check.AgainstConcentration(levels, effect, table.Columns[level].Name);
            }
        }

        return doses;
    }

    private static void Pump(RecordedDose[] into, double from, double to, double rate)
    {
        for (int t = (int)from; t < Math.Min(to, into.Length); t++)
        {
            into[t].Pumped += rate * (Math.Min(to, t + 1) - Math.Max(from, t));
        }
    }

    // Any other column could be a rate under a name that is not known here.
    private RecordedDose[] NoneFound()
    {
        if (table.Unread.Any() && !timeline.Format.FromMonitor)
        {
            timeline.Notes.Add($"No column names {drug.Name}, so none is counted. {drug.ColumnOption} can name one.");
        }

        return doses;
    }

    private Role RoleOf(int column) => table.Columns[column] switch
    {
        var h when h.Has("ct", "target", "v", "va", "advice", "decided", "remaining", "vtbi", "model") => Role.Other,
        var h when h.Has("ce", "effect") => Role.Effect,
        var h when h.Has("cp", "plasma") => Role.Plasma,
        var h when h.Has("conc", "concentration") || h.Unit?.Kind == "ug/ml" => Role.Other,
        var h when h.Has("bolus") && !h.Has("total", "cumulative", "cum") => Role.Bolus,
        var h when h.Unit is not { IsRate: true } && !h.Has("rate")
            && h.Has("total", "cumulative", "cum", "vol", "volume", "infused", "delivered") => Role.Total,
        var h when h.Unit is not { IsRate: true } && !h.Has("rate")
            && (h.Unit is { IsAmount: true } || h.Has("amt", "amount")) => Role.Amount,
        _ => Role.Rate,
    };

    private bool HasValues(int column) => timeline.Rows.Any(each => each.Row.Has(column));

    // VitalDB names a pump's tracks by the syringe's strength, and records them in mL/h and mL.
    private bool IsTrack(int column) => Track().IsMatch(table.Columns[column].Stem);

    private Unit? UnitOf(int column) => table.Columns[column].Unit
        ?? (IsTrack(column) ? Unit.Parse(RoleOf(column) == Role.Total ? "mL" : "mL/h") : null);

    private double? StatedStrength(int column) => Track().Match(table.Columns[column].Stem) is { Success: true } track
        ? NumberText.Parse(track.Groups[1].Value)
        : table.PlaceOf(column).Check(() => table.Columns[column].MicrogramsPerMl) / drug.Micrograms;

    private double? StrengthOf(int column) => options.AmountPerMl ?? StatedStrength(column)
        ?? (named.Select(StatedStrength).OfType<double>().Distinct().ToArray() is [var only] ? only : null);

    private bool CanBeCounted(int column) =>
        UnitOf(column) is { IsAmount: true } unit && (unit.Kind.StartsWith('u') || StrengthOf(column) is not null);

    // Each syringe is read by its rate, or else by its total. Tracks of different strengths are different syringes.
    private int[] Choose(int[] candidates) =>
    [
        .. candidates.GroupBy(i => candidates.All(IsTrack) ? StatedStrength(i) : null)
            .Select(syringe => syringe.GroupBy(RoleOf).MinBy(same => same.Key)!.ToArray())
            .Select(same => same is [int only] ? only : throw table.HeaderPlace.Refuse(
                $"{table.Names(same)} may each be the dose of {drug.Name}. Choose one with {drug.ColumnOption}.")),
    ];

    // What turns a column's numbers into the drug's own amounts, or amounts a second.
    private double Scale(int column, Unit unit) =>
        unit.Scale * (unit.Kind.Contains("/kg") ? timeline.Patient.WeightKg : 1)
        * (unit.Kind.StartsWith('u') ? 1 / drug.Micrograms : StrengthOf(column) ?? throw table.PlaceOf(column).Refuse(
            $"the syringe's concentration is not stated. Give it with {drug.StrengthOption}."));

    private void Add(RecordedDose[] into, int column, Unit? given)
    {
        Role role = RoleOf(column);
        Unit? stated = UnitOf(column), unit = given ?? stated;
        Heading heading = table.Columns[column];
        string names = $"{drug.Name}_bolus_{drug.Amount} if each cell is a dose, "
            + $"or {drug.Name}_total_{drug.Amount} for a running total";
        bool isAmount = unit is { IsAmount: true };
        string? problem = role switch
        {
            Role.Effect or Role.Plasma => "this is a concentration, and not a dose.",
            Role.Bolus when !isAmount => $"a bolus needs its unit, as in {drug.Name}_bolus_{drug.Amount}.",
            Role.Total when !isAmount =>
                $"this is a running total, and not a rate. Give its unit with {drug.UnitOption}: mL, say.",
            Role.Bolus or Role.Total => null,
            _ when isAmount || role == Role.Amount => "this is an amount, and not a rate. Name the column, with its "
                + $"own unit, like {names}. If it repeats another column, give --ignore-column.",
            _ when unit is not { IsRate: true } => $"the rate's unit is not stated. Give it with {drug.UnitOption}: "
                + $"mL/h, mg/kg/h or ug/kg/min, say. If it is no rate, name the column like {names}.",
            _ => null,
        };
        double scale = problem is null ? Scale(column, unit!) : throw table.PlaceOf(column).Refuse(problem);
        if ((stated ?? unit)!.In(unit!) != 1 || Math.Abs(StatedStrength(column) - options.AmountPerMl ?? 0) > 1e-9)
        {
            timeline.Notes.Add($"The options override the heading {heading.Name}: it is read in {unit}"
                + (options.AmountPerMl is double perMl ? $", at {Display.Short(perMl)} {drug.Amount}/mL." : "."));
        }

        List<(TableRow Row, double Time, double Value)> cells =
        [
            .. timeline.Rows.Where(each => !each.Row.IsEmpty(column))
                .Select(each => (each.Row, each.Time, scale * each.Row.Number(column, unit)!.Value)),
        ];
        Action<RecordedDose[], int, List<(TableRow, double, double)>> add =
            role == Role.Bolus ? AddBoluses : role == Role.Total ? AddTotals : AddRates;
        add(into, column, cells);
    }

    private double Plausible(TableRow row, int column, double value, bool isRate) =>
        value >= 0 && value <= (isRate ? MaxRatePerSecond : MaxBolus) ? value : throw row.PlaceOf(column).Refuse(
            $"{Place.Quote(row.Text(column))} is {Display.Short(value)} {drug.Amount}"
            + (isRate ? $"/s, and a rate is from 0 to {MaxRatePerSecond}" : $", and a bolus is from 0 to {MaxBolus}")
            + ". Check its unit, or empty the cell if it is no record.");

    private void AddBoluses(RecordedDose[] into, int column, List<(TableRow Row, double Time, double Value)> cells) =>
        cells.ForEach(cell =>
            into[Timeline.Second(cell.Time)].Bolus += Plausible(cell.Row, column, cell.Value, isRate: false));

    private void AddRates(RecordedDose[] into, int column, List<(TableRow Row, double Time, double Value)> cells)
    {
        (double From, double Seconds) longest = (0, 0);
        foreach ((int i, (TableRow row, double from, double rate)) in cells.Index())
        {
            double to = i + 1 < cells.Count ? cells[i + 1].Time : into.Length;
            Pump(into, from, to, Plausible(row, column, rate, isRate: true));
            longest = rate > 0 && to - from > longest.Seconds ? (from, to - from) : longest;
        }

        if (longest.Seconds > NotableGapSeconds)
        {
            timeline.Notes.Add($"The {drug.Name} rate is not recorded for {longest.Seconds:0} s after "
                + $"{Display.Clock(longest.From)}. In every gap the last rate is taken to run on.");
        }
    }

    // A counter starts again near zero with a new syringe. A zero after which it carries on was no record.
    private void AddTotals(RecordedDose[] into, int column, List<(TableRow Row, double Time, double Value)> cells)
    {
        (_, double from, double before) = cells.FirstOrDefault();
        (double lastZero, int restarts) = (0, 0);
        string name = table.Columns[column].Name;
        foreach ((TableRow row, double time, double total) in cells)
        {
            lastZero = total == 0 ? time : lastZero;
            if (total == 0 && before > 0)
            {
                continue;
            }

            if (total < 0.98 * before)
            {
                string fall = $"the running total falls to {Place.Quote(row.Text(column))}";
                if (total < 0 || (total > before / 2 && lastZero <= from) || ++restarts > 2 + time / 600)
                {
                    timeline.Warnings.Add(into == doses
                        ? throw row.PlaceOf(column).Refuse($"{fall}. If each cell is a dose, name it a bolus.")
                        : $"{row.PlaceOf(column)}: {fall}.");
                    return;
                }

                (from, before) = (Math.Max(from, lastZero), 0);
                timeline.Notes.Add($"{name} starts again at {Display.Clock(time)}, as for a new syringe.");
            }

            if (time > from)
            {
                double rate = Math.Max(0, total - before) / (time - from);
                Pump(into, from, time, into == doses ? Plausible(row, column, rate, isRate: true) : rate);
                (from, before) = (time, Math.Max(before, total));
            }
        }

        if (cells is [(_, _, > 0 and var first), ..])
        {
            timeline.Warnings.Add($"{name} starts at {Display.Short(first)} {drug.Amount}. "
                + "What was given before its first row is not counted.");
        }
    }

    private void AddEvents(DoseEvents from)
    {
        double scale = Scale(from.Column, from.AmountUnit);
        foreach ((TableRow row, double start, double seconds, double amount) in from.Read(timeline))
        {
            if (seconds > 0)
            {
                double rate = Plausible(row, from.Column, scale * amount / seconds, isRate: true);
                Pump(doses, start, start + seconds, rate);
            }
            else if (Timeline.Second(start) < doses.Length)
            {
                doses[Timeline.Second(start)].Bolus += Plausible(row, from.Column, scale * amount, isRate: false);
            }

            if (start + seconds > doses.Length)
            {
                timeline.Notes.Add($"The dose of line {row.Place.Line} counts only until the last row.");
            }
        }
    }

    [GeneratedRegex("^(?:orchestra)?(?:ppf|rftn)([1-9]0)(?:rate|vol)$")]
    private static partial Regex Track();
}
