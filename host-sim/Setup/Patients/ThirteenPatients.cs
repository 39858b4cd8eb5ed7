using System.Collections.Immutable;
using System.Globalization;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>
/// The field's table of twelve patients and their average (Struys et al. 2004, Ionescu et al. 2008, with the
/// remifentanil columns of Merigo et al. 2019). Its responses belong with Schnider and Minto kinetics.
/// </summary>
internal static class ThirteenPatients
{
    public const string Name = "thirteen";

    public static IReadOnlyList<PatientSpec> All { get; } =
    [
        Row(1, new(Sex.Female, 40, 163, 54), 6.33, 12.5, 2.24, 2.0, 98.8, 94.1),
        Row(2, new(Sex.Female, 36, 163, 50), 6.76, 12.7, 4.29, 1.5, 98.6, 86.0),
        Row(3, new(Sex.Female, 28, 164, 52), 8.44, 7.1, 4.10, 1.0, 91.2, 80.7),
        Row(4, new(Sex.Female, 50, 163, 83), 6.44, 11.1, 2.18, 1.3, 95.9, 102.0),
        Row(5, new(Sex.Male, 28, 164, 60), 4.93, 12.5, 2.46, 1.2, 94.7, 85.3),
        Row(6, new(Sex.Female, 43, 163, 59), 12.0, 12.7, 2.42, 1.3, 90.2, 147.0),
        Row(7, new(Sex.Male, 37, 187, 75), 8.02, 10.5, 2.10, 0.8, 92.0, 104.0),
        Row(8, new(Sex.Female, 38, 174, 80), 6.56, 9.9, 4.12, 1.0, 95.5, 76.4),
        Row(9, new(Sex.Female, 41, 170, 70), 6.15, 11.6, 6.89, 1.7, 89.2, 63.8),
        Row(10, new(Sex.Female, 37, 167, 58), 13.7, 16.7, 3.65, 1.9, 83.1, 151.0),
        Row(11, new(Sex.Male, 42, 179, 78), 4.82, 14.0, 1.85, 1.2, 91.8, 77.9),
        Row(12, new(Sex.Female, 34, 172, 58), 4.95, 8.8, 1.84, 0.9, 96.2, 90.8),
        Row(13, new(Sex.Female, 38, 169, 65), 7.42, 10.5, 3.00, 1.0, 93.1, 96.58),
    ];

    private static PatientSpec Row(
        int id, Demographics patient, double c50p, double c50r, double gamma, double beta, double e0, double emax) =>
        new(id.ToString(CultureInfo.InvariantCulture), patient)
        {
            PropofolModel = PropofolModel.Schnider,
            RemifentanilModel = RemifentanilModel.Minto,
            Surface = InteractionForm.Minto,
            Parameters = ImmutableDictionary<string, double>.Empty
                .Add("c50p", c50p).Add("c50r", c50r).Add("gamma", gamma)
                .Add("beta", beta).Add("e0", e0).Add("emax", emax),
        };
}
