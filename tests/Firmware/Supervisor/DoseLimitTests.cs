using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class DoseLimitTests
{
    // A minute at the pump's slowest speed, which bridges a zero demand.
    private const double TrickleMg = 0.01;

    [TestMethod]
    [DataRow(double.NaN, QpStatus.Optimal)]
    [DataRow(double.PositiveInfinity, QpStatus.Optimal)]
    [DataRow(double.NegativeInfinity, QpStatus.Optimal)]
    [DataRow(6.0, QpStatus.WorkLimit)]
    [DataRow(6.0, QpStatus.Infeasible)]
    public void A_law_without_an_answer_gives_the_holding_rate_and_then_an_alarm(double rate, QpStatus status)
    {
        foreach (ControllerKind controller in Trial.Controllers)
        {
            Trial trial = new Trial(controller).Until(599);
            DosingLaw working = trial.Controller.Law;
            trial.Controller.Law = new HostileLaw(rate, status);
            trial.Until(799).Controller.Law = working;
            trial.Through(810);

            trial.AssertAlarm("solver", 590, 610, active: false);
            trial.AssertAlarm("solver", 610, 800);
            trial.AssertAlarm("solver", 800, 810, active: false);
            Assert.IsLessThanOrEqualTo(trial[598].Propofol.Rate + 1e-4, trial.TopPropofolRate(600, 610));
            Assert.IsLessThan(0.5, trial.TopPropofolRate(610, 800));
            Assert.AreEqual(50, trial.TrueBis(799), 2);
        }
    }

    [TestMethod]
    public void A_law_that_never_answers_induces_no_further_than_the_nominal_level()
    {
        var trial = new Trial(ControllerKind.Benchmark);
        trial.Controller.Law = new HostileLaw(6, QpStatus.WorkLimit);

        trial.Through(900).AssertNothingGiven(0, 10);

        Assert.IsInRange(50, 53, trial.Rows(0, 900).Min(row => row.BisTrue!.Value));
    }

    [TestMethod]
    public void A_failed_law_gives_nothing_to_a_patient_who_is_too_deep()
    {
        Trial trial = new Trial(ControllerKind.Paper, new StimulusEvent(590, 100, -25)).Until(599);
        trial.Controller.Law = new HostileLaw(double.NaN);

        trial.Through(680).AssertAlarm("bis-low", 655, 680);

        Assert.IsLessThan(TrickleMg, trial.PropofolMg(601, 680));
        Assert.IsLessThan(0.03, trial.RemifentanilUg(601, 680));
    }

    [TestMethod]
    public void A_negative_rate_gives_nothing_and_a_patient_who_stays_awake_is_an_alarm()
    {
        var trial = new Trial(ControllerKind.Clinical);
        trial.Controller.Law = new HostileLaw(-5);

        trial.Through(320).AssertNothingGiven(0, 320);

        trial.AssertAlarm("bis-high", 0, 295, active: false);
        trial.AssertAlarm("bis-high", 305, 320);
    }

    [TestMethod]
    public void A_minute_far_above_the_target_is_an_alarm()
    {
        Trial trial = new Trial(ControllerKind.Paper, new StimulusEvent(400, 100, 30)).Through(515);

        trial.AssertAlarm("bis-high", 0, 458, active: false);
        trial.AssertAlarm("bis-high", 462, 509);
        Assert.AreEqual("", trial[515].Alarms);
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void A_huge_rate_is_cut_to_the_rate_limit_and_then_to_the_ceilings(ControllerKind controller)
    {
        ControllerChoices limits = Trial.Ceilings(5, 8);
        limits = limits with { Propofol = limits.Propofol with { MaxRatePerSecond = 4 } };
        var trial = new Trial(new Scenario { Controller = controller, Choices = limits });
        trial.Controller.Law = new HostileLaw(1e300);

        trial.Through(600);

        Assert.AreEqual(4, trial.TopPropofolRate(0, 600), 1e-9);
        Assert.IsInRange(4.9, 5, trial.Rows(0, 600).Max(row => row.Propofol.Effect));
        Assert.IsInRange(7.8, 8, trial.Rows(0, 600).Max(row => row.Remifentanil.Effect));
    }

    [TestMethod]
    public void The_ceiling_holds_whenever_the_firmware_dies_and_the_pumps_run_on()
    {
        for (double at = 4.95; at < 40; at += 5)
        {
            var death = new ControllerFreezeEvent(at, 999);
            var trial = new Trial(new Scenario { Choices = Trial.Ceilings(4, 6), Events = [death] });
            trial.Controller.Law = new HostileLaw(100);

            Assert.IsLessThanOrEqualTo(4, trial.Through(400).Rows(0, 400).Max(row => row.Propofol.Effect));
        }
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void Ceilings_win_over_the_target_with_an_alarm_until_it_is_in_reach(ControllerKind controller)
    {
        var scenario = new Scenario { Controller = controller, Choices = Trial.Ceilings(2.5, 4) };
        Trial trial = new Trial(scenario with { Events = [new TargetEvent(1200, 65)] }).Through(1300);

        Assert.IsGreaterThan(55, trial.Rows(0, 1200).Min(row => row.BisTrue!.Value));
        Assert.IsInRange(2.3, 2.5, trial.Rows(0, 1200).Max(row => row.Propofol.Effect));
        trial.AssertAlarm("ceiling", 400, 1200);
        trial.AssertAlarm("ceiling", 1210, 1300, active: false);
    }

    [TestMethod]
    [DynamicData(nameof(Trial.Controllers), typeof(Trial))]
    public void An_announced_bolus_enters_the_model_and_the_ceiling_acts_on_it_at_once(ControllerKind controller)
    {
        var bolus = new BolusEvent(401.5, 150, 200, Announced: true);
        var trial = new Trial(
            new Scenario { Controller = controller, Choices = Trial.Ceilings(4, 8), Events = [bolus] });
        trial.Until(395).Controller.Law = new HostileLaw(0.3);

        trial.Until(460).AssertModelMatchesPatient(0.01);

        Assert.AreEqual(0.15, trial[401].Propofol.Rate, 0.02);
        Assert.AreEqual(0.15, trial[401].Remifentanil.Rate, 0.02);
        Assert.AreEqual(0, trial.PropofolMg(402, 460));
    }

    [TestMethod]
    public void A_pump_that_a_lower_rate_does_not_reach_is_stopped_short_of_the_ceiling()
    {
        var trial = new Trial(new Scenario { Choices = Trial.Ceilings(4, 20) });
        trial.Controller.Law = new HostileLaw(100);
        PumpEmulator pump = trial.Until(2).Rig.Propofol.Pump;

        // Every new rate is damaged on its way, while all else gets through.
        pump.Intercept = command => command is ['R', 'A', 'T', _, ..] && pump.FlowMlPerHour > 0 ? "?COM" : null;

        Assert.IsInRange(3, 4, trial.Through(300).Rows(0, 300).Max(row => row.Propofol.Effect));
    }

    [TestMethod]
    public void No_pump_starts_while_a_bolus_still_has_the_level_over_its_ceiling()
    {
        var bolus = new BolusEvent(300, 0, 200, Announced: true);
        Trial trial = new Trial(new Scenario { Choices = Trial.Ceilings(8, 6), Events = [bolus] });
        trial.Until(295).Controller.Law = new HostileLaw(100);

        trial.Through(900);

        Assert.IsGreaterThan(8, trial[380].Remifentanil.Effect);
        Assert.IsFalse(trial.Rows(301, 900).Any(row => row.Remifentanil is { Effect: > 6, Rate: > 0.001 }));
        Assert.IsGreaterThan(0.1, trial[900].Remifentanil.Rate);
    }

    [TestMethod]
    public void A_law_that_fails_in_a_bolus_does_not_leave_it_running()
    {
        var trial = new Trial(ControllerKind.Clinical);
        trial.Until(599).Controller.Law = new HostileLaw(3);
        trial.Until(604).Controller.Law = new HostileLaw(3, QpStatus.WorkLimit);

        Assert.IsLessThan(0.3, trial.Through(615).TopPropofolRate(606, 615));
    }

    [TestMethod]
    public void A_law_that_meets_a_ceiling_is_told_so_and_does_not_wind_up()
    {
        var trial = new Trial(new Scenario { Controller = ControllerKind.Pid, Choices = Trial.Ceilings(4, 20) });
        trial.Until(599).Controller.Law = new HostileLaw(5) { TakesOver = true };

        Assert.IsLessThan(3.6, trial.Through(1500)[1500].Propofol.Effect);
    }

    [TestMethod]
    [DataRow(1e300, 6.67)]
    [DataRow(-1.0, 0.0)]
    [DataRow(double.NaN, 0.0)]
    [DataRow(double.PositiveInfinity, 0.0)]
    public void A_rate_is_in_range_before_the_pump_s_driver_checks_it_again(double asked, double mgPerSecond)
    {
        DoseLimits drug = new Trial(ControllerKind.Pid).Bench.Firmware.Case.Supervisor.Dosing.Propofol;
        drug.BeginInduction();

        drug.Apply(asked);

        Assert.AreEqual(mgPerSecond, drug.Rate);
    }

    [TestMethod]
    public void The_ceiling_counts_drug_that_is_still_in_the_plasma()
    {
        DrugPlan drug = OneDrug.FiveClosedLitres();

        // Eleven seconds at a rate of 1 would raise the level by 2.2.
        double rate = CeilingLimit.Apply(new DrugModel(drug) { Plasma = 7 }, new(drug), 1, 8, 5);

        Assert.AreEqual((0.99 * 8 - 7) / 2.2, rate, 0.002);
    }

    [TestMethod]
    public void A_model_that_holds_a_NaN_allows_no_dose()
    {
        DrugPlan drug = new Trial(ControllerKind.Clinical).Controller.Propofol.Plan;

        Assert.AreEqual(0, CeilingLimit.Apply(new DrugModel(drug) { Plasma = double.NaN }, new(drug), 1, 8, 5));
    }
}
