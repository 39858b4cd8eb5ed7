using NanoTiva.Firmware.Devices;

namespace NanoTiva.Tests.Firmware;

/// <summary>Orders and faults that fall within one exchange, or between two readings of the counter.</summary>
[TestClass]
internal sealed class PumpRaceTests
{
    public static IEnumerable<int> Milliseconds => [0, 1, 3, 6, 9, 12, 15, 20, 25];

    [TestMethod]
    [DynamicData(nameof(Milliseconds))]
    public void Stops_for_both_pumps_on_a_line_do_not_hide_the_stop_key(int gapMs)
    {
        for (int keyed = 0; keyed < 2; keyed++)
        {
            var bench = PumpBench.Running(600, pumps: 2);
            bench.Pumps[keyed].PressStop();
            bench.Drivers[1 - keyed].Demand(20);
            bench.Run(gapMs / 1000.0);
            foreach (PumpDriver driver in bench.Drivers)
            {
                driver.Withhold();
                bench.Run(0);
            }

            bench.Run(1);

            Assert.AreEqual(PumpStatus.Paused, bench.Drivers[keyed].Machine.Status);
            Assert.AreEqual(PumpStatus.Ready, bench.Drivers[1 - keyed].Machine.Status);
        }
    }

    [TestMethod]
    [DynamicData(nameof(Milliseconds))]
    public void The_reply_to_a_rate_is_not_taken_for_that_of_a_stop_which_overtakes_it(int gapMs)
    {
        var bench = PumpBench.Running(600);
        bench.Driver.Demand(20);
        bench.Run(gapMs / 1000.0);

        bench.Driver.Withhold();
        bench.Run(0.5);

        Assert.ContainsSingle(bench.Sent!.Where(text => text == "0STP"));
        bench.AssertRunsAt(0);
    }

    [TestMethod]
    [DynamicData(nameof(Milliseconds))]
    public void A_stop_in_the_first_moments_of_a_start_leaves_the_pump_ready(int gapMs)
    {
        var bench = PumpBench.Running(600);
        bench.Driver.Stop();
        bench.Run(0.5);
        bench.Watch = () => Assert.AreEqual(PumpStatus.Ready, bench.Status);

        bench.Driver.Demand(20);
        bench.Run(gapMs / 1000.0);
        bench.Driver.Stop();
        bench.Run(0.5);

        bench.AssertRunsAt(0);
    }

    [TestMethod]
    [DataRow(true, 0.01)]
    [DataRow(false, 4.0)]
    [DataRow(false, 30.0)]
    public void A_second_passes_between_the_reading_that_ends_an_outage_and_the_next_start(bool power, double seconds)
    {
        var bench = PumpBench.Running(600);
        (bench.Pump.PowerCut, bench.Link.Unplugged) = (power, !power);
        bench.Run(seconds);
        (bench.Pump.PowerCut, bench.Link.Unplugged) = (false, false);
        long? readAtMs = null, ranAtMs = null;
        bench.Watch = () => readAtMs ??= bench.Driver.Machine.Phase == PumpPhase.Idle ? bench.NowMs : null;
        bench.BeforeSend = text => ranAtMs ??= text == "0RUN" ? bench.NowMs : null;

        bench.Run(3);

        Assert.IsInRange(1000, 1500, (ranAtMs - readAtMs) ?? 0);
        bench.AssertRunsAt(600);
    }

    [TestMethod]
    public void A_command_whose_reply_is_lost_before_a_hang_may_have_renewed_the_time_out()
    {
        var bench = PumpBench.Running(600);
        bench.Link.FromDevice.Unplugged = true;
        while (bench.Sent is [])
        {
            bench.Run(0.01);
        }

        bench.Freeze(30);
        bench.Run(0.1);

        Assert.IsInRange(0, 0.02, bench.Driver.Delivery.MostMl(bench.NowMs) - bench.Pump.DeliveredMl);
    }

    [TestMethod]
    public void A_counter_at_zero_is_read_at_the_first_keep_alive()
    {
        var bench = new PumpBench();
        bench.Run(2);
        bench.Driver.Demand(600);

        bench.Run(1.5);

        Assert.IsGreaterThan(0.1, bench.Driver.Delivery.CounterMl);
    }

    [TestMethod]
    public void A_lost_reading_of_the_counter_is_asked_for_again_at_once()
    {
        var bench = PumpBench.Running(600);
        bench.LoseNext("0DIS", bench.Link.FromDevice);
        while (!bench.Sent!.Contains("0DIS"))
        {
            bench.Run(0.01);
        }

        bench.Run(0.3);

        Assert.EndsWith("0DIS 0VER 0DIS", string.Join(' ', bench.Sent));
    }

    [TestMethod]
    public void A_brief_slip_between_two_falls_of_the_rate_is_shown()
    {
        var bench = PumpBench.Running(600);
        while (!bench.Sent!.Contains("0DIS"))
        {
            bench.Run(0.1);
        }

        bench.Driver.Demand(80);
        bench.Pump.Share = 0;
        bench.Run(0.7);
        bench.Driver.Demand(0);
        bench.Run(5);

        Assert.AreEqual(PumpStatus.Slipping, bench.Status);
        bench.Driver.Stop();
        Assert.AreEqual(PumpStatus.Ready, bench.Status);
    }

    [TestMethod]
    public void A_slip_is_judged_by_the_present_rate_and_not_by_a_high_one_long_ago()
    {
        var bench = PumpBench.Running(1200);
        bench.Pump.Occluded = true;
        bench.Run(0.1);
        bench.Pump.Occluded = false;
        bench.Run(2);
        bench.Driver.Demand(36);
        bench.Run(10);
        Assert.AreEqual(PumpStatus.Ready, bench.Status);

        bench.Pump.Share = 0.6;
        bench.Run(5);

        Assert.AreEqual(PumpStatus.Slipping, bench.Status);
    }
}
