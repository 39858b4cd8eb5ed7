using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using OxyPlot.Axes;

namespace NanoTiva.Host.Results;

/// <summary>How reports name one drug and find its values.</summary>
/// <param name="RateUnit">The paper's, in which the code keeps rates.</param>
/// <param name="ClinicalUnit">The one in which anaesthetists prescribe.</param>
/// <param name="ClinicalSeconds">The length of the time in that unit.</param>
/// <param name="Decimals">How many people are shown of a rate in that unit.</param>
internal sealed record DrugView(
    string Name,
    string RateUnit,
    string ClinicalUnit,
    int ClinicalSeconds,
    int Decimals,
    string ConcentrationUnit,
    Func<TraceRow, DrugSample> Sample,
    Func<PlanSettings, DrugSettings> Settings)
{
    /// <summary>The least that an axis spans, so that a case without drugs still has one.</summary>
    public const double LeastRate = 0.01, LeastConcentration = 1;

    public static DrugView Propofol { get; } =
        new("Propofol", "mg/s", "mg/kg/h", 3600, 1, "µg/mL", row => row.Propofol, s => s.Propofol);

    public static DrugView Remifentanil { get; } =
        new("Remifentanil", "µg/s", "µg/kg/min", 60, 2, "ng/mL", row => row.Remifentanil, s => s.Remifentanil);

    public static IReadOnlyList<DrugView> Both { get; } = [Propofol, Remifentanil];

    public string RateTitle => $"{Name}, {RateUnit}";

    public string ClinicalTitle => $"{Name}, {ClinicalUnit}";

    public string ConcentrationTitle => $"{Name}, {ConcentrationUnit}";

    /// <summary>A rate in <see cref="RateUnit"/> as one in <see cref="ClinicalUnit"/>.</summary>
    public double Clinical(double perSecond, double weightKg) => perSecond * ClinicalSeconds / weightKg;

    /// <summary>For each row of a case, a rate that is given in <see cref="RateUnit"/>.</summary>
    public double?[] ClinicalRates(CaseResult result, Func<int, double?> perSecond) =>
        [.. result.Rows.Select((_, i) => perSecond(i) * Clinical(1, result.Settings.Patient.WeightKg))];

    /// <summary>An empty chart that fits the rates given in a case, with mL/h on its right.</summary>
    public TimeChart RateChart(CaseResult result, CaseTimeline timeline)
    {
        double kg = result.Settings.Patient.WeightKg;
        double[] rates = [.. result.Rows.Select(row => Clinical(Sample(row).Rate, kg))];
        double usual = rates[(rates.Length / 2)..].Average();
        Axis axis = TimeChart.AxisFor(ClinicalTitle, usual, rates.Max(), Clinical(LeastRate, kg));
        return WithVolumes(TimeChart.Over(timeline, axis), result.Settings, kg);
    }

    /// <summary>Adds a scale of mL/h to a chart in <see cref="ClinicalUnit"/>.</summary>
    public TimeChart WithVolumes(TimeChart chart, PlanSettings settings, double weightKg, string remark = "")
    {
        double amountPerMl = Settings(settings).AmountPerMl;
        return chart.AlsoIn(
            $"mL/h at {Display.Short(amountPerMl)} {RateUnit.Split('/')[0]}/mL{remark}",
            3600 / amountPerMl / Clinical(1, weightKg));
    }

    public Axis ConcentrationAxis(IEnumerable<double> levels)
    {
        double[] known = [.. levels.Where(double.IsFinite).DefaultIfEmpty()];
        return TimeChart.AxisFor(ConcentrationTitle, known.Median(), known.Max(), LeastConcentration);
    }
}
