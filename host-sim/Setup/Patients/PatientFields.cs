using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>Checks demographics one field at a time, so that a refusal can point at its cell or line.</summary>
internal static class PatientFields
{
    public static double Age(Place place, double years) =>
        Check(place, Demographics.Paper with { AgeYears = years }).AgeYears;

    public static double Height(Place place, double cm) =>
        Check(place, Demographics.Paper with { HeightCm = cm }).HeightCm;

    public static double Weight(Place place, double kg) =>
        Check(place, Demographics.Paper with { WeightKg = kg }).WeightKg;

    private static Demographics Check(Place place, Demographics patient)
    {
        place.Check(patient.Validate);
        return patient;
    }
}
