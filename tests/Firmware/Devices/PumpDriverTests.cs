using System.Globalization;
using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Simulation;
using NanoTiva.Protocols;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class PumpDriverTests
{
    [TestMethod]
    public void A_pump_as_someone_left_it_is_configured_within_a_second_and_not_started()
    {
        var bench = new PumpBench();
        Assert.AreEqual(PumpStatus.Connecting, bench.Status);
        bench.Run(1);
        bench.AssertRunsAt(0);
        Assert.AreEqual(0, bench.Pump.DeliveredMl);
        string[] writes = [.. bench.Sent!.Where(text => text.Length > 4 || text == "0PF0")];
        Assert.AreEqual("0SAF5 0PF0 0VOL0", string.Join(' ', writes));
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void The_pump_sounds_its_own_buzzer_when_the_controller_dies_if_it_has_that_setting(bool hasSetting)
    {
        var bench = new PumpBench();
        bench.Pump.Intercept = text => !hasSetting && text.StartsWith("AL", StringComparison.Ordinal) ? "?" : null;
        bench.Driver.Demand(100);
        bench.Run(3);
        bench.AssertRunsAt(100);
        Assert.IsFalse(bench.Pump.IsBuzzing);

        bench.Pump.Advance(60_000_000);

        Assert.AreEqual((0, hasSetting), (bench.Pump.FlowMlPerHour, bench.Pump.IsBuzzing));
    }

    [TestMethod]
    public void The_pump_never_runs_at_its_old_saved_rate()
    {
        var bench = new PumpBench();
        var flows = new HashSet<double>();
        bench.Watch = () => flows.Add(Math.Round(bench.Pump.FlowMlPerHour, 6));
        bench.LoseNext("0RAT9", bench.Link.ToDevice);
        bench.Driver.Demand(900);
        bench.Run(3);
        bench.Driver.Demand(10);
        bench.Run(1);
        bench.Driver.Stop();
        bench.Run(1);
        CollectionAssert.AreEquivalent(new[] { 0, 900, 10.0 }, flows.ToArray());

        flows.Clear();
        bench.LoseNext("0RAT1", bench.Link.ToDevice);
        bench.Driver.Demand(10);
        bench.Run(2);
        CollectionAssert.AreEquivalent(new[] { 0, 10.0 }, flows.ToArray());
    }

    [TestMethod]
    [DataRow(36.0, "0RAT36.00")]
    [DataRow(99.996, "0RAT100.0")]
    [DataRow(12.346, "0RAT12.35")]
    [DataRow(0.12549, "0RAT0.125")]
    [DataRow(1200.6, "0RAT1200")]
    [DataRow(1e300, "0RAT1200")]
    [DataRow(1e-7, "0RAT0.024")]
    [DataRow(-5.0, "0RAT0.024")]
    [DataRow(double.NaN, "0RAT0.024")]
    [DataRow(double.PositiveInfinity, "0RAT0.024")]
    public void A_demand_goes_out_on_the_next_poll_rounded_and_in_plain_digits(double demand, string command)
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        var bench = PumpBench.Running(50);
        bench.Driver.Demand(demand);
        Assert.IsFalse(bench.Confirmed);
        bench.Run(0);
        Assert.AreEqual(command, bench.Sent!.Single());
        bench.Run(0.1);
        bench.AssertRunsAt(double.Parse(command[4..], CultureInfo.InvariantCulture));
    }

    [TestMethod]
    public void A_zero_demand_is_bridged_at_the_minimum_rate_for_a_minute_and_then_stops_the_pump()
    {
        var bench = PumpBench.Running(600);
        for (int period = 0; period < 12; period++)
        {
            bench.Driver.Demand(0);
            bench.Run(4.9);
            bench.AssertRunsAt(0.024);
        }

        bench.Run(3);
        bench.AssertRunsAt(0);
        bench.AssertRecorded();
        Assert.AreEqual(0, bench.Driver.Restarts);
    }

    [TestMethod]
    public void A_stop_goes_first_and_is_repeated_until_it_is_confirmed()
    {
        var bench = PumpBench.Running(600);
        bench.Link.ToDevice.Unplugged = true;
        bench.Driver.Demand(900);
        bench.Driver.Stop();
        bench.Run(1.2);
        Assert.IsGreaterThan(2, bench.Sent!.Count);
        Assert.IsTrue(bench.Sent.TrueForAll(text => text == "0STP"));
        Assert.IsFalse(bench.Confirmed);

        bench.Link.ToDevice.Unplugged = false;
        bench.Run(0.8);
        bench.AssertRunsAt(0);
        bench.AssertRecorded();
    }

    [TestMethod]
    public void Stops_for_both_pumps_on_a_line_leave_in_one_poll_without_waiting_for_a_reply()
    {
        var bench = PumpBench.Running(600, pumps: 2);
        bench.Driver.Demand(900);
        bench.Run(0.001);
        Array.ForEach([.. bench.Drivers], driver => driver.Stop());
        bench.Run(0);
        Assert.AreEqual("0RAT900.0 0STP 1STP", string.Join(' ', bench.Sent!.Order(StringComparer.Ordinal)));
        bench.Run(1);
        Assert.IsTrue(bench.Drivers.All(driver => driver.Machine is { Confirmed: true, Status: PumpStatus.Ready }));
        bench.AssertRecorded();
    }

    [TestMethod]
    [DataRow("0RAT2", true)]
    [DataRow("0RAT2", false)]
    [DataRow("0RUN", true)]
    [DataRow("0RUN", false)]
    [DataRow("0DIS", true)]
    [DataRow("0DIS", false)]
    public void A_lost_command_or_reply_is_made_good_quickly_and_recorded_rightly(string command, bool onTheWayOut)
    {
        var bench = new PumpBench();
        bench.Run(1);
        bench.Sent!.Clear();
        bench.LoseNext(command, onTheWayOut ? bench.Link.ToDevice : bench.Link.FromDevice);
        bench.Driver.Demand(1000);
        bench.Run(1.6);
        bench.Driver.Demand(200);
        bench.Run(0.3);
        bench.AssertRunsAt(200);
        Assert.Contains("0VER", bench.Sent, "The loss must have happened.");
        bench.AssertRecorded();
        Assert.AreEqual(0, bench.Driver.Restarts);
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("?IGN")]
    public void A_command_that_is_ignored_once_is_sent_again(string answer)
    {
        var bench = PumpBench.Running(600);
        int seen = 0;
        bench.Pump.Intercept = text => text == "RAT20.00" && seen++ == 0 ? answer : null;
        bench.Watch = () => Assert.IsTrue(!bench.Confirmed || bench.Pump.FlowMlPerHour < 21);
        bench.Driver.Demand(20);
        bench.Run(0.2);
        bench.AssertRunsAt(20);
        Assert.AreEqual(2, seen);
    }

    [TestMethod]
    [DataRow("RAT20", "?OOR")]
    [DataRow("RAT20", "")]
    public void A_pump_that_will_not_take_a_rate_is_stopped_rather_than_left_at_the_old_one(string rate, string answer)
    {
        var bench = PumpBench.Running(600);
        bench.Pump.Intercept = text => text.StartsWith(rate, StringComparison.Ordinal) ? answer : null;
        bench.Driver.Demand(20);
        bench.Run(0.3);
        bench.Watch = () => Assert.AreEqual((0, PumpStatus.Refusing), (bench.Pump.FlowMlPerHour, bench.Status));
        bench.Run(10);
        bench.AssertRecorded();

        (bench.Watch, bench.Pump.Intercept) = (null, null);
        bench.Run(4);
        bench.AssertRunsAt(20);
    }

    [TestMethod]
    [DataRow("VOL0", "")]
    [DataRow("PF0", "?NA")]
    [DataRow("AL1", "")]
    [DataRow("SAF", "255")]
    [DataRow("DIR", "WDR")]
    [DataRow("FUN", "INC")]
    [DataRow("DIS", "?")]
    [DataRow("RUN", "")]
    [DataRow("SAF5", "")]
    [DataRow("VER", "ACME200V1.0")]
    [DataRow("VER", "?")]
    public void A_pump_that_cannot_be_set_up_is_refusing_and_gives_nothing(string command, string answer)
    {
        var bench = new PumpBench();
        bench.Pump.Intercept = text => text == command ? answer : null;
        bench.Driver.Demand(100);
        bench.Run(20);
        Assert.AreEqual(PumpStatus.Refusing, bench.Status);
        Assert.IsFalse(bench.Confirmed);
        Assert.AreEqual(0, bench.Pump.DeliveredMl);
        bench.AssertRecorded(toleranceMl: 0.0005);
        Assert.IsLessThan(30 * PumpSettings.Count, bench.Sent!.Count, "It is retried at intervals, not flooded.");
    }

    [TestMethod]
    [DataRow("NE1000V3.928")]
    [DataRow("NE1000XV3.934")]
    [DataRow("NE1000X2V4.670")]
    [DataRow("NE500V3.9")]
    public void Newer_firmware_and_sister_models_are_accepted(string version)
    {
        var bench = new PumpBench { Pump = { Version = version } };
        bench.Driver.Demand(36);
        bench.Run(1);
        bench.AssertRunsAt(36);
    }

    [TestMethod]
    public void An_unsolicited_alarm_is_not_taken_for_the_reply_and_the_command_it_blocked_is_not_taken_as_done()
    {
        var bench = PumpBench.Running(600);
        bench.Driver.Demand(20);
        bench.Run(0.001);
        bench.Pump.PowerCut = true;
        bench.Pump.PowerCut = false;
        bench.Run(0.1);
        Assert.AreEqual("0RAT20.00", bench.Sent!.Single());
        Assert.IsFalse(bench.Confirmed);
        bench.Run(2);
        bench.AssertRunsAt(20);
    }

    [TestMethod]
    [DataRow(0.16)]
    [DataRow(0.4)]
    [DataRow(0.9)]
    public void Late_replies_are_not_taken_for_those_of_later_commands(double lateSeconds)
    {
        var bench = PumpBench.Running(600);
        bench.Pump.LatencyUs = (long)(lateSeconds * 1e6);
        foreach (double rate in new[] { 20, 300, 45.5 })
        {
            bench.Watch = () =>
                Assert.IsTrue(!bench.Confirmed || Math.Abs(bench.Pump.FlowMlPerHour - rate) < 1e-9);
            bench.Driver.Demand(rate);
            bench.Run(8);
            bench.AssertRunsAt(rate);
            bench.AssertRecorded();
        }

        Assert.AreEqual(0, bench.Driver.Restarts);
    }

    [TestMethod]
    public void A_late_counter_reading_is_not_taken_for_a_new_one()
    {
        var bench = PumpBench.Running(1200);
        bench.LoseNext("0DIS", bench.Link.FromDevice);
        while (bench.Sent is [])
        {
            bench.Run(0.001);
        }

        // The reply turns up just after the driver has given up on it. Taken as new, it would take back 0.05 mL.
        string late = FormattableString.Invariant($"00II{bench.Pump.CounterMl:0.000}W0.000ML");
        bench.Run(0.15);
        bench.Link.FromDevice.Send(Core.PumpCodecTests.Frame(late), bench.NowUs);
        bench.Watch = () => bench.AssertRecorded();
        bench.Run(2);
        bench.AssertRunsAt(1200);
    }

    [TestMethod]
    public void The_counter_is_found_again_after_every_reset_and_only_the_operator_clears_it()
    {
        var bench = PumpBench.Running(600);
        bench.ResetController();
        bench.Run(1);
        bench.AssertRunsAt(0);
        Assert.IsTrue(bench.Driver.FoundRunning);
        Assert.AreEqual(bench.Pump.DeliveredMl, bench.Driver.FoundMl + bench.LikeliestMl, 0.002);

        bench.Freeze(20);
        bench.ResetController();
        bench.Run(2);
        Assert.IsFalse(bench.Driver.FoundRunning);
        Assert.AreEqual(bench.Pump.DeliveredMl, bench.Driver.FoundMl, 0.001);
        Assert.IsFalse(bench.Sent!.Exists(text => text is "0CLDINF" or "0DIA26.59"));

        bench.Driver.ClearCounter();
        Assert.AreEqual(PumpStatus.Connecting, bench.Status);
        bench.Run(1);
        bench.AssertRunsAt(0);
        Assert.AreEqual((0, 0, 0), (bench.Pump.CounterMl, bench.Driver.FoundMl, bench.LikeliestMl));
    }

    [TestMethod]
    public void A_stop_before_the_first_reading_does_not_hide_that_the_pump_was_running()
    {
        var bench = PumpBench.Running(600);
        bench.ResetController();
        bench.Driver.Stop();
        bench.Run(1);
        Assert.AreEqual("0STP", bench.Sent![0]);
        Assert.IsTrue(bench.Driver.FoundRunning);
    }

    [TestMethod]
    public void A_wrong_bore_is_corrected_only_when_that_destroys_no_evidence()
    {
        var bench = new PumpBench { Pump = { BoreMm = 12, CounterMl = 4.2 } };
        bench.Run(10);
        Assert.AreEqual(PumpStatus.Refusing, bench.Status);
        Assert.AreEqual(4.2, bench.Driver.FoundMl, 1e-9);
        Assert.AreEqual(4.2, bench.Pump.CounterMl);

        bench.Driver.ClearCounter();
        bench.Run(1);
        bench.AssertRunsAt(0);
        Assert.AreEqual(26.59, bench.Pump.BoreMm);
    }

    [TestMethod]
    public void A_bore_that_was_changed_while_the_pump_stood_is_seen_before_it_runs()
    {
        var bench = new PumpBench();
        bench.Run(3);
        bench.Pump.BoreMm = 19.05;
        bench.Driver.Demand(100);
        bench.Run(10);
        Assert.AreEqual((PumpStatus.Refusing, 0), (bench.Status, bench.Pump.DeliveredMl));
    }

    [TestMethod]
    public void A_small_syringe_is_counted_in_millilitres_and_held_to_its_top_speed()
    {
        var bench = new PumpBench();
        bench.ResetController(boreMm: 12.06);
        bench.Driver.Demand(1000);
        bench.Run(120.5);

        // 2.4036 × 12.06² = 349.59, and 11.6 mL would have wrapped a count in µL.
        bench.AssertRunsAt(349.5);
        bench.AssertRecorded(0.01);
    }

    [TestMethod]
    public void A_silent_pump_does_not_starve_the_other_on_its_line()
    {
        var bench = PumpBench.Running(100, pumps: 2);
        bench.Pumps[1].PowerCut = true;
        bench.Watch = () => Assert.IsLessThan(1_700_000, bench.NowUs - bench.Pump.LastValidPacketUs);
        bench.Run(30);
        Assert.AreEqual(PumpStatus.Silent, bench.Drivers[1].Machine.Status);
        bench.AssertRunsAt(100);

        bench.Driver.Stop();
        bench.Run(0.17);
        Assert.AreEqual(PumpMotion.Paused, bench.Pump.Motion);

        // A start takes a dozen exchanges, which do not each wait for a turn of the silent pump.
        bench.Driver.Demand(50);
        bench.Run(1);
        bench.AssertRunsAt(50);
    }

    [TestMethod]
    public void The_counter_is_read_even_if_the_demand_never_stops_changing()
    {
        var bench = PumpBench.Running(100);
        bench.BeforeSend = _ => bench.Driver.Demand(100 + bench.Sent!.Count);
        bench.Driver.Demand(99);
        bench.Run(9);
        Assert.AreEqual(4, bench.Sent!.Count(text => text == "0DIS"));
    }

    [TestMethod]
    public void Two_pumps_at_one_address_are_refused()
    {
        var line = new PumpLine(new SerialLink(SerialSettings.PumpBaud, 0).ControllerPort(() => 0));
        _ = new PumpDriver(line, 3, 26.59, 1200);
        Assert.ThrowsExactly<ArgumentException>(() => new PumpDriver(line, 3, 26.59, 1200));
    }

    [TestMethod]
    public void Long_gaps_between_polls_cause_no_time_out_and_running_allocates_nothing()
    {
        var bench = PumpBench.Running(100, pumps: 2);
        bench.Sent = null;
        long before = 0;
        for (int period = 0; period < 100; period++)
        {
            before = period == 10 ? GC.GetAllocatedBytesForCurrentThread() : before;
            bench.Freeze(2.6);
            bench.Driver.Demand(period + 1);
            bench.Drivers[1].Demand(period + 2);
            bench.Run(2.41);
        }

        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
        bench.AssertRunsAt(100);
        bench.AssertRecorded();
        Assert.AreEqual(0, bench.Driver.Restarts + bench.Drivers[1].Restarts);
    }
}
