using NanoTiva.Host.Setup;

namespace NanoTiva.Lab;

/// <summary>The delay and the noise of a BIS monitor.</summary>
public sealed class VirtualMonitor
{
    private readonly BisSignal signal;
    private int seconds;

    /// <summary>A monitor that has given no reading yet.</summary>
    /// <param name="delaySeconds">From 0 to 300. Until that time has passed, the first reading is repeated.</param>
    /// <param name="noiseSeed">Seeds the noise that scenarios call <c>pas1</c>. Null gives no noise.</param>
    /// <exception cref="ArgumentException">The delay is outside its range.</exception>
    public VirtualMonitor(int delaySeconds, int? noiseSeed)
    {
        Arguments.Within(delaySeconds, 0, BisSignal.MaxDelaySeconds, "the monitor's delay", "s");
        var noise = new MonitorNoise(noiseSeed is null ? NoiseModel.None : NoiseModel.Pas1, noiseSeed ?? 0);
        signal = new BisSignal(noise, delaySeconds, _ => 0, disturbance: null);
    }

    /// <summary>Takes the true BIS, and gives the reading. Call it once for each second.</summary>
    /// <exception cref="ArgumentException">The BIS is not from 0 to 100.</exception>
    public double Read(double trueBis)
    {
        Arguments.Within(trueBis, 0, 100, "the true BIS");
        return signal.Next(seconds++, trueBis).Measured;
    }
}
