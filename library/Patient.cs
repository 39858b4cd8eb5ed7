using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Lab;

/// <summary>All that a controller is told about its patient.</summary>
public sealed class Patient
{
    /// <summary>An adult of 18 to 100 years, 120 to 220 cm and 30 to 200 kg.</summary>
    /// <exception cref="ArgumentException">A value is outside its range.</exception>
    public Patient(Sex sex, double ageYears, double heightCm, double weightKg)
    {
        Demographics = new(Arguments.Defined(sex), ageYears, heightCm, weightKg);
        Arguments.Check(Demographics.Validate);
    }

    /// <summary>The sex that the kinetic models use.</summary>
    public Sex Sex => Demographics.Sex;

    /// <summary>The age in years.</summary>
    public double AgeYears => Demographics.AgeYears;

    /// <summary>The height in centimetres.</summary>
    public double HeightCm => Demographics.HeightCm;

    /// <summary>The weight in kilograms.</summary>
    public double WeightKg => Demographics.WeightKg;

    internal Demographics Demographics { get; }
}
