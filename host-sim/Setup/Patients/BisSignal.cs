namespace NanoTiva.Host.Setup;

/// <param name="True">With stimulation, before noise, delay and disturbance.</param>
/// <param name="Measured">What the monitor has to send, if it has a signal.</param>
/// <param name="Stimulation">What surgery adds to the true BIS.</param>
/// <param name="Disturbance">What was added to the reading; null when the disturbance takes the signal away.</param>
internal readonly record struct BisSample(double True, double Measured, double Stimulation, double? Disturbance);

/// <summary>From the drugs' effect to the monitor's reading: stimulation, noise, delay, disturbance.</summary>
internal sealed class BisSignal(
    MonitorNoise noise, int delaySeconds, Func<double, double> stimulationAt, Disturbance? disturbance)
{
    public const int MaxDelaySeconds = 300;

    private readonly Queue<double> onTheWay = new(delaySeconds + 1);

    /// <summary>
    /// Call it once for each second, in order. Seconds before 0 draw no noise, so a case gets the same noise however
    /// long its devices take to start.
    /// </summary>
    public BisSample Next(int timeSeconds, double drugBis)
    {
        double stimulation = timeSeconds < 0 ? 0 : stimulationAt(timeSeconds);
        double stimulated = drugBis + stimulation;
        onTheWay.Enqueue(OnScale(timeSeconds < 0 ? stimulated : stimulated + noise.Next()));
        double delayed = onTheWay.Count > delaySeconds ? onTheWay.Dequeue() : onTheWay.Peek();
        double? added = disturbance is null ? 0 : disturbance.At(timeSeconds);
        return new BisSample(OnScale(stimulated), OnScale(delayed + (added ?? 0)), stimulation, added);
    }

    private static double OnScale(double bis) => Math.Clamp(bis, 0, 100);
}
