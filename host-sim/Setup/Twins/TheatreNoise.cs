using MathNet.Numerics.Distributions;

namespace NanoTiva.Host.Setup;

/// <summary>A first-order random process.</summary>
/// <param name="Sd">In BIS, for the median patient.</param>
/// <param name="Seconds">Its time constant.</param>
/// <param name="Spread">The standard deviation over patients of the logarithm of its size.</param>
internal sealed record Wander(double Sd, double Seconds, double Spread);

/// <summary>Arousals that come at random. Each climbs for half its length, stays, and ends at once.</summary>
/// <param name="Bis">Their mean height. They are spread evenly from half of it to one and a half times.</param>
/// <param name="Seconds">Their mean length.</param>
internal sealed record Arousals(double PerHour, double Bis, double Seconds);

/// <summary>Losses of signal that come at random, with log-normal lengths.</summary>
internal sealed record DropOuts(double PerHour, double MedianSeconds, double MeanSeconds);

/// <summary>The disturbance's mean over patients at one time, and the size of its parts beside their last.</summary>
/// <param name="Slow">Also the size of the arousals.</param>
internal sealed record NoiseStage(int Seconds, double Mean, double Fast, double Slow);

/// <summary>Draws disturbances like those of real cases: all that a fitted model leaves unexplained.</summary>
/// <param name="Bursts">The SD of the logarithm of the fast part's size, which wanders at the slow part's pace.</param>
/// <param name="Stages">Joined by straight lines. The last holds to the end.</param>
internal sealed record TheatreNoise(
    Wander Fast, Wander Slow, double Bursts, Arousals Arousals, DropOuts DropOuts, IReadOnlyList<NoiseStage> Stages)
{
    public const int StepSeconds = 10;

    // Nearly every real induction has a noisy period, so long quiet ones begin only in maintenance.
    private const double BurstsFromSeconds = 600;

    /// <summary>It starts at zero, and a longer one begins as a shorter one does.</summary>
    public Disturbance Draw(int seed, int seconds)
    {
        int steps = seconds / StepSeconds + 2;
        (double fastSd, double[] fast) = Draw(Fast, steps, RandomStreams.Open(seed, 0, "fast"));
        (double slowSd, double[] slow) = Draw(Slow, steps, RandomStreams.Open(seed, 0, "slow"));
        double[] bursts = Draw(Slow, steps, RandomStreams.Open(seed, 0, "bursts")).Course;

        // The stream's name is part of the seed, so another name would change every drawn patient.
        // The stream's name is part of its seed, so another name would draw other cases.
        double[] arousals = DrawArousals(steps, RandomStreams.Open(seed, 0, "swings"));

        var rows = new DisturbanceRow[steps];
        rows[0] = new(0, 0);
        for (int step = 1, stage = 0; step < steps; step++)
        {
            int time = step * StepSeconds;
            stage += stage + 2 < Stages.Count && time > Stages[stage + 1].Seconds ? 1 : 0;
            (NoiseStage from, NoiseStage to) = (Stages[stage], Stages[stage + 1]);
            double way = Math.Clamp((double)(time - from.Seconds) / (to.Seconds - from.Seconds), 0, 1);
            double bursty = Bursts * Math.Min(1, time / BurstsFromSeconds);
            double quick = fastSd * fast[step] * Math.Exp(bursty * (bursts[step] - bursty));
            double lasting = slowSd * slow[step] + arousals[step];
            double In(NoiseStage at) => at.Mean + at.Fast * quick + at.Slow * lasting;
            rows[step] = new(time, double.Lerp(In(from), In(to), way));
        }

        DropOut(rows, RandomStreams.Open(seed, 0, "drop-outs"));
        return new Disturbance(rows);
    }

    // This patient's size, and a course of size 1.
    private static (double Sd, double[] Course) Draw(Wander wander, int steps, Random random)
    {
        double sd = wander.Sd * Math.Exp(wander.Spread * RandomStreams.Score(random));
        double kept = Math.Exp(-StepSeconds / wander.Seconds), fresh = Math.Sqrt(1 - kept * kept);
        double level = RandomStreams.Score(random);
        double[] course = new double[steps];
        for (int step = 0; step < steps; step++)
        {
            course[step] = level = kept * level + fresh * RandomStreams.Score(random);
        }

        return (sd, course);
    }

    // The steps, from 1 and not whole, at which events of a Poisson process begin.
    private static IEnumerable<double> Starts(double perHour, int steps, Random random)
    {
        double Wait() => Exponential.Sample(random, perHour * StepSeconds / 3600);
        for (double at = 1 + Wait(); at < steps; at += Wait())
        {
            yield return at;
        }
    }

    private double[] DrawArousals(int steps, Random random)
    {
        double[] course = new double[steps];
        foreach (double from in Starts(Arousals.PerHour, steps, random))
        {
            double length = Exponential.Sample(random, StepSeconds / Arousals.Seconds);
            double height = Arousals.Bis * (0.5 + random.NextDouble());
            for (int step = (int)from + 1; step < Math.Min(from + length + 1, steps); step++)
            {
                double age = step - from;
                course[step] += height * Math.Min(1, 2 * age / length) * Math.Min(1, length + 1 - age);
            }
        }

        return course;
    }

    private void DropOut(DisturbanceRow[] rows, Random random)
    {
        double sigma = Math.Sqrt(2 * Math.Log(Math.Max(1, DropOuts.MeanSeconds / DropOuts.MedianSeconds)));
        foreach (double from in Starts(DropOuts.PerHour, rows.Length, random))
        {
            double seconds = DropOuts.MedianSeconds * Math.Exp(sigma * RandomStreams.Score(random));
            double to = (int)from + Math.Max(1, Math.Round(seconds / StepSeconds));
            for (int step = (int)from; step < Math.Min(to, rows.Length); step++)
            {
                rows[step] = rows[step] with { Bis = null };
            }
        }
    }
}
