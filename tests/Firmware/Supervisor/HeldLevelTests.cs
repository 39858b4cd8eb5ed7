using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

/// <summary>What is held without BIS. The patient is the nominal one, so BIS 50 shows the right level.</summary>
[TestClass]
internal sealed class HeldLevelTests
{
    private const double ForGood = 9999;

    [TestMethod]
    public void A_level_is_learnt_from_an_induction_that_stays_a_little_above_the_target()
    {
        Trial trial = new Trial(ControllerKind.Tci).Through(295);

        Assert.IsInRange(55.1, 60, trial.Rows(0, 295).Min(row => row.BisMeasured!.Value));
        Assert.IsTrue(trial.Bench.Firmware.Case.Supervisor.Dosing.PropofolLevel.HasLearnt);
    }

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void An_overdose_that_a_glimpse_of_BIS_shows_in_a_blind_induction_is_not_held(bool announced)
    {
        var trial = new Trial(
            ControllerKind.Clinical,
            new SignalLossEvent(5, 235),
            new BolusEvent(60, 300, 0, announced),
            new SignalLossEvent(260, ForGood));

        trial.Through(2400);

        Assert.IsLessThan(35, trial.TrueBis(250));
        Assert.IsInRange(announced ? 48 : 44, 53, trial.TrueBis(2400));
    }

    [TestMethod]
    [DataRow(20, 0)]
    [DataRow(20, 30)]
    [DataRow(600, 0)]
    [DataRow(600, 30)]
    public void A_level_that_BIS_passes_on_its_way_to_an_overdose_is_not_held(int bolusAt, int delaySeconds)
    {
        var trial = new Trial(new Scenario
        {
            DelaySeconds = delaySeconds,
            Events = [new BolusEvent(bolusAt, 400, 0, Announced: true), new SignalLossEvent(bolusAt + 150, ForGood)],
        });

        Assert.IsInRange(47, 57, trial.Through(2400).TrueBis(2400));
    }

    [TestMethod]
    [DataRow(900, 80.0, 2, DisplayName = "A wrong target without BIS")]
    [DataRow(900, 70.0, 300, DisplayName = "A lighter spell without BIS")]
    [DataRow(900, 30.0, 300, DisplayName = "A deeper spell without BIS")]
    [DataRow(963, 58.0, 2, DisplayName = "A wrong target just before BIS is lost")]
    public void What_is_held_depends_on_the_present_target_and_not_on_the_way_to_it(
        int lostAt, double detour, int seconds)
    {
        var trial = new Trial(
            ControllerKind.Clinical,
            new SignalLossEvent(lostAt, ForGood),
            new TargetEvent(960, detour),
            new TargetEvent(960 + seconds, 50));

        Assert.AreEqual(50, trial.Through(2000).TrueBis(2000), 1.5);
    }

    [TestMethod]
    public void A_level_learnt_at_a_lighter_target_is_not_deepened_without_BIS()
    {
        ScenarioEvent[] events =
            [new TargetEvent(300, 60), new SignalLossEvent(1200, ForGood), new TargetEvent(1250, 50)];

        Assert.AreEqual(60, new Trial(ControllerKind.Clinical, events).Through(2000).TrueBis(2000), 1.5);
    }

    [TestMethod]
    [DataRow("occlusion", PumpName.Propofol)]
    [DataRow("occlusion", PumpName.Remifentanil)]
    [DataRow("unplugged", PumpName.Propofol)]
    [DataRow("power cut", PumpName.Remifentanil)]
    public void The_level_from_before_a_pump_s_fault_is_held(string fault, PumpName pump)
    {
        ScenarioEvent trouble = fault switch
        {
            "occlusion" => new OcclusionEvent(900, 600, pump),
            "unplugged" => new PumpUnpluggedEvent(900, 600, pump),
            _ => new PumpPowerCutEvent(900, 600, pump),
        };

        Trial trial = new Trial(ControllerKind.Clinical, trouble, new SignalLossEvent(1500, ForGood)).Through(2400);

        Assert.AreEqual(trial[890].Propofol.Effect, trial[2400].Propofol.Effect, 0.03 * trial[890].Propofol.Effect);
        Assert.AreEqual(50, trial.TrueBis(2400), 1.5);
    }

    [TestMethod]
    [DataRow(ControllerKind.Tci)]
    [DataRow(ControllerKind.Paper)]
    public void Where_a_law_settled_short_of_the_target_its_own_levels_are_held(ControllerKind controller)
    {
        var resistant = new PatientSpec("resistant", Demographics.Paper);
        var trial = new Trial(new Scenario
        {
            Controller = controller,
            Patient = resistant with { Parameters = resistant.Parameters.Add("c50p", 9) },
            Events = [new SignalLossEvent(600, ForGood)],
        });

        trial.Through(1500);

        Assert.IsGreaterThan(60, trial.TrueBis(590));
        Assert.AreEqual(Trial.NominalBis(trial[590]), Trial.NominalBis(trial[1500]), 3);
    }
}
