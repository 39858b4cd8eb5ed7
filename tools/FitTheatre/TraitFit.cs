using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.FitTheatre;

/// <summary>Fits how twins differ: a Gaussian copula that keeps only the links that the data show clearly.</summary>
internal static class TraitFit
{
    /// <summary>A link is kept if it is this many standard errors from zero.</summary>
    private const double LeastT = 2;

    private const int LeastTwins = 30;

    public static Theatre Of(IReadOnlyList<Subject> twins, TheatreNoise noise)
    {
        double maleShare = Math.Round(twins.Average(twin => twin.Demographics.Sex == Sex.Male ? 1 : 0), 2);
        if (twins.Count < LeastTwins || maleShare is 0 or 1)
        {
            throw new BadInputException($"the fit needs at least {LeastTwins} twins, of both sexes.");
        }

        List<Trait> traits = [];
        var theatre = new Theatre(maleShare, traits, noise);
        OrderedDictionary<string, double[]> earlier = [];
        earlier[Theatre.Male] = [.. twins.Select(twin => theatre.ZOf(twin.Demographics.Sex))];
        foreach ((string name, Func<Subject, double> of) in Quantities())
        {
            double[] values = [.. twins.Select(of)];
            double[] z = [.. values.Ranks().Select(rank => Normal.InvCDF(0, 1, (rank - 0.5) / values.Length))];
            double[] shape = [.. Fit.Polynomial([.. z.Order()], [.. values.Order()], 2).Select(Round)];
            traits.Add(new(name, shape[0], shape[1], shape[2], Links(z, earlier)));
            earlier[name] = z;
        }

        return theatre;
    }

    private static (string Name, Func<Subject, double> Of)[] Quantities() =>
    [
        ("age", twin => twin.Demographics.AgeYears),
        ("height_cm", twin => twin.Demographics.HeightCm),
        ("bmi", twin => twin.Demographics.BodyMassIndex),
        ("e0", twin => twin.Response.E0),
        .. TwinParameter.All.Select(parameter => (parameter.Name, Score(parameter))),
    ];

    private static Func<Subject, double> Score(TwinParameter parameter) => twin =>
        parameter.ScoreOf(new PatientSpec(twin.Id, twin.Demographics).ToSubject(null, 0), parameter.Of(twin));

    // Adding zero turns -0 into 0.
    private static double Round(double value) => Math.Round(value, 2) + 0.0;

    // Forward selection: the link that explains most is added, for as long as it is clear.
    private static Dictionary<string, double> Links(double[] z, OrderedDictionary<string, double[]> earlier)
    {
        (string[] Names, double[] Weights, double Left) Regress(string[] names)
        {
            double[][] rows = [.. z.Select((_, i) => names.Select(name => earlier[name][i]).ToArray())];
            double[] weights = Fit.MultiDim(rows, z);
            IEnumerable<double> errors = rows.Zip(z, (row, y) => y - row.Zip(weights, (x, w) => x * w).Sum());
            return (names, weights, errors.Sum(error => error * error));
        }

        (string[] Names, double[] Weights, double Left) kept = ([], [], z.Sum(y => y * y));
        while (kept.Names.Length < earlier.Count)
        {
            var best = earlier.Keys.Except(kept.Names).Select(name => Regress([.. kept.Names, name]))
                .MinBy(fit => fit.Left);
            if ((kept.Left - best.Left) * (z.Length - best.Names.Length) < LeastT * LeastT * best.Left)
            {
                break;
            }

            kept = best;
        }

        return kept.Names.Zip(kept.Weights).ToDictionary(link => link.First, link => Round(link.Second));
    }
}
