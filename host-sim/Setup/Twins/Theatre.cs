using System.Text.Json;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Draws patients like the twins of real surgical cases. tools/FitTheatre fits its numbers.</summary>
/// <param name="Traits">
/// Age, height, body mass index, the awake BIS, and then the score of each <see cref="TwinParameter"/>.
/// </param>
internal sealed record Theatre(double MaleShare, IReadOnlyList<Trait> Traits, TheatreNoise Noise)
{
    public const string Name = "theatre";

    /// <summary>What a link calls the patient's sex.</summary>
    public const string Male = "male";

    /// <summary>The twins' median monitor delay, about which the drawn ones are spread.</summary>
    public const int TypicalDelaySeconds = 30;

    private const int BodyTraits = 3;
    private const double MaxGivenZ = 3;

    public static JsonSerializerOptions Json { get; } =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    public static Theatre Fitted { get; } = Load();

    public double ZOf(Sex sex) => ((sex == Sex.Male ? 1 : 0) - MaleShare) / Math.Sqrt(MaleShare * (1 - MaleShare));

    public Demographics DrawDemographics(Random random)
    {
        Sex sex = random.NextDouble() < MaleShare ? Sex.Male : Sex.Female;
        double[] body = Draw(sex, [], () => RandomStreams.Score(random));
        double heightCm = Math.Clamp(body[1], Demographics.MinHeightCm, Demographics.MaxHeightCm);
        double weightKg = body[2] * Math.Pow(heightCm / 100, 2);
        return new Demographics(
            sex,
            Math.Round(Math.Clamp(body[0], Demographics.MinAgeYears, Demographics.MaxAgeYears)),
            Math.Round(heightCm),
            Math.Round(Math.Clamp(weightKg, Demographics.MinWeightKg, Demographics.MaxWeightKg)));
    }

    /// <summary>Gives a typical patient the response, kinetics and delay of one with those demographics.</summary>
    /// <param name="nextScore">Gives standard normal numbers, or zeros for the most typical such patient.</param>
    public Subject Vary(Subject typical, Func<double> nextScore)
    {
        Demographics body = typical.Demographics;
        double[] values = Draw(body.Sex, [body.AgeYears, body.HeightCm, body.BodyMassIndex], nextScore);
        Subject awake = typical with { Response = typical.Response with { E0 = Math.Min(values[BodyTraits], 100) } };
        return TwinParameter.Apply(awake, values.Skip(BodyTraits + 1));
    }

    private static Theatre Load()
    {
        using Stream text = typeof(Theatre).Assembly.GetManifestResourceStream("theatre.json")!;
        return JsonSerializer.Deserialize<Theatre>(text, Json)!;
    }

    // Each z is its links' share of earlier ones, and as much of a new random number as brings its variance to 1.
    private double[] Draw(Sex sex, double[] given, Func<double> nextScore)
    {
        Dictionary<string, double> z = new() { [Male] = ZOf(sex) };
        Dictionary<string, double[]> sources = new() { [Male] = [1, .. new double[Traits.Count]] };
        foreach ((int i, Trait trait) in Traits.Index())
        {
            double[] weights =
                [.. sources[Male].Select((_, j) => trait.Links.Sum(link => link.Value * sources[link.Key][j]))];
            weights[i + 1] = Math.Sqrt(Math.Max(0, 1 - weights.Sum(weight => weight * weight)));
            sources[trait.Name] = weights;
            z[trait.Name] = i < given.Length
                ? Math.Clamp(trait.ZOf(given[i]), -MaxGivenZ, MaxGivenZ)
                : trait.Links.Sum(link => link.Value * z[link.Key]) + weights[i + 1] * nextScore();
        }

        return [.. Traits.Select(trait => trait.ValueAt(z[trait.Name]))];
    }
}
