using MathNet.Numerics.Distributions;

namespace NanoTiva.Host.Setup;

/// <summary>The noise models of the Python Anesthesia Simulator's versions 1 and 2.</summary>
internal enum NoiseModel
{
    None,
    Pas1,
    Pas2,
}

/// <summary>Filtered white noise in BIS units. Its size holds for one sample a second only.</summary>
internal sealed class MonitorNoise(NoiseModel model, int seed)
{
    // PAS 1: (0.1·p + 1)/(p²/ω² + 2ζ·p/ω + 1) with ζ = 0.2, its input held for each second.
    private static readonly double Omega = 0.06 * Math.PI / Math.Sqrt(0.92);
    private static readonly double Damping = 0.2 * Omega;
    private static readonly double Ringing = Math.Sqrt(Omega * Omega - Damping * Damping);
    private static readonly double Cos = Math.Exp(-Damping) * Math.Cos(Ringing);
    private static readonly double Sin = Math.Exp(-Damping) * Math.Sin(Ringing) / Ringing;

    // PAS 2: two lags 1/(p/ω + 1), each by the bilinear rule.
    private static readonly double HalfOmega = 0.02 / Math.Sqrt(Math.Sqrt(2) - 1);

    private readonly Random random = RandomStreams.Open(seed);
    private double output;
    private double slope;
    private double firstLag;
    private double lastInput;

    public double Next() => model switch
    {
        NoiseModel.Pas1 => Resonate(Normal.Sample(random, 0, 3)),
        NoiseModel.Pas2 => LagTwice(Normal.Sample(random, 0, 35)),
        _ => 0,
    };

    private static double Lag(double last, double inputSum) =>
        ((1 - HalfOmega) * last + HalfOmega * inputSum) / (1 + HalfOmega);

    private double Resonate(double input)
    {
        double sample = output + 0.1 * slope;
        double gap = output - input;
        output = input + (Cos + Damping * Sin) * gap + Sin * slope;
        slope = -Omega * Omega * Sin * gap + (Cos - Damping * Sin) * slope;
        return sample;
    }

    private double LagTwice(double input)
    {
        double first = Lag(firstLag, input + lastInput);
        output = Lag(output, first + firstLag);
        (firstLag, lastInput) = (first, input);
        return output;
    }
}
