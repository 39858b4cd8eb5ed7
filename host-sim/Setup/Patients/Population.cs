using System.Globalization;
using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>Whom drawn patients are like.</summary>
internal enum Cohort
{
    /// <summary>Those of the field's Monte Carlo benchmark (Aubouin-Pairault et al. 2024).</summary>
    Benchmark,

    /// <summary>The twins of real surgical cases. See <see cref="Setup.Theatre"/>.</summary>
    Theatre,
}

/// <summary>A study's patients. Each depends on the seed and its own index alone, never on the others.</summary>
internal static class Population
{
    public const int MaxPatients = 100_000;

    /// <summary>Some height within the models' range gives a weight within it, at any index between these.</summary>
    public const double MinBmi = 12, MaxBmi = 70;

    /// <summary>
    /// The patient at an index from 0. A scenario with a table gives its rows, and then the same again with new
    /// random numbers. Any other draws them from its cohort.
    /// </summary>
    public static Subject Draw(Scenario scenario, int seed, int index)
    {
        if (scenario.Table is { } table)
        {
            (int round, int row) = Math.DivRem(index, table.Count);
            string id = round == 0 ? table[row].Id : FormattableString.Invariant($"{table[row].Id}#{round + 1}");
            return scenario.VaryRows
                ? Realise(scenario with { Varied = true }, table[row] with { Id = id }, seed, index)
                : scenario.Simulated(table[row] with { Id = id }).ToSubject(null, NoiseSeed(seed, index));
        }

        Demographics demographics = DrawDemographics(scenario, seed, index);
        string number = (index + 1).ToString(CultureInfo.InvariantCulture);
        return Realise(scenario, scenario.Patient with { Id = number, Demographics = demographics }, seed, index);
    }

    public static Demographics DrawDemographics(Scenario scenario, int seed, int index)
    {
        Random random = RandomStreams.Open(seed, index, "demographics");
        Demographics body = scenario.Cohort == Cohort.Theatre
            ? Theatre.Fitted.DrawDemographics(random)
            : new Demographics(
                random.Next(2) == 0 ? Sex.Female : Sex.Male,
                AgeYears: random.Next(18, 70),
                HeightCm: random.Next(150, 190),
                WeightKg: random.Next(50, 100));
        (double forAge, double forBmi) = (random.NextDouble(), random.NextDouble());
        if (scenario.AgeRange is [double youngest, double oldest])
        {
            double years = Math.Floor(youngest + forAge * (oldest + 1 - youngest));
            body = body with { AgeYears = Math.Clamp(years, youngest, oldest) };
        }

        return scenario.BmiRange is [double least, double most] ? WithBmi(body, least + forBmi * (most - least)) : body;
    }

    /// <summary>What a scenario says of drawn patients and does not hold for the rows of its table.</summary>
    public static IEnumerable<string> Warnings(Scenario scenario)
    {
        if (scenario is { Varied: true, VaryRows: false, Plant: null, Table: { } rows }
            && rows.Count(row => row.Parameters.IsEmpty) is > 0 and int typical)
        {
            yield return $"{scenario.Name} varies its patients, but {typical} of the {rows.Count} rows of "
                + $"{scenario.PopulationSource} state no true parameter, so they are not varied: each has the typical "
                + "response. To draw theirs, give --vary-rows, or vary_rows = true under [patient].";
        }

        if (scenario.Table is not null && (scenario.AgeRange ?? scenario.BmiRange) is not null)
        {
            yield return $"age_range and bmi_range do not apply to the patients of {scenario.PopulationSource}.";
        }
    }

    /// <summary>The scenario's own patient, who is none of a study's.</summary>
    public static Subject Own(Scenario scenario) => Realise(scenario, scenario.Patient, scenario.Seed, index: -1);

    /// <summary>The index at which <see cref="Draw"/> gives the patient with this id.</summary>
    public static int IndexOf(Scenario scenario, string id)
    {
        if (scenario.Table is not { } table)
        {
            return Ordinal(id) ?? throw new BadInputException(
                $"a drawn patient's id is a number from 1 to {MaxPatients}, not '{id}'. "
                + "For a patient from a file, give --population as well.");
        }

        List<string> ids = [.. table.Select(row => row.Id)];
        if (ids.IndexOf(id) is >= 0 and int first)
        {
            return first;
        }

        int mark = id.LastIndexOf('#');
        return mark > 0 && ids.IndexOf(id[..mark]) is >= 0 and int row && Ordinal(id[(mark + 1)..]) is int round
            && (long)round * ids.Count + row < MaxPatients
            ? round * ids.Count + row
            : throw new BadInputException(
                $"the population has no patient '{id}'. Its ids begin {string.Join(", ", ids.Take(5))}.");
    }

    // The height gives way only where the weight would leave the models' range.
    private static Demographics WithBmi(Demographics body, double bmi)
    {
        double heightCm = Math.Clamp(
            body.HeightCm,
            Math.Ceiling(100 * Math.Sqrt(Demographics.MinWeightKg / bmi) + 0.01),
            Math.Floor(100 * Math.Sqrt(Demographics.MaxWeightKg / bmi) - 0.01));
        return body with { HeightCm = heightCm, WeightKg = bmi * Math.Pow(heightCm / 100, 2) };
    }

    private static int? Ordinal(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number is >= 1 and <= MaxPatients
            ? number - 1
            : null;

    private static Subject Realise(Scenario scenario, PatientSpec patient, int seed, int index)
    {
        patient = scenario.Simulated(patient);
        Random random = RandomStreams.Open(seed, index, "parameters");
        double NextScore() => scenario.Varied ? RandomStreams.Score(random, scenario.TruncateSd) : 0;
        if (scenario.Cohort == Cohort.Benchmark)
        {
            var variability =
                new Variability(NextScore, patient.PropofolModel ?? default, patient.RemifentanilModel ?? default);
            return patient.ToSubject(variability.Vary, NoiseSeed(seed, index));
        }

        // The drawn delays are spread about the scenario's.
        Subject drawn = patient.ToSubject(typical => Theatre.Fitted.Vary(typical, NextScore), NoiseSeed(seed, index));
        int delay = drawn.DelaySeconds!.Value * scenario.DelaySeconds / Theatre.TypicalDelaySeconds;
        return drawn with { DelaySeconds = patient.DelaySeconds ?? Math.Min(delay, BisSignal.MaxDelaySeconds) };
    }

    private static int NoiseSeed(int seed, int index) => RandomStreams.Seed(seed, index, "noise");
}
