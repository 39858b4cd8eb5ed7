using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ForecastIntervalTests
{
    [TestMethod]
    [DataRow(1.0)]
    [DataRow(4.0)]
    [DataRow(9.0)]
    public void The_interval_holds_nine_readings_in_ten_however_noisy_the_patient(double sd)
    {
        var noise = new Normal(0, sd, new MersenneTwister(5));
        IEnumerable<string> rows = Enumerable.Range(0, 1080).Select(i => FormattableString.Invariant(
            $"{10 * i},{Math.Clamp(50 + 45 * Math.Exp(-i / 12.0) + noise.Sample(), 1, 100):0.0},{(i < 6 ? 2 : 0.12)}"));
        var run = ReplayRun.Of("time_s,BIS,propofol_mg_s\n" + string.Join('\n', rows));
        Assert.IsInRange(86, 94, run.Metric("band_coverage_percent"));
        double width = run.Column("bis_predicted_high")[^1]!.Value - run.Column("bis_predicted_low")[^1]!.Value;
        Assert.IsInRange(3 * sd, 6 * sd, width);
        Assert.Contains("90 % interval", run.Report);
    }

    [TestMethod]
    public void Before_any_forecast_is_due_it_is_the_filters_own()
    {
        Forecast forecast = new ForecastInterval().Around(50, variance: 25);
        Assert.AreEqual(41.776, forecast.Low, 1e-3);
        Assert.AreEqual(58.224, forecast.High, 1e-3);
    }
}
