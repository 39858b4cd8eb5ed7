using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>
/// Judges one drug's doses once they are read: against what a pump can give and a patient can take, against each
/// other, and against the file's own totals and concentrations. What is impossible is refused. What is only unlikely
/// is read as it stands, and goes into <see cref="Timeline.DoseDoubts"/>.
/// </summary>
internal sealed class DoseCheck(Timeline timeline, Drug drug, DoseList read)
{
    // In mg or µg. This is seven times the fastest anaesthesia pump for propofol, and three times for remifentanil.
    private const double MaxRatePerSecond = 50;
    private const double MaxBolus = 1000;

    // Anaesthesia pumps reach 1,200 mL/h, and the NE-1000 reaches 1,699 mL/h with a 60 mL syringe.
    private const double FastestPumpMlPerHour = 2000;

    // A recorder may read a pump's counter late, and then puts the volume of several seconds into one.
    private const double CounterLagSeconds = 3;
    private const double NearBolusSeconds = 60;

    // Rates that are sampled every few seconds miss a little of each bolus.
    private const double TotalTolerance = 0.1;
    private const double LeastComparedTotal = 5;

    // Pumps use other models than these. The likeliest slip, 10 for 20 mg/mL, is a factor of two.
    private const double ConcentrationFactor = 1.5;
    private const double LeastComparedConcentration = 0.3;

    private readonly RecordedDose[] doses = read.BySecond();

    /// <summary>The doses in each second.</summary>
    public RecordedDose[] Doses => doses;

    private string Remedy => $"Check the unit and the syringe's strength: {drug.UnitOption} and {drug.StrengthOption} "
        + "override a heading.";

    /// <param name="amountPerMl">The syringe's strength for a column, where it is known.</param>
    public void ForSense(Func<int, double?> amountPerMl)
    {
        RefuseImpossible(read);
        Dose[] given = [.. read.Where(dose => dose.Amount > 0)];
        Dictionary<int, double> fastest = given.Select(dose => dose.Column).Distinct().ToDictionary(
            column => column, column => FastestPumpMlPerHour / 3600 * (amountPerMl(column) ?? drug.StrongestPerMl));
        Doubt(
            given.Where(dose => !dose.IsBolus && dose.Amount
                > fastest[dose.Column] * (dose.Seconds + (dose.Source == DoseRole.Total ? CounterLagSeconds : 0))),
            dose => $"{dose.Cell} gives {Amount(dose.Amount)} in {Display.Short(dose.Seconds)} s, which no syringe "
                + "pump can. Check the cell and its unit.");
        Doubt(
            given.Where(dose => dose.Source is DoseRole.Bolus or DoseRole.Amount)
                .GroupBy(dose => (dose.Column, dose.Time, dose.Amount)).SelectMany(same => same.Skip(1)),
            dose => $"the row is repeated: an earlier one gives the same {Amount(dose.Amount)} at the same time, and "
                + "both are counted. Remove one, or add them up in one row if both were given.");
        Dose[] rises = [.. read.Where(dose => dose.Source == DoseRole.Total)];
        Doubt(
            given.Where(dose => dose.IsBolus && ShowsIn(rises, dose)),
            dose => $"this bolus of {Amount(dose.Amount)} may count twice, because the running total rises by as much "
                + "at that time. If the total includes the boluses, leave their column out with --ignore-column.");
        AgainstWeight(given);
    }

    /// <param name="counted">The doses by the file's running total, which may or may not include boluses.</param>
    public void AgainstTotal(DoseList counted, string name)
    {
        RefuseImpossible(counted);
        double total = counted.Sum(dose => dose.Amount), pumped = doses.Sum(dose => dose.Pumped);
        double all = pumped + doses.Sum(dose => dose.Bolus);
        double difference = Math.Min(Math.Abs(pumped - total), Math.Abs(all - total));
        if (difference > Math.Max(TotalTolerance * total, LeastComparedTotal))
        {
            timeline.DoseDoubts.Add($"the {drug.Name} doses come to {Display.Number(all, 0)} {drug.Amount}, but the "
                + $"file's own {name} to {Display.Number(total, 0)}. {Remedy} "
                + $"{drug.ColumnOption} can choose the total instead.");
        }
    }

    /// <param name="column">Any of the drug's. It is the syringe's strength if its unit is as strong as one.</param>
    public void AgainstStrength(int column, double amountPerMl)
    {
        var unit = Unit.Parse($"{drug.Amount}/mL");
        if (timeline.Table.Columns[column].Unit?.In(unit) >= 1 && timeline.Rows.Select(each => each.Row)
            .FirstOrDefault(row => Math.Abs(row.NumberIn(column, unit) - amountPerMl ?? 0) > 1e-6) is { } other)
        {
            timeline.DoseDoubts.Add($"{other.PlaceOf(column)}: the doses are counted at {Display.Short(amountPerMl)} "
                + $"{unit} throughout, and not at this strength.");
        }
    }

    /// <param name="recorded">For each second.</param>
    /// <param name="effect">Whether they are at the effect site, or else in plasma.</param>
    public void AgainstConcentration(double?[] recorded, bool effect, string name)
    {
        if (!recorded.Any(level => level >= LeastComparedConcentration))
        {
            return;
        }

        if (!doses.Any(dose => dose.IsGiven))
        {
            timeline.DoseDoubts.Add($"{name} shows {drug.Name}, but the file has no dose of it.");
            return;
        }

        Demographics patient = timeline.Patient;
        IEnumerable<Kinetics> models = drug == Drug.Propofol
            ? Enum.GetValues<PropofolModel>().Select(model => KineticModels.Propofol(model, patient))
            : Enum.GetValues<RemifentanilModel>().Select(model => KineticModels.Remifentanil(model, patient));
        double ratio = models.Where(model => model.IsPhysical).Distinct()
            .Select(model => Ratios(new DrugCourse(model), recorded, effect).Median())
            .MinBy(median => Math.Abs(Math.Log(median)));
        if (Math.Abs(Math.Log(ratio)) > Math.Log(ConcentrationFactor))
        {
            timeline.DoseDoubts.Add($"the {drug.Name} doses give {Display.Number(100 * ratio, 0)} % of the file's own "
                + $"{name}. {Remedy}{(ratio < 1 ? " Or the file may begin in mid-case." : "")}");
        }
    }

    // Whether a running total rises near a bolus by most of it, beyond what the total's usual rate explains.
    private static bool ShowsIn(Dose[] rises, Dose bolus)
    {
        ILookup<bool, Dose> near = rises.ToLookup(rise =>
            rise.Time < bolus.Time + NearBolusSeconds && rise.Time + rise.Seconds > bolus.Time - NearBolusSeconds);
        double usual = near[false].Sum(rise => rise.Amount) / Math.Max(1, near[false].Sum(rise => rise.Seconds));
        return near[true].Sum(rise => rise.Amount) >= 0.9 * bolus.Amount
            && near[true].Sum(rise => rise.Amount - usual * rise.Seconds) >= 0.5 * bolus.Amount;
    }

    private void RefuseImpossible(DoseList list)
    {
        foreach (Dose dose in list)
        {
            (string per, string what, double most) =
                dose.IsBolus ? ("", "bolus", MaxBolus) : ("/s", "rate", MaxRatePerSecond);
            if (dose.Value < 0 || dose.Value > most)
            {
                throw dose.Place.Refuse($"{dose.Cell} is {Amount(dose.Value)}{per}, and a {what} is from 0 to {most}. "
                    + "Check its unit, or empty the cell if it is no record.");
            }
        }
    }

    // The excess over the highest lasting rate is summed, so that every stretch of the case is held to the limit.
    private void AgainstWeight(Dose[] given)
    {
        (double excess, double sum, int from) = (0, 0, 0);
        for (int t = 0; given is not [] && t < doses.Length; t++)
        {
            double perKg = (doses[t].Pumped + doses[t].Bolus) / timeline.Patient.WeightKg;
            (sum, from) = excess > 0 ? (sum + perKg, from) : (perKg, t);
            excess = Math.Max(0, excess + perKg - drug.MostPerKgHour / 3600);
            if (excess > drug.MostPerKgAtOnce)
            {
                Dose last = given.Where(dose => dose.Time < t + 1).MaxBy(
                    dose => dose.IsBolus ? (Timeline.Second(dose.Time) == t ? dose.Value : 0)
                        : dose.Time + dose.Seconds > t ? dose.Value : 0);
                timeline.DoseDoubts.Add($"{last.Place}: the {drug.Name} from {Display.Clock(from)} to "
                    + $"{Display.Clock(t + 1)} comes to {Display.Number(sum, 1)} {drug.Amount}/kg, which is far beyond "
                    + $"any dose for {Display.Short(timeline.Patient.WeightKg)} kg. Check the weight and the times. "
                    + Remedy);
                return;
            }
        }
    }

    private void Doubt(IEnumerable<Dose> found, Func<Dose, string> problem)
    {
        if (found.ToArray() is [var first, .. var more])
        {
            timeline.DoseDoubts.Add($"{first.Place}: {problem(first)}"
                + (more is [] ? "" : $" More such rows: {more.Length}, the last on line {more[^1].Place.Line}."));
        }
    }

    private string Amount(double amount) => $"{Display.Short(amount)} {drug.Amount}";

    private IEnumerable<double> Ratios(DrugCourse course, double?[] recorded, bool effect)
    {
        for (int t = 0; t < doses.Length; t++)
        {
            course.Bolus(doses[t].Bolus);
            if (recorded[t] is >= LeastComparedConcentration and double level)
            {
                yield return (effect ? course.Effect : course.Plasma) / level;
            }

            course.Advance(1, doses[t].Pumped);
        }
    }
}
