using NanoTiva.Control;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.ClosedLoop;

namespace NanoTiva.Tests.Core;

/// <summary>The laws that the MPC is compared with.</summary>
[TestClass]
internal sealed class BaselineTests
{
    private const string Patient = "[patient]\nsex = 'male'\nage = 75\nheight_cm = 175\nweight_kg = 84\n";

    [TestMethod]
    public void The_tuned_PID_follows_its_equations()
    {
        Controller controller = ControllerOf("controller = 'tuned-pid'\n" + Patient);
        double filtered = 96, integral = 0;
        for (int t = 0; t < 1200; t++)
        {
            double bis = 50 + 46 * Math.Exp(-t / 90.0) * Math.Cos(t / 70.0) + 9 * Math.Sin(t / 50.0);
            (double gain, double ti, double td) = t < 140 ? (0.0274, 1730, 26) : (0.0092, 2200, 23);
            double slope = (bis - filtered) / 7;
            filtered += slope;
            double e = filtered - 50, k = gain * 1.2 * Math.Exp(-0.2), u = k * (e + td * slope) + integral;
            integral = u <= 0 && e <= 0 ? integral : Math.Max(0, integral + k * e / ti);

            controller.Observe(bis, 1);
            controller.Step();
            Assert.AreEqual(Math.Max(0, u), controller.PropofolMgPerSecond, 1e-9);
            Assert.AreEqual(Math.Max(0, 2 * u), controller.RemifentanilUgPerSecond, 1e-9);
            controller.Advance(0, 0);
        }
    }

    // At a first reading of 100 neither has a slope, and with so long an integral time the rate is gain × 50.
    [TestMethod]
    [DataRow("pid", 1.0)]
    [DataRow("tuned-pid", 0.98248)]
    public void The_pid_table_sets_the_gains_of_either_PID(string name, double mgPerSecond)
    {
        Controller controller = ControllerOf(
            $"controller = '{name}'\n{Patient}[pid]\ninduction_gain = 0.02\ninduction_ti_s = 1e6\n"
            + "maintenance_td_s = 0\ninduction_s = 10");
        controller.Observe(100, 1);
        controller.Step();
        Assert.AreEqual(mgPerSecond, controller.PropofolMgPerSecond, 1e-4);
    }

    [TestMethod]
    public void A_gain_out_of_range_is_refused_with_its_line()
    {
        var refusal = Assert.ThrowsExactly<BadInputException>(() => ControllerOf("[pid]\nmaintenance_gain = 9"));
        Assert.Contains("line 2", refusal.Message);
        Assert.Contains("gain in maintenance", refusal.Message);
    }

    // Ce50 is 3.08·exp(−0.00635·40) = 2.389 µg/mL, times (43/50)^(1/1.89) or (53/40)^(1/1.47).
    [TestMethod]
    [DataRow(50, 2.206)]
    [DataRow(40, 2.893)]
    public void TCI_reaches_Elevelds_level_without_overshoot_whatever_the_BIS(int target, double propofolCe)
    {
        IReadOnlyList<TraceRow> rows =
            Cases.Run($"minutes = 30\ncontroller = 'tci'\ntarget = {target}\n{Patient}c50p = 8");
        Assert.IsLessThan(1.02 * propofolCe, rows.Max(row => row.Propofol.Effect));
        Assert.IsLessThan(1.02 * 4, rows.Max(row => row.Remifentanil.Effect));
        Assert.IsGreaterThan(0.93 * propofolCe, rows[240].Propofol.Effect);
        Assert.AreEqual(propofolCe, rows[^1].Propofol.Effect, 0.02);
        Assert.AreEqual(4, rows[^1].Remifentanil.Effect, 0.04);
    }

    [TestMethod]
    public void Settings_that_a_controller_ignores_are_named()
    {
        ControllerChoices choices =
            ScenarioFile.Parse("[mpc]\nhorizon = 12\nperiod_s = 4\n[pid]\ninduction_s = 90", "case.toml").Choices;
        Assert.AreEqual("mpc.horizon", string.Join(' ', choices.IgnoredBy(ControllerKind.Pid)));
        Assert.AreEqual("[pid]", string.Join(' ', choices.IgnoredBy(ControllerKind.Clinical)));
    }

    private static Controller ControllerOf(string toml)
    {
        Scenario scenario = ScenarioFile.Parse(toml, "case.toml");
        Plan plan = PlanSynthesis.Make(scenario.SettingsFor(scenario.Controller, scenario.Patient.Demographics));
        return new Controller(Plan.FromBytes(PlanWriter.ToBytes(plan)));
    }
}
