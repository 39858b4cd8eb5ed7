using NanoTiva.Host.Input;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Host.Setup;

/// <summary>A patient, and the models by which their kinetics are worked out.</summary>
internal sealed record ModelledPatient(Demographics Patient, PropofolModel Propofol, RemifentanilModel Remifentanil)
{
    public bool UsesLeanBodyMass => Propofol == PropofolModel.Schnider || Remifentanil == RemifentanilModel.Minto;
}

/// <summary>James's formula (1976), on which Schnider's and Minto's models rest, and where it holds.</summary>
internal static class LeanBodyMass
{
    public static double Kg(Demographics patient)
    {
        (double a, double b) = Coefficients(patient.Sex);
        return a * patient.WeightKg - b * Math.Pow(patient.WeightKg / patient.HeightCm, 2);
    }

    /// <summary>Refuses models that would use a mass which is not positive.</summary>
    public static void Validate(ModelledPatient use)
    {
        if (use.UsesLeanBodyMass && Kg(use.Patient) is <= 0 and double kg)
        {
            throw new BadInputException(Invariant($"James's lean body mass is {kg:F1} kg for a {use.Patient}, ")
                + "so Schnider's and Minto's models cannot be used. Use \"eleveld\".");
        }
    }

    /// <summary>One warning if any of these patients is past the formula's turning point, or else none.</summary>
    public static string[] Warnings(IEnumerable<ModelledPatient> uses)
    {
        Demographics[] past =
        [
            .. uses.Where(use => use.UsesLeanBodyMass).Select(use => use.Patient).Distinct()
                .Where(patient => Kg(patient) > 0 && patient.BodyMassIndex > TurningBmi(patient.Sex)),
        ];
        return past is [] ? [] :
        [
            $"a {past[0]} is past the turning point of James's lean body mass, a BMI of "
            + Invariant($"{TurningBmi(past[0].Sex):F1}. It falls there as weight rises, so Schnider's and ")
            + $"Minto's models are unreliable.{(past.Length > 1 ? $" Such patients: {past.Length}." : "")}",
        ];
    }

    private static (double A, double B) Coefficients(Sex sex) => sex == Sex.Male ? (1.10, 128) : (1.07, 148);

    // a·W − b·(W/H)² peaks at W/H² = a/2b, with H in cm.
    private static double TurningBmi(Sex sex) => 1e4 * Coefficients(sex).A / (2 * Coefficients(sex).B);
}
