using MathNet.Numerics.Statistics;
using NanoTiva.FitTheatre;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

/// <summary>The expected values are statistics of the 240 real twins, worked out apart from the fit.</summary>
[TestClass]
internal sealed class TheatreTests
{
    private static readonly Scenario Scenario = BuiltInScenarios.Get("theatre");

    private static readonly Subject[] Patients =
        [.. Enumerable.Range(0, 2000).Select(index => Population.Draw(Scenario, seed: 5, index))];

    [TestMethod]
    public void Its_patients_have_the_medians_and_the_correlations_of_the_twins()
    {
        static double Floor(Subject patient) => patient.Response.E0 - patient.Response.Emax;
        static double Between(Func<Subject, double> one, Func<Subject, double> other) =>
            Correlation.Spearman(Patients.Select(one), Patients.Select(other));

        Assert.AreEqual(0.59, Patients.Average(p => p.Demographics.Sex == Sex.Male ? 1 : 0), 0.03);
        Assert.AreEqual(58, Patients.Select(p => p.Demographics.AgeYears).Median(), 2);
        Assert.AreEqual(60.9, Patients.Select(p => p.Demographics.WeightKg).Median(), 2);
        Assert.AreEqual(2.87, Patients.Select(p => p.Response.C50Propofol).Median(), 0.15);
        Assert.AreEqual(2.27, Patients.Select(p => p.Response.Gamma).Median(), 0.15);
        Assert.AreEqual(20, Patients.Select(Floor).Median(), 1.5);
        Assert.AreEqual(30, Patients.Select(p => (double)p.DelaySeconds!).Median(), 3);
        Assert.AreEqual(0.33, Between(p => p.Response.Gamma, Floor), 0.1);
        Assert.AreEqual(0.41, Between(p => p.DelaySeconds!.Value, Floor), 0.1);
        Assert.IsTrue(Patients.All(p => p.DelaySeconds <= 60 && Floor(p) is > -1e-9 and < 38 + 1e-9));
    }

    [TestMethod]
    public void Its_disturbances_have_the_size_the_colour_and_the_gaps_of_the_twins()
    {
        double?[][] drawn =
        [
            .. Enumerable.Range(0, 500)
                .Select(seed => Theatre.Fitted.Noise.Draw(seed, 7200).Rows.Skip(60).Select(row => row.Bis).ToArray()),
        ];
        double Product(int lag) => drawn.SelectMany(bis => bis.Zip(bis.Skip(lag), (a, b) => a * b)).Average()!.Value;

        Assert.AreEqual(6.65, Math.Sqrt(Product(0)), 0.4);
        Assert.AreEqual(0.86, Product(1) / Product(0), 0.03);
        Assert.AreEqual(0.58, Product(6) / Product(0), 0.05);
        Assert.AreEqual(8.2, Math.Sqrt(2 * (Product(0) - Product(30))), 0.5, "RMS change in five minutes");
        Assert.AreEqual(0.015, drawn.SelectMany(bis => bis).Average(bis => bis is null ? 1 : 0), 0.004);
    }

    [TestMethod]
    public void A_shorter_case_is_the_start_of_a_longer_one()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            Disturbance brief = Theatre.Fitted.Noise.Draw(seed, 1795), whole = Theatre.Fitted.Noise.Draw(seed, 7200);
            Assert.IsTrue(Enumerable.Range(0, 1796).All(time => brief.At(time) == whole.At(time)));
        }
    }

    [TestMethod]
    public void What_a_scenario_states_holds_for_every_drawn_patient()
    {
        string text = BuiltInScenarios.Text("theatre")
            .Replace("delay_s = 30", "delay_s = 0").Replace("[patient]", "[patient]\nc50p = 5");
        Subject patient = Population.Draw(ScenarioFile.Parse(text, "mine"), seed: 5, index: 0);

        Assert.AreEqual((0, 5), (patient.DelaySeconds, patient.Response.C50Propofol));
        Assert.AreEqual(Patients[0].Propofol, patient.Propofol);
    }

    [TestMethod]
    public void The_fit_finds_the_traits_that_its_patients_were_drawn_from()
    {
        Theatre found = TraitFit.Of(Patients, Theatre.Fitted.Noise);

        foreach ((Trait truth, Trait fit) in Theatre.Fitted.Traits.Zip(found.Traits))
        {
            Assert.AreEqual(truth.ValueAt(-1), fit.ValueAt(-1), 0.15 * truth.Slope, truth.Name);
            Assert.AreEqual(truth.ValueAt(1), fit.ValueAt(1), 0.15 * truth.Slope, truth.Name);
            foreach ((string name, double weight) in truth.Links)
            {
                Assert.AreEqual(weight, fit.Links.GetValueOrDefault(name), 0.12, $"{truth.Name} on {name}");
            }
        }
    }

    [TestMethod]
    public void The_fit_finds_a_noise_that_is_unlike_its_starting_point()
    {
        TheatreNoise truth = Theatre.Fitted.Noise with { Fast = new(1.5, 8, 0.1), Slow = new(7, 400, 0.2) };
        Subject[] twins = [.. Patients.Take(40).Select(p => p with { Disturbance = truth.Draw(p.NoiseSeed, 4800) })];

        TheatreNoise found = NoiseFit.Of(twins, TextWriter.Null);

        Assert.AreEqual(1.5, found.Fast.Sd, 0.4);
        Assert.AreEqual(7, found.Slow.Sd, 1.5);
        Assert.AreEqual(truth.DropOuts.PerHour, found.DropOuts.PerHour, 0.35);
    }
}
