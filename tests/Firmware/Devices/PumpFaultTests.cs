using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class PumpFaultTests
{
    [TestMethod]
    [DataRow(600.0)]
    [DataRow(0.1)]
    public void A_stall_lasts_until_the_blockage_clears_and_nothing_is_caught_up(double rate)
    {
        var bench = PumpBench.Running(rate);
        bench.Pump.Occluded = true;
        bench.Run(0.5);
        bench.Watch = () => Assert.AreEqual((PumpStatus.Stalled, false), (bench.Status, bench.Confirmed));
        bench.Run(29);
        bench.AssertRecorded(0.001 + 0.5 * rate / 3600);

        bench.Watch = () => Assert.IsLessThanOrEqualTo(rate + 1e-9, bench.Pump.FlowMlPerHour);
        bench.Pump.Occluded = false;
        bench.Run(15);
        bench.AssertRunsAt(rate);
        bench.AssertRecorded();
        Assert.AreEqual(1, bench.Driver.Restarts);
    }

    [TestMethod]
    public void A_stall_is_tried_again_at_the_minimum_rate_while_no_drug_is_wanted()
    {
        var bench = PumpBench.Running(600);
        bench.Pump.Occluded = true;
        bench.Run(1);
        bench.Driver.Demand(0);
        bench.Run(90);
        Assert.AreEqual(PumpStatus.Stalled, bench.Status);

        bench.Watch = () => Assert.IsLessThan(0.025, bench.Pump.FlowMlPerHour);
        bench.Pump.Occluded = false;
        bench.Run(17);
        bench.AssertRunsAt(0);
    }

    [TestMethod]
    public void A_stall_outlasts_a_silence_a_power_cut_and_a_noisy_line()
    {
        var bench = PumpBench.Running(600);
        bench.Pump.Occluded = true;
        bench.Run(1);
        bench.Driver.Demand(0);
        bench.Watch = () => Assert.IsTrue(
            bench.Status is PumpStatus.Stalled or PumpStatus.Silent or PumpStatus.Paused, $"{bench.Status}");
        bench.Link.Unplugged = true;
        bench.Run(10);
        (bench.Link.Unplugged, bench.Pump.PowerCut) = (false, true);
        bench.Run(1);
        (bench.Pump.PowerCut, bench.Link.ByteErrorRate) = (false, 0.01);
        for (int i = 0; i < 100; i++)
        {
            bench.Run(10);
            bench.Driver.Release();
        }
    }

    [TestMethod]
    public void A_stop_that_crosses_a_stall_s_alarm_is_not_taken_for_the_key()
    {
        var bench = PumpBench.Running(600);
        bench.Pump.Occluded = true;
        bench.Freeze(3);
        bench.Run(0);
        bench.Driver.Stop();
        bench.Run(0);
        bench.Pump.Occluded = false;
        bench.Driver.Demand(50);
        bench.Run(14);
        bench.AssertRunsAt(50);
    }

    // The time is that in which the shortfall reaches a step and half a second of flow, and then one reading.
    [TestMethod]
    [DataRow(1000.0, 0.0, 0.0, 2.6)]
    [DataRow(30.0, 0.0, 0.0, 2.8)]
    [DataRow(30.0, 0.5, 0.0, 3.7)]
    [DataRow(30.0, 0.9, 0.0, 13.0)]
    [DataRow(30.0, 0.0, 20.0, 5.0)]
    [DataRow(30.0, 0.0, 200.0, 16.0)]
    [DataRow(1.0, 0.5, 0.0, 18.0)]
    public void A_counter_that_falls_behind_is_shown_until_it_keeps_up(
        double rate, double share, double counterMl, double withinSeconds)
    {
        var bench = new PumpBench(syringeMl: 1000) { Pump = { CounterMl = counterMl } };
        bench.Driver.Demand(rate);
        bench.Run(20.4);
        bench.Pump.Share = share;
        bench.Run(withinSeconds);
        bench.Watch = () => Assert.AreEqual(PumpStatus.Slipping, bench.Status);
        bench.Run(120);
        bench.AssertRecorded(counterMl < 100 ? 0.02 : 0.1);

        bench.Watch = null;
        bench.Pump.Share = 1;
        bench.Run(8 * withinSeconds);
        bench.AssertRunsAt(rate);
        bench.AssertRecorded(0.1);
        Assert.AreEqual(0, bench.Driver.Restarts);
    }

    [TestMethod]
    public void A_pump_that_stops_slipping_is_recorded_in_full_within_two_readings()
    {
        for (int tenths = 0; tenths < 20; tenths++)
        {
            var bench = PumpBench.Running(120);
            bench.Pump.Share = 0;
            bench.Run(20 + tenths / 10.0);
            bench.Pump.Share = 1;
            bench.Run(2.1);
            bench.Watch = () => bench.AssertRecorded();
            bench.Run(5);
        }
    }

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(95.0)]
    [DataRow(9980.0)]
    public void A_working_pump_is_never_said_to_slip_whatever_its_rates(double counterMl)
    {
        var bench = new PumpBench(syringeMl: 1000) { Pump = { CounterMl = counterMl } };
        bench.Link.ByteErrorRate = 0.002;
        bench.Watch = () => Assert.AreNotEqual(PumpStatus.Slipping, bench.Status);
        var random = new Random(8);
        for (int period = 0; period < 1000; period++)
        {
            bench.Driver.Demand(Math.Pow(10, 5 * random.NextDouble() - 2));
            bench.Run(1 + random.Next(9));
        }

        Assert.IsGreaterThan(50, bench.Pump.DeliveredMl);
    }

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(0.005)]
    [DataRow(0.02)]
    [DataRow(0.05)]
    public void The_stop_key_holds_when_a_new_rate_and_a_stop_follow_close_on_it(double gapSeconds)
    {
        foreach (int pumps in (int[])[1, 2])
        {
            var bench = PumpBench.Running(360, pumps);
            bench.Pump.PressStop();
            bench.Driver.Demand(100);
            bench.Run(gapSeconds);
            Array.ForEach([.. bench.Drivers], driver => driver.Withhold());
            bench.Run(2);
            Array.ForEach([.. bench.Drivers], driver => driver.Demand(50));
            bench.Run(10);
            Assert.AreEqual((PumpStatus.Paused, 0), (bench.Status, bench.Pump.FlowMlPerHour));
            Assert.AreEqual(50 * (pumps - 1), bench.Pumps[^1].FlowMlPerHour, 1e-9);
        }
    }

    [TestMethod]
    public void Delivery_carries_on_through_a_syringe_change()
    {
        var bench = PumpBench.Running(1200, syringeMl: 5);
        bench.Run(30);
        Assert.AreEqual(PumpStatus.Stalled, bench.Status);
        Assert.AreEqual(5, bench.Pump.DeliveredMl, 1e-9);
        bench.Pump.ChangeSyringe();
        bench.Run(8);
        bench.AssertRunsAt(1200);
        bench.AssertRecorded();
    }

    [TestMethod]
    public void A_stall_is_known_from_its_unsolicited_packet_when_the_reply_is_lost()
    {
        var bench = PumpBench.Running(600);
        bench.LoseNext("0DIS", bench.Link.FromDevice);
        bench.Pump.Occluded = true;
        bench.Run(2);
        Assert.AreEqual(PumpStatus.Stalled, bench.Status);
    }

    [TestMethod]
    [DataRow(0.2, false)]
    [DataRow(0.2, true)]
    [DataRow(30.0, false)]
    [DataRow(30.0, true)]
    public void A_power_cut_is_recovered_from_and_recorded_to_half_a_second(double seconds, bool alarmLost)
    {
        var bench = PumpBench.Running(360);
        bench.Pump.PowerCut = true;
        bench.Run(seconds);
        bench.Link.FromDevice.Unplugged = alarmLost;
        bench.Pump.PowerCut = false;
        bench.Run(1);
        bench.Link.FromDevice.Unplugged = false;
        bench.Run(3);
        bench.AssertRunsAt(360);
        bench.AssertRecorded(0.052);
        Assert.AreEqual(1, bench.Driver.Restarts);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_hung_controller_lets_the_pump_time_out_and_later_restarts_it(bool alarmLost)
    {
        var bench = PumpBench.Running(600);
        bench.Link.FromDevice.Unplugged = alarmLost;
        bench.Freeze(5.01);
        Assert.AreEqual(0, bench.Pump.FlowMlPerHour);
        bench.Freeze(60);
        bench.AssertRecorded();

        bench.Run(0.1);
        Assert.AreEqual(alarmLost ? PumpStatus.Ready : PumpStatus.Interrupted, bench.Status);
        bench.Link.FromDevice.Unplugged = false;
        bench.Run(2);
        bench.AssertRunsAt(600);
        bench.AssertRecorded();
        Assert.AreEqual(1, bench.Driver.Restarts);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void A_silent_pump_is_sent_nothing_but_stop_and_is_not_underrecorded(bool itStillHears)
    {
        var bench = PumpBench.Running(360);
        bench.Link.FromDevice.Unplugged = true;
        bench.Link.ToDevice.Unplugged = !itStillHears;
        bench.Driver.Demand(720);
        bench.Run(3.2);
        Assert.AreEqual(PumpStatus.Silent, bench.Status);
        bench.Sent!.Clear();
        bench.Run(2);
        Assert.AreEqual(0, bench.Pump.FlowMlPerHour);
        bench.Run(30);
        Assert.AreEqual("0STP", bench.Sent.Distinct().Single());
        Assert.IsInRange(0, 0.6, bench.LikeliestMl - bench.Pump.DeliveredMl);

        bench.Link.Unplugged = false;
        bench.Run(2);
        bench.AssertRunsAt(720);
        bench.AssertRecorded();
    }

    [TestMethod]
    public void A_pump_that_is_switched_on_late_is_connected()
    {
        var bench = new PumpBench { Pump = { PowerCut = true } };
        bench.Run(10);
        Assert.AreEqual(PumpStatus.Silent, bench.Status);
        bench.Pump.PowerCut = false;
        bench.Run(2);
        bench.AssertRunsAt(0);
        Assert.IsFalse(bench.Driver.FoundRunning);
    }

    [TestMethod]
    [DataRow(1, false)]
    [DataRow(2, false)]
    [DataRow(2, true)]
    public void A_keypad_stop_holds_until_it_is_released(int presses, bool counterCleared)
    {
        var bench = PumpBench.Running(360);
        for (int i = 0; i < presses; i++)
        {
            bench.Pump.PressStop();
        }

        bench.Pump.CounterMl = counterCleared ? 0 : bench.Pump.CounterMl;
        double delivered = bench.Pump.DeliveredMl;
        bench.Driver.Demand(100);
        bench.Run(10);
        bench.Freeze(10);
        bench.Run(10);
        Assert.AreEqual((PumpStatus.Paused, delivered), (bench.Status, bench.Pump.DeliveredMl));
        bench.AssertRecorded(counterCleared ? 0.052 : 0.002);

        bench.Driver.Release();
        bench.Run(1);
        bench.AssertRunsAt(100);
    }

    [TestMethod]
    public void The_stop_key_also_ends_the_retries_of_a_stall()
    {
        var bench = PumpBench.Running(360);
        bench.Pump.Occluded = true;
        bench.Run(1.5);
        bench.Pump.PressStop();
        bench.Pump.Occluded = false;
        bench.Run(20);
        Assert.AreEqual((PumpStatus.Paused, 0), (bench.Status, bench.Pump.FlowMlPerHour));
    }

    [TestMethod]
    public void A_pump_that_is_started_at_its_keypad_is_stopped_and_its_dose_is_recorded()
    {
        var bench = new PumpBench();
        bench.Run(2.5);
        bench.Pump.PressStart();
        bench.Run(1.2);
        bench.AssertRunsAt(0);
        Assert.IsGreaterThan(0.01, bench.Pump.DeliveredMl);
        bench.AssertRecorded();
    }

    [TestMethod]
    [DataRow(900.0, 2.0)]
    [DataRow(20.1, 7.5)]
    public void A_rate_that_is_keyed_in_is_corrected(double keyed, double withinSeconds)
    {
        var bench = PumpBench.Running(20);
        bench.Pump.KeyInRate(keyed);
        bench.Run(withinSeconds);
        bench.AssertRunsAt(20);
        bench.AssertRecorded();
    }

    [TestMethod]
    [DataRow(9.5, 0.02)]
    [DataRow(99.5, 0.1)]
    [DataRow(9990.0, 1.0)]
    public void The_volume_is_smooth_where_the_counter_coarsens_or_rolls_over(double counterMl, double toleranceMl)
    {
        var bench = new PumpBench { Pump = { CounterMl = counterMl } };
        bench.Driver.Demand(1200);
        bench.Run(1);
        for (int second = 0; second < 60; second++)
        {
            double before = bench.LikeliestMl;
            bench.Run(1);
            Assert.AreEqual(1200 / 3600.0, bench.LikeliestMl - before, 0.003);
        }

        // A blockage after the roll-over shows that the counter is still being followed.
        bench.Pump.Occluded = true;
        bench.Run(120);
        bench.Driver.Stop();
        bench.Run(1);
        bench.AssertRecorded(toleranceMl);
    }

    [TestMethod]
    public void A_dose_that_only_the_counter_saw_is_recorded_across_its_roll_over()
    {
        var bench = new PumpBench { Pump = { CounterMl = 9999 } };
        bench.Driver.Demand(1);
        bench.Run(2);
        bench.Pump.KeyInRate(1600);
        bench.Freeze(3.5);
        bench.Run(2);
        Assert.IsInRange(0.5, 0.6, bench.Driver.Delivery.CounterMl);
        bench.AssertRecorded();
    }

    [TestMethod]
    [DataRow(0.0)]
    [DataRow(40.0)]
    public void A_counter_that_jumps_records_no_dose(double counterMl)
    {
        var bench = PumpBench.Running(360);
        bench.Run(5);
        bench.Pump.CounterMl = counterMl;
        bench.Run(5);
        bench.AssertRunsAt(360);
        bench.AssertRecorded();
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(2)]
    public void An_hour_with_one_byte_in_500_damaged_never_interrupts_a_pump(int pumps)
    {
        var bench = PumpBench.Running(20, pumps);
        bench.Link.ByteErrorRate = 0.002;
        var random = new Random(5);
        for (int period = 0; period < 720; period++)
        {
            double rate = random.Next(1, 4000) / 100.0;
            bench.Freeze(period % 10 == 0 ? 2.6 : 0);
            bench.Driver.Demand(rate);
            bench.Run(period % 10 == 0 ? 2.4 : 5);
            Assert.AreEqual(rate, bench.Pump.FlowMlPerHour, 1e-9);
            bench.AssertRecorded(0.01);
        }

        Assert.IsGreaterThan(100, bench.Sent!.Count(text => text == "0VER"));
        Assert.AreEqual(0, bench.Drivers.Sum(driver => driver.Restarts));
    }

    [TestMethod]
    public void Through_random_overlapping_faults_only_demanded_rates_run_and_the_volume_is_right()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            RunRandomFaults(seed);
        }
    }

    private static void RunRandomFaults(int seed)
    {
        var random = new Random(seed);
        var bench = new PumpBench(1 + seed % 2, seed, syringeMl: 20);
        PumpEmulator pump = bench.Pump;
        (double demand, double flow, double unknowableMl) = (0, 0, 0);
        var recent = new List<(long UntilUs, double Rate)>();
        bench.Watch = () =>
        {
            // A rate that takes effect is the demand, or was when its command left.
            double now = Math.Round(pump.FlowMlPerHour, 6);
            Assert.IsTrue(
                now == flow || now is 0 or 0.024 || now == demand
                    || recent.Exists(old => old.Rate == now && (flow == 0 || bench.NowUs - old.UntilUs < 9_000_000)),
                $"seed {seed}: ran at {now} for {demand}");
            flow = now;
        };
        bench.Run(2);
        for (int step = 0; step < 80; step++)
        {
            recent.Add((bench.NowUs, demand));
            recent.RemoveAll(old => bench.NowUs - old.UntilUs > 15_000_000);
            demand = random.Next(5) == 0 ? 0 : random.Next(1, 400);
            bench.Driver.Demand(demand);
            bool on = random.Next(3) == 0;
            switch (random.Next(12))
            {
                case 0: pump.Occluded = on; break;
                case 1: bench.Link.ToDevice.Unplugged = on; break;
                case 2: bench.Link.FromDevice.Unplugged = on; break;
                case 3: bench.Link.ByteErrorRate = on ? 0.01 : 0; break;
                case 4: bench.Freeze(8 * random.NextDouble()); break;
                case 5: pump.PressStop(); break;
                case 6: bench.Driver.Release(); break;
                case 7: pump.ChangeSyringe(); break;
                case 8 when on: bench.Driver.Stop(); break;
                case 9 when seed % 4 < 2:
                    // A power cut destroys the count of all that has flowed since the last reading.
                    double unreadMl = Math.Abs(pump.CounterMl - bench.Driver.Delivery.CounterMl);
                    unknowableMl += on ? unreadMl + 400 * 5 / 3600.0 : 0;
                    pump.PowerCut = on;
                    break;
            }

            bench.Run(5 * random.NextDouble());
        }

        (pump.Occluded, pump.PowerCut, bench.Link.Unplugged, bench.Link.ByteErrorRate) = (false, false, false, 0);
        pump.ChangeSyringe();
        bench.Run(5);
        bench.Driver.Release();
        recent.Add((bench.NowUs, demand));
        bench.Driver.Demand(demand = 50);
        bench.Run(15);
        Assert.AreEqual((PumpStatus.Ready, 50), (bench.Status, Math.Round(pump.FlowMlPerHour)), $"seed {seed}");
        Assert.AreEqual(pump.DeliveredMl, bench.LikeliestMl, 0.011 + unknowableMl, $"seed {seed}");
    }
}
