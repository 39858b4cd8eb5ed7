using MathNet.Numerics.Statistics;
using NanoTiva.Host.Setup;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class BisSignalTests
{
    // The correlations are those of the continuous filters: a ring of about 32 s, and (1 + ωτ)·e^−ωτ.
    [TestMethod]
    [DataRow(NoiseModel.Pas1, 1.48, -0.53)]
    [DataRow(NoiseModel.Pas2, 4.36, 0.74)]
    public void Noise_has_the_published_size_and_colour(NoiseModel model, double sd, double correlationAt16Seconds)
    {
        var noise = new MonitorNoise(model, seed: 7);
        double[] samples = [.. Enumerable.Range(0, 500_000).Select(_ => noise.Next())];
        Assert.AreEqual(sd, samples.StandardDeviation(), 0.02 * sd);
        Assert.AreEqual(0, samples.Mean(), 0.04 * sd);
        Assert.AreEqual(correlationAt16Seconds, Correlation.Pearson(samples[16..], samples[..^16]), 0.02);
    }

    [TestMethod]
    [DataRow(StimulationProfile.Step, 599, 0)]
    [DataRow(StimulationProfile.Step, 600, 10)]
    [DataRow(StimulationProfile.Step, 899, 10)]
    [DataRow(StimulationProfile.Step, 900, 0)]
    [DataRow(StimulationProfile.Realistic, 597, 10)]
    [DataRow(StimulationProfile.Realistic, 26 * 60, -20)]
    [DataRow(StimulationProfile.Realistic, 49 * 60, 30)]
    [DataRow(StimulationProfile.Realistic, 57 * 60, 0)]
    [DataRow(StimulationProfile.Simple, 25 * 60, 13.75)]
    [DataRow(StimulationProfile.Realistic2, 26 * 60, -10)]
    [DataRow(StimulationProfile.Realistic2, 80 * 60, 20)]
    [DataRow(StimulationProfile.None, 700, 0)]
    public void Profiles_pass_through_the_published_points(StimulationProfile profile, double seconds, double bis) =>
        Assert.AreEqual(bis, profile.At(seconds), 1e-9);

    [TestMethod]
    public void The_reading_is_the_stimulated_clipped_value_of_the_delay_before()
    {
        var scenario = new Scenario { DelaySeconds = 2, Events = [new StimulusEvent(1, ForSeconds: 2, Bis: 15)] };
        BisSignal signal = scenario.SignalFor(scenario.SubjectFor());
        BisSample[] samples = [.. Enumerable.Range(0, 6).Select(t => signal.Next(t, 90 - 10 * t + (t == 1 ? 10 : 0)))];
        Assert.AreSequenceEqual([90, 100, 85, 60, 50, 40.0], samples.Select(sample => sample.True));
        Assert.AreSequenceEqual([90, 90, 90, 100, 85, 60.0], samples.Select(sample => sample.Measured));
    }

    [TestMethod]
    public void A_longer_start_up_leaves_the_noise_of_the_case_as_it_was()
    {
        var scenario = new Scenario { Noise = NoiseModel.Pas1 };
        BisSample[] From(int start)
        {
            BisSignal signal = scenario.SignalFor(scenario.SubjectFor());
            return Enumerable.Range(start, 50 - start).Select(t => signal.Next(t, 50)).ToArray()[^50..];
        }

        Assert.AreSequenceEqual(From(0), From(-13));
        Assert.Contains(sample => sample.Measured != 50 && sample.True == 50, From(0));
    }
}
