using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Lab;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

/// <summary>
/// The limits alone, for <see cref="OneDrug.FiveClosedLitres"/> and a period of 5 s. A rate must be safe for that
/// period and 6 s more, in which each mg/s raises the level by 2.2. The ceiling keeps the level under 7.92.
/// </summary>
[TestClass]
internal sealed class DoseLimitsUnitTests
{
    private const double Most = 3;

    private static readonly PumpReport Working = new() { Status = PumpStatus.Ready, Confirmed = true };

    // It may still be running at the top rate, which gives 1.8 mL in six seconds.
    private static readonly PumpReport Unconfirmed = new() { Status = PumpStatus.Ready, RunOnMicrolitres = 1800 };

    private readonly DrugPlan drug = OneDrug.FiveClosedLitres();
    private readonly DrugModel model, excess;
    private readonly HeldLevel held;
    private readonly DoseLimits limits;

    public DoseLimitsUnitTests()
    {
        (model, excess) = (new(drug), new(drug));
        held = new(model, new(drug), 5);
        limits = new(model, excess, held, 5);
    }

    [TestMethod]
    [DataRow(2.0, 2.0)]
    [DataRow(1e300, Most)]
    [DataRow(-1.0, 0.0)]
    [DataRow(double.NaN, 0.0)]
    [DataRow(double.PositiveInfinity, 0.0)]
    public void A_rate_is_brought_into_range(double asked, double rate)
    {
        drug.CeilingCe = 0;
        limits.BeginInduction();

        limits.Apply(asked);

        AssertRate(rate, RateLimit.None);
    }

    [TestMethod]
    [DataRow(0, Most / 225)]
    [DataRow(30, Most / 4)]
    [DataRow(59, Most * 59 * 59 / 3600)]
    public void A_recovery_opens_the_range_with_the_square_of_the_time(int seconds, double rate)
    {
        drug.CeilingCe = 0;
        Watch(Working, seconds);

        limits.Apply(Most);

        AssertRate(rate, RateLimit.Recovery);
        Assert.IsFalse(limits.IsRecovered);
    }

    [TestMethod]
    public void A_recovery_begins_from_the_rate_that_holds_the_level()
    {
        held.Assume(3, seenToSuffice: true);

        limits.Apply(Most);

        // The plasma is led to 6 with a lag of 30 s.
        AssertRate(1 + Most / 225, RateLimit.Recovery);
    }

    [TestMethod]
    [DataRow(true, false)]
    [DataRow(false, true)]
    public void A_recovery_begins_again_when_the_pump_or_the_law_fails(bool inControl, bool ready)
    {
        Watch(Working, 60);
        Assert.IsTrue(limits.IsRecovered);

        limits.Watch(ready ? Working : new() { Status = PumpStatus.Stalled }, inControl, 1);
        limits.Apply(1);

        AssertRate(Most / 225, RateLimit.Recovery);
    }

    [TestMethod]
    public void The_law_has_settled_after_six_minutes_in_charge()
    {
        Watch(Working, 359);
        Assert.IsFalse(limits.LawHasSettled);

        limits.Watch(Working, inControl: true, 3);
        Assert.IsTrue(limits.LawHasSettled);
    }

    [TestMethod]
    public void The_ceiling_counts_the_most_that_can_have_been_given()
    {
        (model.Plasma, excess.Plasma) = (5, 2);
        limits.BeginInduction();

        limits.Apply(1);

        AssertRate(0.92 / 2.2, RateLimit.Ceiling);
        Assert.AreEqual(PumpAction.Run, Order().Action);
    }

    [TestMethod]
    public void An_order_is_in_microlitres_an_hour_and_is_a_stop_when_the_case_is_not_dosing()
    {
        Run(1);

        Assert.AreEqual((PumpAction.Run, 360_000), (Order().Action, Order().MicrolitresPerHour));
        Assert.AreEqual(PumpAction.Stop, Order(dosing: false).Action);
    }

    [TestMethod]
    [DataRow(1.0, 1.0, PumpAction.Run)]
    [DataRow(7.0, 0.92 / 2.2, PumpAction.Run)]
    [DataRow(9.0, 0.0, PumpAction.Withhold)]
    public void A_bolus_cuts_the_rate_at_once_and_stops_the_pump_if_no_room_is_left(
        double plasma, double rate, PumpAction action)
    {
        Run(1);
        model.Plasma = plasma;

        limits.AfterBolus();

        Assert.AreEqual(rate, limits.Rate, 0.002);
        Assert.AreEqual(action, Order().Action);
    }

    [TestMethod]
    public void A_bolus_does_not_stop_a_pump_that_was_asked_for_nothing()
    {
        Run(0);

        limits.AfterBolus();

        Assert.AreEqual(PumpAction.Run, Order().Action);
    }

    [TestMethod]
    [DataRow(4.2, 1, PumpAction.Run)]
    [DataRow(4.4, 1, PumpAction.Withhold)]
    [DataRow(4.4, 0, PumpAction.Run)]
    public void A_pump_that_may_still_run_at_a_higher_rate_is_stopped_before_that_could_pass_the_ceiling(
        double plasma, int seconds, PumpAction action)
    {
        // Six more seconds at the old rate would add 3.6.
        Run(3);
        limits.Apply(0.1);
        model.Plasma = plasma;

        limits.Watch(Unconfirmed, inControl: true, seconds);

        Assert.AreEqual(action, Order().Action);
        AssertRate(action == PumpAction.Run ? 0.1 : 0, action == PumpAction.Run ? RateLimit.None : RateLimit.Ceiling);
    }

    [TestMethod]
    [DataRow(0, 0.32 / 2.2)]
    [DataRow(1, 0.92 / 2.2)]
    public void At_a_command_the_ceiling_also_counts_a_second_of_flow_that_is_not_yet_reported(int seconds, double rate)
    {
        // That second at the top rate would add 0.6.
        Run(3);
        model.Plasma = 7;

        limits.Watch(new() { Status = PumpStatus.Ready, Confirmed = true, RunOnMicrolitres = 1800 }, true, seconds);
        limits.Apply(1);

        AssertRate(rate, RateLimit.Ceiling);
    }

    [TestMethod]
    public void A_confirmed_rate_runs_out_its_period_however_near_the_ceiling()
    {
        Run(3);
        model.Plasma = 6;

        Watch(Working, 1);

        Assert.AreEqual((PumpAction.Run, 3), (Order().Action, limits.Rate));
    }

    [TestMethod]
    public void A_second_bolus_does_not_undo_the_first_one_s_stop()
    {
        Withhold();
        (limits.Rate, model.Plasma) = (1, 9);

        limits.AfterBolus();

        Assert.AreEqual(PumpAction.Withhold, Order().Action);
    }

    [TestMethod]
    public void Without_a_ceiling_an_unconfirmed_rate_stops_nothing()
    {
        drug.CeilingCe = 0;
        Run(3);

        Watch(Unconfirmed, 1);

        Assert.AreEqual(PumpAction.Run, Order().Action);
    }

    [TestMethod]
    public void Nothing_is_given_until_the_stop_has_been_confirmed()
    {
        Withhold();
        limits.Apply(1);
        AssertRate(0, RateLimit.Ceiling);

        limits.Watch(Working, inControl: true, 0);
        Assert.AreEqual(PumpAction.Withhold, Order().Action);

        Watch(Working, 1);
        limits.Apply(1);
        Assert.AreEqual((PumpAction.Run, 1), (Order().Action, limits.Rate));
    }

    [TestMethod]
    [DataRow(PumpStatus.Ready, 1800, 1.8, DisplayName = "It has not confirmed the lower rate")]
    [DataRow(PumpStatus.Ready, 300, 0.6, DisplayName = "It is about to be sent a higher rate")]
    [DataRow(PumpStatus.Silent, 300, 0.3, DisplayName = "It is silent, and takes no new rate")]
    [DataRow(PumpStatus.Stalled, 0, 0.6, DisplayName = "It has stopped, and may be tried at the new rate")]
    public void The_run_on_is_at_the_pump_s_own_rate_or_at_the_one_in_force(
        PumpStatus status, int runOnMicrolitres, double ml)
    {
        Run(1);

        Assert.AreEqual(ml, limits.MostRunOnMl(new() { Status = status, RunOnMicrolitres = runOnMicrolitres }), 1e-9);
    }

    [TestMethod]
    [DataRow(PumpStatus.Silent, 0, 1, PumpAction.Run, DisplayName = "It is silent, and its time-out has run out")]
    [DataRow(PumpStatus.Silent, 1, 1, PumpAction.Withhold, DisplayName = "It is silent and may be running")]
    [DataRow(PumpStatus.Silent, 0, 0, PumpAction.Withhold, DisplayName = "No time has passed")]
    [DataRow(PumpStatus.Ready, 0, 1, PumpAction.Withhold, DisplayName = "It can still confirm the stop")]
    public void Withholding_also_ends_when_a_pump_in_trouble_has_surely_stopped(
        PumpStatus status, int runOnMicrolitres, int seconds, PumpAction action)
    {
        Withhold();

        limits.Watch(new() { Status = status, RunOnMicrolitres = runOnMicrolitres }, inControl: true, seconds);

        Assert.AreEqual(action, Order().Action);
    }

    [TestMethod]
    public void Suppression_lets_the_plasma_rise_only_to_the_effect_site()
    {
        (model.Plasma, model.Effect) = (2, 5);
        Run(1);

        limits.KeepLevelFromRising();

        AssertRate(0.5, RateLimit.Suppression);
    }

    [TestMethod]
    [DataRow(0.0, 1.0, 8.0, false)]
    [DataRow(7.0, 1.0, 8.0, true)]
    [DataRow(7.0, 0.0, 8.0, false)]
    [DataRow(8.1, 0.0, 8.0, true)]
    [DataRow(8.1, 1.0, 0.0, false)]
    public void The_operator_s_rate_is_not_cut_and_a_breach_of_the_ceiling_is_reported(
        double level, double rate, double ceiling, bool breach)
    {
        Withhold();
        (model.Plasma, model.Effect, drug.CeilingCe) = (level, level, ceiling);

        Assert.AreEqual(breach, limits.Override(rate));

        AssertRate(rate, RateLimit.None);
        Assert.AreEqual(PumpAction.Run, Order().Action);
    }

    [TestMethod]
    public void They_go_on_from_a_stored_state()
    {
        Withhold();
        var restored = new DoseLimits(model, excess, held, 5);
        var order = new PumpOrder();

        StateList.Copy(limits.Serialize, restored.Serialize);

        restored.Order(order, dosing: true);
        Assert.AreEqual((PumpAction.Withhold, true), (order.Action, restored.IsRecovered));

        limits.Override(1);
        StateList.Copy(limits.Serialize, restored.Serialize);
        Assert.AreEqual(1, restored.Rate, 1e-9);
    }

    private void Run(double rate)
    {
        limits.BeginInduction();
        limits.Apply(rate);
        Watch(Working, 1);
    }

    private void Withhold()
    {
        Run(1);
        model.Plasma = 9;
        limits.AfterBolus();
        model.Plasma = 0;
    }

    private void Watch(PumpReport pump, int seconds)
    {
        for (; seconds > 0; seconds--)
        {
            limits.Watch(pump, inControl: true, 1);
        }
    }

    private PumpOrder Order(bool dosing = true)
    {
        var order = new PumpOrder();
        limits.Order(order, dosing);
        return order;
    }

    private void AssertRate(double rate, RateLimit limit)
    {
        Assert.AreEqual(rate, limits.Rate, 0.002);
        Assert.AreEqual(limit, limits.Limit);
    }
}
