using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Warns where a file's own totals or concentrations contradict the doses that were read from it.</summary>
internal sealed class DoseCheck(Timeline timeline, Drug drug, RecordedDose[] doses)
{
    // Rates that are sampled every few seconds miss a little of each bolus.
    private const double TotalTolerance = 0.1;
    private const double LeastComparedTotal = 5;

    // Pumps use other models than these. The likeliest slip, 10 for 20 mg/mL, is a factor of two.
    private const double ConcentrationFactor = 1.5;
    private const double LeastComparedConcentration = 0.3;

    private string Remedy => $"Check the unit and the syringe's strength: {drug.UnitOption} and {drug.StrengthOption} "
        + "override a heading.";

    /// <param name="counted">The doses by the file's running total, which may or may not include boluses.</param>
    public void AgainstTotal(RecordedDose[] counted, string name)
    {
        double total = counted.Sum(dose => dose.Pumped), pumped = doses.Sum(dose => dose.Pumped);
        double all = pumped + doses.Sum(dose => dose.Bolus);
        double difference = Math.Min(Math.Abs(pumped - total), Math.Abs(all - total));
        if (difference > Math.Max(TotalTolerance * total, LeastComparedTotal))
        {
            timeline.Warnings.Add($"the {drug.Name} doses come to {Display.Number(all, 0)} {drug.Amount}, but the "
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
            timeline.Warnings.Add($"{other.PlaceOf(column)}: the doses are counted at {Display.Short(amountPerMl)} "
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
            timeline.Warnings.Add($"{name} shows {drug.Name}, but the file has no dose of it.");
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
            timeline.Warnings.Add($"the {drug.Name} doses give {Display.Number(100 * ratio, 0)} % of the file's own "
                + $"{name}. {Remedy}{(ratio < 1 ? " Or the file may begin in mid-case." : "")}");
        }
    }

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
