namespace NanoTiva.Host.Setup;

/// <param name="True">With stimulation, before noise and delay.</param>
/// <param name="Measured">What the monitor has to send.</param>
internal readonly record struct BisSample(double True, double Measured);

/// <summary>From the drugs' effect to the monitor's reading: stimulation, noise, the 0 to 100 scale, delay.</summary>
internal sealed class BisSignal(MonitorNoise noise, int delaySeconds, Func<double, double> stimulationAt)
{
    private readonly Queue<double> onTheWay = new(delaySeconds + 1);

    /// <summary>
    /// Call it once for each second, in order. Seconds before 0 draw no noise, so a case gets the same noise however
    /// long its devices take to start.
    /// </summary>
    public BisSample Next(int timeSeconds, double drugBis)
    {
        double stimulated = timeSeconds < 0 ? drugBis : drugBis + stimulationAt(timeSeconds);
        onTheWay.Enqueue(Math.Clamp(timeSeconds < 0 ? stimulated : stimulated + noise.Next(), 0, 100));
        double measured = onTheWay.Count > delaySeconds ? onTheWay.Dequeue() : onTheWay.Peek();
        return new BisSample(Math.Clamp(stimulated, 0, 100), measured);
    }
}
