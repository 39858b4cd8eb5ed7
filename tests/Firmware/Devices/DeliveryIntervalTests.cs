using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Firmware;

/// <summary>The estimator's bounds, with the real driver telling it of an emulated pump.</summary>
[TestClass]
internal sealed class DeliveryIntervalTests
{
    private const double Slack = 1e-9, TopMlPerHour = 1200;

    [TestMethod]
    [DataRow(false, DisplayName = "The interval closes when the counter is read")]
    [DataRow(true, DisplayName = "Power cuts leave it open by no more than the flow that they hid")]
    public void Through_random_faults_the_truth_is_always_in_the_interval(bool powerCuts)
    {
        double widestMl = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            widestMl = Math.Max(widestMl, RunRandomFaults(seed, powerCuts));
        }

        Assert.IsGreaterThan(1, widestMl, "The faults should have opened the interval.");
    }

    // Returns the widest that the interval was.
    private static double RunRandomFaults(int seed, bool powerCuts)
    {
        const double LongestUnseenSeconds = 13;
        var random = new Random(seed);
        var bench = new PumpBench(1 + seed % 2, seed, syringeMl: 20) { Sent = null };
        (PumpEmulator pump, DeliveryEstimator delivery) = (bench.Pump, bench.Driver.Delivery);
        bench.Run(2);

        // A counter that has never moved cannot show whether it was zeroed.
        bench.Driver.Demand(100);
        bench.Run(3);
        (double widestMl, int cuts) = (0, 0);
        bench.Watch = () =>
        {
            // The driver's clock is the pump's, rounded down to whole milliseconds.
            (double least, double most) = (delivery.LeastMl, delivery.MostMl(bench.NowMs + 1));
            double likeliest = delivery.LikeliestMl(bench.NowMs);
            if (pump.DeliveredMl < least - Slack || pump.DeliveredMl > most + Slack || likeliest > most + Slack)
            {
                Assert.Fail($"seed {seed}, {bench.NowMs} ms: {pump.DeliveredMl} mL, for {least}, {likeliest}, {most}");
            }

            widestMl = Math.Max(widestMl, most - least);
        };
        for (int step = 0; step < 60; step++)
        {
            bench.Driver.Demand(random.Next(5) == 0 ? 0 : TopMlPerHour * Math.Pow(random.NextDouble(), 3));
            bool on = random.Next(3) == 0;
            switch (random.Next(12))
            {
                case 0: pump.Occluded = on; break;
                case 1: bench.Link.ToDevice.Unplugged = on; break;
                case 2: bench.Link.FromDevice.Unplugged = on; break;
                case 3: bench.Link.ByteErrorRate = on ? 0.1 * random.NextDouble() : 0; break;
                case 4: bench.Freeze(8 * random.NextDouble()); break;
                case 5: pump.PressStop(); break;
                case 6: bench.Driver.Release(); break;
                case 7: pump.ChangeSyringe(); break;
                case 8 when on: bench.Driver.Stop(); break;
                case 9: pump.Share = on ? random.NextDouble() : 1; break;
                case 10 when powerCuts:
                    cuts += on ? 1 : 0;
                    pump.PowerCut = on;
                    break;
                case 11: DieWithinASecond(bench, random); break;
            }

            bench.Run(5 * random.NextDouble());
        }

        (pump.PowerCut, bench.Link.Unplugged, bench.Link.ByteErrorRate) = (false, false, 0);
        bench.Driver.Stop();
        bench.Run(5);

        // A counter under 100 mL has steps of 0.01 mL, and the first one began at a step of 0.001 mL.
        double openMl = cuts * (0.011 + TopMlPerHour * LongestUnseenSeconds / 3600) + 0.011;
        Assert.IsLessThanOrEqualTo(openMl + Slack, delivery.MostMl(bench.NowMs) - delivery.LeastMl, $"seed {seed}");
        return widestMl;
    }

    // A restart knows only the last report. Its most and its run-on must cover all that the pump goes on to give.
    private static void DieWithinASecond(PumpBench bench, Random random)
    {
        DeliveryEstimator delivery = bench.Driver.Delivery;
        double mostMl = delivery.MostMl(bench.NowMs + 1);
        delivery.BeginRunOn(bench.NowMs);
        bench.Run(0.49 * random.NextDouble());
        bench.Driver.Demand(TopMlPerHour * random.NextDouble());
        bench.Run(0.49 * random.NextDouble());
        mostMl += delivery.RunOnMl(renewed: bench.Driver.Machine.Status != PumpStatus.Silent);

        bench.Freeze(8);

        Assert.IsLessThanOrEqualTo(mostMl + Slack, bench.Pump.DeliveredMl);
    }
}
