using MathNet.Numerics.Distributions;

namespace NanoTiva.Host.Simulation;

/// <summary>A reading as it was foreseen a minute earlier, with its 90 % interval.</summary>
internal readonly record struct Forecast(double Bis, double Low, double High);

/// <summary>
/// Turns the filter's variance into an interval. The filter is tuned for control and the same for everyone, while
/// patients differ severalfold in noise, so its variance is scaled by how its earlier forecasts in this case came out.
/// </summary>
internal sealed class ForecastInterval
{
    private const double MemorySeconds = 600;

    // The filter's own variance starts with the weight of this many seconds of forecasts.
    private const double StartSeconds = 30;

    private static readonly double Deviations = Normal.InvCDF(0, 1, 0.95);

    private double scale = 1, scoredSeconds = StartSeconds;

    /// <summary>Takes the error of a forecast that has come due, and the filter's variance for it.</summary>
    public void Score(double error, double variance, int seconds)
    {
        scoredSeconds = Math.Min(MemorySeconds, scoredSeconds + seconds);
        scale += (error * error / variance - scale) * seconds / scoredSeconds;
    }

    public Forecast Around(double bis, double variance)
    {
        double halfWidth = Deviations * Math.Sqrt(scale * variance);
        return new(bis, Math.Max(0, bis - halfWidth), Math.Min(100, bis + halfWidth));
    }
}
