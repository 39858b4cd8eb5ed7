using NanoTiva.Firmware.Devices;

namespace NanoTiva.Tests.Firmware;

/// <summary>
/// The pump's counter shows 2 mL at the start, and the pump then runs at 360 mL/h, which is 0.1 mL a second. It stops
/// 5 s after the last command that it hears, and a command may take 50 ms to arrive.
/// </summary>
[TestClass]
internal sealed class DeliveryEstimatorTests
{
    private const int Rate = 360_000;

    // Half a step of the counter at each end, and the 50 ms by which the start may have been early.
    private const double Rounding = 0.001, EarlyStart = 0.005;

    private readonly DeliveryEstimator delivery = new(topMlPerHour: 1800);

    [TestMethod]
    public void What_the_counter_shows_when_it_is_first_read_is_no_dose()
    {
        Assert.IsTrue(Read(2, 0, moving: false));

        AssertInterval(5000, -Rounding, 0, Rounding);
        Assert.IsFalse(delivery.IsUnverified(60_000));
    }

    [TestMethod]
    public void Between_readings_the_least_stays_and_the_others_follow_the_rate()
    {
        Start();

        AssertInterval(1000, -Rounding, 0.1, 0.1 + EarlyStart + Rounding);
        Assert.AreEqual(EarlyStart, delivery.MarginMl(1000), 1e-9);
        Assert.IsFalse(delivery.IsUnverified(1000));
    }

    [TestMethod]
    [DataRow(2.2, 0.2, false)]
    [DataRow(2.199, 0.1995, false)]
    [DataRow(2.201, 0.2005, false)]
    [DataRow(2.15, 0.1505, true)]
    [DataRow(2.25, 0.2495, true)]
    public void A_reading_closes_the_interval_and_moves_the_likeliest_no_more_than_it_must(
        double counterMl, double likeliestMl, bool disagrees)
    {
        Start();

        Assert.IsFalse(Read(counterMl, 2000));

        AssertInterval(2000, counterMl - 2 - Rounding, likeliestMl, counterMl - 2 + Rounding);
        Assert.AreEqual(Math.Max(0, counterMl - 2 - likeliestMl), delivery.MarginMl(2000), 1e-9);
        Assert.AreEqual(disagrees, delivery.Disagreed);
    }

    [TestMethod]
    [DataRow(true, 0.2095)]
    [DataRow(false, 0.2195)]
    public void A_slow_reply_may_hold_the_flow_until_it_was_made(bool moving, double likeliestMl)
    {
        Start();

        delivery.OnCounter(2220, false, moving, 2000, 2100);

        Assert.AreEqual(likeliestMl, delivery.LikeliestMl(2000), 1e-9);
    }

    [TestMethod]
    public void A_silent_pump_likeliest_heard_nothing_more_and_at_most_heard_every_retry()
    {
        RunForTwoSeconds();

        Lose(3000, 4000);

        AssertInterval(60_000, 0.2 - Rounding, 0.7, 0.905 + Rounding);
        Assert.IsTrue(delivery.IsUnverified(4000));
    }

    [TestMethod]
    public void A_pump_that_answers_with_noise_has_probably_heard()
    {
        RunForTwoSeconds();

        delivery.OnSent(4000);
        delivery.OnReplyLost(4000, garbled: true);

        AssertInterval(60_000, 0.2 - Rounding, 0.9, 0.905 + Rounding);
    }

    [TestMethod]
    public void A_command_after_the_time_out_does_not_set_the_pump_going_again()
    {
        RunForTwoSeconds();

        delivery.OnSent(7050);
        delivery.OnReplyLost(7050, garbled: true);

        AssertInterval(60_000, 0.2 - Rounding, 0.7, 0.705 + Rounding);
    }

    [TestMethod]
    public void Noise_after_the_likeliest_time_out_does_not_revive_the_likeliest_flow()
    {
        RunForTwoSeconds();
        Lose(4000);

        delivery.OnSent(7000);
        delivery.OnReplyLost(7000, garbled: true);

        AssertInterval(60_000, 0.2 - Rounding, 0.7, 1.205 + Rounding);
    }

    [TestMethod]
    public void A_hang_leaves_the_flow_unverified_although_no_reply_was_lost()
    {
        RunForTwoSeconds();

        Assert.AreEqual((false, true), (delivery.IsUnverified(5000), delivery.IsUnverified(5001)));
    }

    [TestMethod]
    public void A_lower_rate_lowers_the_most_only_once_it_has_been_read_back()
    {
        RunForTwoSeconds();

        delivery.OnRateSent(Rate / 2, 3000);
        AssertInterval(4000, 0.2 - Rounding, 0.35, 0.4 + Rounding);

        delivery.OnRateRead(Rate / 2, 4000);
        AssertInterval(5000, 0.2 - Rounding, 0.4, 0.45 + Rounding);
    }

    [TestMethod]
    public void A_higher_rate_that_is_not_read_back_likeliest_never_ran()
    {
        RunForTwoSeconds();

        delivery.OnRateSent(3 * Rate, 3000);
        delivery.OnRateRead(Rate, 4000);

        AssertInterval(5000, 0.2 - Rounding, 0.5, 0.7 + 2 * EarlyStart + Rounding);
    }

    [TestMethod]
    [DataRow(3 * Rate, Rate, 2.4)]
    [DataRow(Rate / 10, Rate / 10, 2.22)]
    public void A_rate_that_was_not_confirmed_does_not_make_a_working_pump_look_slow(int sent, int read, double ml)
    {
        RunForTwoSeconds();

        delivery.OnRateSent(sent, 2000);
        delivery.OnRateRead(read, 4000);
        Read(ml, 4000);

        Assert.AreEqual(FlowEvidence.KeepingUp, delivery.Flow.Evidence);
    }

    [TestMethod]
    public void A_slipping_pump_likeliest_goes_on_slipping_and_at_most_has_recovered()
    {
        Start();
        Read(2.049, 2000);

        AssertInterval(3000, 0.049 - Rounding, 0.0495 + 0.025, 0.049 + 0.1 + Rounding);

        delivery.OnRateSent(2 * Rate, 3000);
        Assert.AreEqual(0.0745 + 0.05, delivery.LikeliestMl(4000), 1e-9);
        delivery.OnRateRead(2 * Rate, 4000);
        Assert.AreEqual(0.0745 + 0.1, delivery.LikeliestMl(5000), 1e-9);
    }

    [TestMethod]
    public void A_slip_ends_with_the_run_in_which_it_was_found()
    {
        Start();
        Read(2.049, 2000);
        Read(2.049, 2000, moving: false);

        delivery.OnRunSent(Rate, 3000);

        Assert.AreEqual(0.1495, delivery.LikeliestMl(4000), 1e-9);
    }

    [TestMethod]
    public void A_stop_ends_the_flow_whatever_is_sent_after_it()
    {
        RunForTwoSeconds();

        delivery.OnStopped(3000, powerCut: false);
        Lose(3020, 4000);

        AssertInterval(60_000, 0.2 - Rounding, 0.3, 0.305 + Rounding);
    }

    [TestMethod]
    public void A_reading_after_an_outage_closes_the_interval()
    {
        RunForTwoSeconds();
        Lose(3000, 4000);

        Assert.IsFalse(Read(2.7, 60_000, moving: false));

        AssertInterval(90_000, 0.7 - Rounding, 0.7, 0.7 + Rounding);
        Assert.IsFalse(delivery.IsUnverified(90_000));
    }

    [TestMethod]
    [DataRow(true, DisplayName = "The pump reports the power cut")]
    [DataRow(false, DisplayName = "Only its counter shows it")]
    public void A_zeroed_counter_leaves_the_interval_open_for_good(bool alarm)
    {
        RunForTwoSeconds();
        Lose(3000, 4000);
        delivery.OnStopped(60_000, alarm);

        Assert.IsTrue(Read(0, 60_000, moving: false));

        // The power likeliest went halfway between the last answer and the first command without one.
        const double BothCounters = 2 * Rounding;
        AssertInterval(61_000, 0.2 - BothCounters, 0.25, 0.905 + BothCounters);
        Assert.AreEqual((0.655, 2), (Math.Round(delivery.LostMl, 9), delivery.Zeroings));

        delivery.OnRunSent(Rate, 61_000);
        delivery.OnRateRead(Rate, 61_000);
        Read(0.1, 62_000);
        AssertInterval(62_000, 0.3 - BothCounters, 0.35, 1.005 + BothCounters);
    }

    [TestMethod]
    public void Noise_shows_that_the_power_was_still_on()
    {
        RunForTwoSeconds();
        Lose(3000);
        delivery.OnSent(4000);
        delivery.OnReplyLost(4000, garbled: true);
        Lose(5000);

        Read(0, 60_000, moving: false);

        Assert.AreEqual(0.45, delivery.LikeliestMl(60_000), 1e-9);
    }

    [TestMethod]
    public void A_power_cut_in_a_hang_likeliest_came_halfway_to_the_time_out()
    {
        RunForTwoSeconds();
        Lose(2500);
        delivery.OnFlowSeen(3000);

        Read(0, 60_000, moving: false);

        Assert.AreEqual(0.55, delivery.LikeliestMl(60_000), 1e-9);
    }

    [TestMethod]
    [DataRow(true, false, 0.51)]
    [DataRow(false, false, 0.0)]
    [DataRow(true, true, 0.0)]
    public void A_counter_still_at_zero_may_have_been_zeroed_if_a_reply_was_lost_and_the_pump_has_stopped(
        bool lost, bool moving, double lostMl)
    {
        Read(0, 0, moving: false);
        delivery.OnRunSent(Rate, 0);
        if (lost)
        {
            delivery.OnReplyLost(0, garbled: false);
        }

        Assert.IsFalse(Read(0, 5000, moving));

        Assert.AreEqual(0, delivery.LikeliestMl(5000), Rounding);
        Assert.AreEqual(lostMl, delivery.LostMl, Rounding);
        Assert.AreEqual(lostMl > 0 ? 2 : 1, delivery.Zeroings);
    }

    [TestMethod]
    public void A_lost_reply_of_an_idle_pump_hides_nothing()
    {
        Read(0, 0, moving: false);
        Lose(1000);

        Assert.IsFalse(delivery.IsUnverified(1000));
        Read(0, 2000, moving: false);

        Assert.AreEqual((0, 1), (delivery.LostMl, delivery.Zeroings));
    }

    [TestMethod]
    public void A_reported_power_cut_keeps_the_flow_of_a_counter_that_was_never_seen_to_move()
    {
        Read(0, 0, moving: false);
        delivery.OnRunSent(Rate, 0);
        delivery.OnStopped(1000, powerCut: true);
        delivery.OnStopped(1050, powerCut: true);
        delivery.OnStopped(1100, powerCut: false);

        Assert.IsTrue(Read(0, 2000, moving: false));

        Assert.AreEqual(0.05, delivery.LikeliestMl(2000), 1e-9);
    }

    [TestMethod]
    [DataRow(2199, false, true, DisplayName = "One step lower")]
    [DataRow(2200, false, false, DisplayName = "The same")]
    [DataRow(5100, false, false, DisplayName = "As much higher as the pump could have given")]
    [DataRow(5300, false, true, DisplayName = "Higher than that")]
    [DataRow(2_400_000, true, true, DisplayName = "In another unit")]
    public void A_counter_that_cannot_be_the_same_one_is_no_dose(int reading, bool inMicrolitres, bool replaced)
    {
        RunForTwoSeconds();
        delivery.OnFlowSeen(4000);

        Assert.AreEqual(replaced, delivery.OnCounter(reading, inMicrolitres, true, 4000, 4000));

        Assert.AreEqual(replaced ? 0.4 : reading / 1000.0 - 2, delivery.LikeliestMl(4000), Rounding);
    }

    [TestMethod]
    public void A_new_counter_is_not_behind_for_the_flow_before_it()
    {
        RunForTwoSeconds();
        Read(0, 6000);

        Read(0.2, 8000);

        Assert.AreEqual(FlowEvidence.KeepingUp, delivery.Flow.Evidence);
    }

    [TestMethod]
    public void A_counter_in_microlitres_is_read_as_such()
    {
        delivery.OnCounter(100_000, true, false, 0, 0);

        Assert.IsFalse(delivery.OnCounter(350_000, true, false, 1000, 1000));

        Assert.AreEqual(0.25, delivery.LikeliestMl(1000), 0.0001);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void The_counter_wraps_at_ten_litres(bool powerCut)
    {
        Read(9999, 0, moving: false);
        delivery.OnRunSent(5 * Rate, 0);
        delivery.OnRateRead(5 * Rate, 0);
        Read(9999, 1600);
        Assert.AreEqual(0.8, delivery.LikeliestMl(1600), 1e-9);

        delivery.OnStopped(4000, powerCut);
        Assert.AreEqual(powerCut, Read(powerCut ? 0 : 1, 4000, moving: false));

        Assert.AreEqual(powerCut ? 1.4 : 2, delivery.LikeliestMl(4000), 1e-9);
        Assert.IsLessThanOrEqualTo(2, delivery.LeastMl);
        Assert.IsGreaterThanOrEqualTo(2, delivery.MostMl(4000));
    }

    [TestMethod]
    [DataRow(2.45, 0.25, 0.25, 0.25, DisplayName = "The counter has survived")]
    [DataRow(50.0, 47.8, 47.8, 47.8, DisplayName = "It shows far more than the stored case allowed for")]
    [DataRow(0.0, -0.2, 0.5, 0.6, DisplayName = "It was zeroed")]
    [DataRow(0.3, -0.2, 0.8, 0.9, DisplayName = "It was zeroed and has run since")]
    public void A_stored_case_is_taken_up_from_its_interval(double counterMl, double least, double likely, double most)
    {
        delivery.Resume(readMl: 2, storedMl: 2.2, likelyMl: 2.7, mostMl: 2.8);
        AssertInterval(0, -0.2005, 0.5, 0.6005);
        Assert.IsTrue(delivery.IsUnverified(0));

        Read(counterMl, 100, moving: false);

        Assert.AreEqual(least, delivery.LeastMl, 0.006);
        Assert.AreEqual(likely, delivery.LikeliestMl(100), 0.006);
        Assert.AreEqual(most, delivery.MostMl(100), 0.006);
        Assert.IsFalse(delivery.IsUnverified(100));
    }

    [TestMethod]
    public void A_counter_that_wraps_to_zero_behind_a_lost_reply_hides_no_more_than_the_flow()
    {
        Read(9999, 0, moving: false);
        delivery.OnRunSent(5 * Rate, 0);
        Lose(1000);

        Assert.IsFalse(Read(0, 2000, moving: false));

        // At 0.5 mL a second, the start and the stop may each have been 50 ms out.
        Assert.AreEqual(0.05, delivery.LostMl, 1e-6);
    }

    [TestMethod]
    public void Nothing_flows_before_the_order_to_run_can_have_arrived()
    {
        Read(2, 0, moving: false);

        delivery.OnRunSent(Rate, 10);
        delivery.OnRateRead(Rate, 0);

        Assert.AreEqual(0, delivery.LikeliestMl(0), 1e-9);
        AssertInterval(1010, -Rounding, 0.1, 0.1 + EarlyStart + Rounding);
    }

    [TestMethod]
    public void A_stored_counter_at_zero_may_have_run_and_been_zeroed()
    {
        delivery.Resume(readMl: 0, storedMl: 0, likelyMl: 0.5, mostMl: 0.6);

        Read(0, 100, moving: false);

        AssertInterval(100, -0.0005, 0.0005, 0.6);
    }

    [TestMethod]
    public void A_stored_reading_has_the_rounding_of_its_size()
    {
        delivery.Resume(readMl: 200, storedMl: 200, likelyMl: 200, mostMl: 200);

        AssertInterval(0, -0.05, 0, 0.05);
    }

    [TestMethod]
    [DataRow(3000, true, 0.6, DisplayName = "One more second of commands, and the time-out")]
    [DataRow(3000, false, 0.405, DisplayName = "Stops leave only the rest of the time-out")]
    [DataRow(7050, true, 0.0, DisplayName = "The time-out has run out")]
    [DataRow(9000, false, 0.0, DisplayName = "It ran out long ago")]
    public void The_run_on_lasts_until_the_latest_that_the_pump_can_time_out(long fromMs, bool renewed, double ml)
    {
        RunForTwoSeconds();

        delivery.BeginRunOn(fromMs);

        Assert.AreEqual(ml, delivery.RunOnMl(renewed), 1e-9);
    }

    [TestMethod]
    [DataRow(true, DisplayName = "It was sent")]
    [DataRow(false, DisplayName = "It was keyed in, and read back")]
    public void The_run_on_keeps_the_highest_rate_since_it_began(bool sent)
    {
        RunForTwoSeconds();
        delivery.BeginRunOn(2000);

        Action<int, long> raise = sent ? delivery.OnRateSent : delivery.OnRateRead;
        raise(2 * Rate, 2100);
        delivery.OnRateSent(Rate / 2, 2500);
        delivery.OnRateRead(Rate / 2, 2600);

        Assert.AreEqual(1.2, delivery.RunOnMl(renewed: true), 1e-9);
        delivery.BeginRunOn(3000);
        Assert.AreEqual(0.3, delivery.RunOnMl(renewed: true), 1e-9);
    }

    [TestMethod]
    public void A_pump_that_has_stopped_has_no_run_on_left()
    {
        RunForTwoSeconds();
        delivery.OnStopped(2500, powerCut: false);
        delivery.BeginRunOn(2400);
        Assert.AreEqual(0.01, delivery.RunOnMl(renewed: false), 1e-9);

        delivery.OnStopped(2300, powerCut: false);
        Assert.AreEqual(0, delivery.RunOnMl(renewed: false));

        delivery.BeginRunOn(2300);
        Assert.AreEqual(0, delivery.RunOnMl(renewed: true));
    }

    private void Start()
    {
        Read(2, 0, moving: false);
        delivery.OnRunSent(Rate, 0);
        delivery.OnRateRead(Rate, 0);
    }

    private void RunForTwoSeconds()
    {
        Start();
        Read(2.2, 2000);
    }

    private bool Read(double counterMl, long atMs, bool moving = true)
    {
        if (moving)
        {
            delivery.OnFlowSeen(atMs);
        }

        return delivery.OnCounter((int)Math.Round(1000 * counterMl), false, moving, atMs, atMs);
    }

    private void Lose(params long[] sentAtMs) => Array.ForEach(sentAtMs, atMs =>
    {
        delivery.OnSent(atMs);
        delivery.OnReplyLost(atMs, garbled: false);
    });

    private void AssertInterval(long atMs, double leastMl, double likeliestMl, double mostMl)
    {
        Assert.AreEqual(leastMl, delivery.LeastMl, 1e-9, "least");
        Assert.AreEqual(likeliestMl, delivery.LikeliestMl(atMs), 1e-9, "likeliest");
        Assert.AreEqual(mostMl, delivery.MostMl(atMs), 1e-9, "most");
    }
}
