using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>All that a controller is told about its patient.</summary>
internal sealed record Demographics(Sex Sex, double AgeYears, double HeightCm, double WeightKg)
{
    public const double MinAgeYears = 18;
    public const double MaxAgeYears = 100;
    public const double MinHeightCm = 120;
    public const double MaxHeightCm = 220;
    public const double MinWeightKg = 30;
    public const double MaxWeightKg = 200;

    /// <summary>The patient of the paper's experiment.</summary>
    public static Demographics Paper { get; } = new(Sex.Female, 56, 180, 92);

    public double BodyMassIndex => WeightKg / Math.Pow(HeightCm / 100, 2);

    /// <summary>The patient whom a plan was made for.</summary>
    public static Demographics Of(Plan plan) => new(plan.Sex, plan.AgeYears, plan.HeightCm, plan.WeightKg);

    /// <summary>Refuses anyone outside the adult range that the models cover.</summary>
    public void Validate()
    {
        if (HeightCm is > 1 and < 2.5)
        {
            throw new BadInputException(FormattableString.Invariant(
                $"height {HeightCm} looks like metres. Give it in centimetres: {HeightCm * 100:0.#}."));
        }

        BadInputException.ThrowIfOutside(AgeYears, MinAgeYears, MaxAgeYears, "age", "years");
        BadInputException.ThrowIfOutside(HeightCm, MinHeightCm, MaxHeightCm, "height", "cm");
        BadInputException.ThrowIfOutside(WeightKg, MinWeightKg, MaxWeightKg, "weight", "kg");
    }

    public override string ToString() => FormattableString.Invariant(
        $"{(Sex == Sex.Female ? "woman" : "man")}, {AgeYears:0.#} y, {HeightCm:0.#} cm, {WeightKg:0.#} kg");
}
