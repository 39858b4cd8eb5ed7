using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Lab;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

/// <summary>The held level alone, with a period of 5 s and a nominal level of 3.</summary>
[TestClass]
internal sealed class HeldLevelUnitTests
{
    private static readonly DrugPlan Drug = OneDrug.Remifentanil;

    private readonly DrugModel model = new(Drug), stale = new(Drug);

    // The other drug has twice the Ce50, so each unit of this one is worth two of it.
    private readonly DrugModel otherModel = new(new() { C50 = 2 * Drug.C50 }), otherStale = new(Drug);
    private readonly HeldLevel level, other;

    public HeldLevelUnitTests()
    {
        level = new(model, stale, 5) { TargetPotency = 2 };
        other = new(otherModel, otherStale, 5) { TargetPotency = 2 };
        level.Assume(3, seenToSuffice: false);
    }

    [TestMethod]
    public void It_is_learnt_once_BIS_has_been_on_target_for_half_a_minute_on_end()
    {
        Learn(4, seconds: 25);
        level.Learn(onTarget: false);
        Learn(4, seconds: 25);
        Assert.AreEqual((3, false), (level.Ce, level.HasLearnt));

        Learn(4, seconds: 5);
        Assert.AreEqual((4, true), (level.Ce, level.HasLearnt));

        level.Learn(onTarget: false);
        Learn(6, seconds: 25);
        Assert.AreEqual(4, level.Ce);
    }

    [TestMethod]
    public void A_long_time_on_target_does_not_shorten_the_wait_after_a_bolus()
    {
        Learn(4, seconds: 600);

        level.AfterBolus();
        level.Learn(onTarget: false);
        Learn(16, seconds: 50);
        Assert.AreEqual(4, level.Ce);

        Learn(16, seconds: 5);
        Assert.AreEqual(5, level.Ce, 1e-9);
    }

    [TestMethod]
    public void Its_first_minute_is_a_plain_mean()
    {
        Learn(4, seconds: 30);
        Learn(7, seconds: 10);

        Assert.AreEqual(6, level.Ce, 1e-9);
    }

    [TestMethod]
    [DataRow(1.0, 2.0)]
    [DataRow(4.0, 4.0)]
    public void A_lighter_target_lowers_it_and_a_deeper_one_does_not_raise_it(double potency, double ce)
    {
        Learn(4, seconds: 30);

        level.TargetPotency = potency;

        Assert.AreEqual(ce, level.Ce, 1e-9);
    }

    [TestMethod]
    public void The_target_is_averaged_with_it()
    {
        Learn(4, seconds: 30);
        level.TargetPotency = 4;
        Learn(8, seconds: 5);
        Assert.AreEqual(6, level.Ce, 1e-9);

        level.TargetPotency = 2;

        Assert.AreEqual(4, level.Ce, 1e-9);
    }

    [TestMethod]
    [DataRow(6.0, 3.0, 2.0, 4.0, DisplayName = "The stale drug explains the model's rise")]
    [DataRow(6.0, 1.0, 2.0, 5.0, DisplayName = "It explains only a part")]
    [DataRow(3.0, 2.0, 2.0, 3.0, DisplayName = "Less is enough even by the model")]
    [DataRow(9.0, 8.0, 3.0, 6.0, DisplayName = "The target is deeper")]
    public void After_a_restore_the_stored_level_moves_only_as_far_as_is_proven(
        double effect, double staleEffect, double potency, double ce)
    {
        Learn(4, seconds: 120);
        level.AfterRestore(other);
        (stale.Effect, level.TargetPotency) = (staleEffect, potency);

        Learn(effect, seconds: 1800);

        Assert.AreEqual(ce, level.Ce, 1e-6);
    }

    [TestMethod]
    [DataRow(6.0, 3.0, 8.0, 4.0, 4.0, 6.0, DisplayName = "Both stored levels are possible")]
    [DataRow(3.0, 1.0, 10.0, 6.0, 3.0, 8.0, DisplayName = "This drug has fallen")]
    [DataRow(6.0, 3.0, 4.0, 0.0, 5.0, 4.0, DisplayName = "The other has")]
    [DataRow(4.0, 0.0, 8.0, 4.0, 4.0, 6.0, DisplayName = "Only the other is stale")]
    public void After_a_restore_a_change_of_mix_keeps_the_stored_joint_potency(
        double effect, double staleEffect, double otherEffect, double otherStaleEffect, double ce, double otherCe)
    {
        otherModel.Effect = 6;
        Learn(4, seconds: 120);
        level.AfterRestore(other);
        other.AfterRestore(level);
        (stale.Effect, otherModel.Effect, otherStale.Effect) = (staleEffect, otherEffect, otherStaleEffect);

        Learn(effect, seconds: 1800);

        Assert.AreEqual(ce, level.Ce, 1e-6);
        Assert.AreEqual(otherCe, other.Ce, 1e-6);
    }

    [TestMethod]
    public void A_restore_before_any_level_was_learnt_leaves_the_nominal_one_standing()
    {
        level.Assume(0, seenToSuffice: false);
        level.AfterRestore(other);
        level.Assume(3, seenToSuffice: false);
        stale.Effect = 3;
        level.Assume(1, seenToSuffice: true);
        Learn(1, seconds: 600);
        Assert.AreEqual(1, level.Ce, 1e-6);

        Learn(4, seconds: 1800);

        Assert.AreEqual(3, level.Ce, 1e-6);
    }

    [TestMethod]
    [DataRow(true, 3.0, 3.03)]
    [DataRow(false, 2.91, 2.97)]
    public void Its_rate_brings_the_effect_site_to_it_and_keeps_it_there(bool seenToSuffice, double last, double most)
    {
        level.Assume(3, seenToSuffice);
        (double topEffect, double topPlasma) = (0, 0);
        for (int period = 0; period < 360; period++)
        {
            double rate = level.HoldingRate();
            for (int second = 0; second < 5; second++)
            {
                model.Advance(rate);
                (topEffect, topPlasma) = (Math.Max(topEffect, model.Effect), Math.Max(topPlasma, model.Plasma));
            }

            Assert.IsTrue(period < 36 || model.Effect > 0.9 * last, $"{model.Effect} after {period} periods");
        }

        Assert.AreEqual(last, model.Effect, 0.005);
        Assert.IsLessThan(most, topEffect);
        Assert.IsLessThan(6, topPlasma);
        Assert.AreEqual(level.HoldingRate(), level.SteadyRate, seenToSuffice ? 1e-3 : 1e-2);
    }

    [TestMethod]
    public void No_rate_is_negative()
    {
        model.Plasma = model.FastTissue = model.SlowTissue = model.Effect = 50;
        level.Assume(3, seenToSuffice: true);

        Assert.AreEqual((0, 0), (level.HoldingRate(), level.SteadyRate));
    }

    [TestMethod]
    [DataRow(false, 0.0)]
    [DataRow(true, 1 / 3.0)]
    public void Only_a_nominal_level_is_a_ceiling_as_well(bool seenToSuffice, double rate)
    {
        var closed = new DrugModel(OneDrug.FiveClosedLitres()) { Plasma = 4 };
        var held = new HeldLevel(closed, stale, 5);
        held.Assume(3, seenToSuffice);

        // Raising five litres from 4 to 6 with a lag of 30 s takes a third of a milligram a second.
        Assert.AreEqual(rate, held.HoldingRate(), 1e-4);
    }

    [TestMethod]
    public void It_goes_on_from_a_stored_state()
    {
        Learn(4, seconds: 30);
        var restored = new HeldLevel(model, stale, 5) { TargetPotency = 2 };

        StateList.Copy(level.Serialize, restored.Serialize);

        Assert.AreEqual((4, true), (restored.Ce, restored.HasLearnt));
        model.Effect = 6;
        restored.Learn(onTarget: true);
        Assert.AreEqual(5, restored.Ce, 1e-9);
    }

    private void Learn(double effect, int seconds)
    {
        model.Effect = effect;
        for (; seconds > 0; seconds -= 5)
        {
            level.Learn(onTarget: true);
            other.Learn(onTarget: true);
        }
    }
}
