using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class PopulationTests
{
    private const int Count = 4000;
    private static readonly Scenario Benchmark = BuiltInScenarios.Get("benchmark");

    [TestMethod]
    public void Demographics_are_whole_numbers_that_fill_the_benchmarks_ranges()
    {
        Demographics[] drawn = [.. Draw(Benchmark).Select(subject => subject.Demographics)];
        IEnumerable<double> Values(Func<Demographics, double> of) => drawn.Select(of).Distinct().Order();
        Assert.AreSequenceEqual(Enumerable.Range(18, 52).Select(x => (double)x), Values(d => d.AgeYears));
        Assert.AreSequenceEqual(Enumerable.Range(150, 40).Select(x => (double)x), Values(d => d.HeightCm));
        Assert.AreSequenceEqual(Enumerable.Range(50, 50).Select(x => (double)x), Values(d => d.WeightKg));
        Assert.AreEqual(0.5, drawn.Count(d => d.Sex == Sex.Male) / (double)Count, 0.03);
    }

    [TestMethod]
    [DataRow("eleveld", "eleveld-pas", new[]
    {
        0.7810, 0.7517, 0.7727, 0.5148, 0.5882, 0.4572, 0.8379, 0.3225, 0.3391, 0.9000, 0.1404, 0.2339, 0.5339, 1.1225,
    })]
    [DataRow("schnider", "minto", new[]
    {
        0.0404, 0.0100, 0.1428, 0.1002, 0.0100, 0.1175, 0.4031, 0.2558, 0.2842, 0.6013, 0.1393, 0.3491, 0.3942, 0.6165,
    })]
    public void Parameters_vary_independently_with_the_published_spreads(
        string propofol, string opioid, double[] sigmas)
    {
        double[][] logs = LogFactors(ScenarioFile.Parse(
            $"[patient]\nvaried = true\npropofol_model = '{propofol}'\nremifentanil_model = '{opioid}'", "test"));
        double[] expected = [0.1805, 0.7625, 0.2973, .. sigmas];
        Assert.HasCount(expected.Length, logs);
        for (int i = 0; i < logs.Length; i++)
        {
            Assert.AreEqual(expected[i], logs[i].StandardDeviation(), 0.04 * expected[i]);
            Assert.AreEqual(0, logs[i].Mean(), 0.06 * expected[i]);
            Assert.AreEqual(0, Correlation.Pearson(logs[i], logs[(i + 1) % logs.Length]), 0.06);
        }
    }

    [TestMethod]
    public void The_benchmark_is_untruncated_and_surgery_keeps_within_three_deviations()
    {
        static double Furthest(Scenario scenario) => LogFactors(scenario)[1].Max(Math.Abs) / 0.7625;
        Assert.IsGreaterThan(3.1, Furthest(Benchmark));
        Assert.IsInRange(2.8, 3.001, Furthest(BuiltInScenarios.Get("surgery")));
    }

    [TestMethod]
    public void Neighbouring_seeds_and_indices_are_uncorrelated()
    {
        double[] Firsts(int seed) => [.. Draw(Benchmark, seed).Select(s => Math.Log(s.Response.C50Propofol))];
        (double[] one, double[] two) = (Firsts(1), Firsts(2));
        Assert.AreEqual(0, Correlation.Pearson(one, two), 0.06);
        Assert.AreEqual(0, Correlation.Pearson(one[1..], one[..^1]), 0.06);
        Assert.IsEmpty(one.Intersect(two));
    }

    // Published figures name a seed, so a change of generator must be noticed. The noise seed is from an
    // independent SHA-256; the patient is a record of what this seed has always given.
    [TestMethod]
    public void A_seed_keeps_its_patients()
    {
        Subject first = Population.Draw(Benchmark, 1, 0);
        Assert.AreEqual(1452922011, first.NoiseSeed);
        Assert.AreEqual(new Demographics(Sex.Male, 69, 164, 96), first.Demographics);
        Assert.AreEqual(0.883073, first.Response.Gamma, 1e-6);
    }

    [TestMethod]
    [DataRow("benchmark", 16, "17")]
    [DataRow("thirteen", 12, "13")]
    [DataRow("thirteen", 28, "3#3")]
    public void A_studys_patient_is_found_again_by_id(string name, int index, string id)
    {
        Scenario scenario = BuiltInScenarios.Get(name) with { Seed = 5 };
        Subject inStudy = Draw(scenario, 5).ElementAt(index);
        Assert.AreEqual(id, inStudy.Id);
        Assert.AreEqual(inStudy, (scenario with { PatientIndex = Population.IndexOf(scenario, id) }).SubjectFor());
    }

    [TestMethod]
    public void The_tables_patients_keep_their_own_models_and_are_never_varied()
    {
        Scenario scenario = Benchmark.WithPopulation("thirteen");
        Subject sixth = Population.Draw(scenario, 1, 5);
        Assert.AreEqual(new Demographics(Sex.Female, 43, 163, 59), sixth.Demographics);
        Assert.AreEqual(new ResponseSurface(12, 12.7, 2.42, 1.3, 90.2, 147), sixth.Response);
        Assert.AreEqual((4.27, 5.42), (sixth.Propofol.V1, sixth.Remifentanil.V3));
        Assert.AreNotEqual(sixth.NoiseSeed, Population.Draw(scenario, 1, 18).NoiseSeed);
    }

    [TestMethod]
    public void A_model_that_turns_negative_is_refused()
    {
        PatientSpec patient = new("", new(Sex.Female, 90, 140, 180))
        {
            RemifentanilModel = RemifentanilModel.Minto,
        };
        Assert.Contains("Minto", Assert.ThrowsExactly<BadInputException>(() => patient.ToSubject(null, 0)).Message);
    }

    private static IEnumerable<Subject> Draw(Scenario scenario, int seed = 1) =>
        Enumerable.Range(0, Count).Select(index => Population.Draw(scenario, seed, index));

    private static double[][] LogFactors(Scenario scenario)
    {
        var pairs = Draw(scenario).Zip(Draw(scenario with { Varied = false })).ToList();
        return
        [
            .. TrueParameter.All.Where(p => p.Name is not ("beta" or "e0" or "emax"))
                .Select(p => pairs.Select(pair => Math.Log(p.Of(pair.First) / p.Of(pair.Second))).ToArray()),
        ];
    }
}
