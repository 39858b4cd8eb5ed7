using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

/// <summary>
/// What users have stored must keep opening. These files are never written again; a new format adds its own.
/// </summary>
[TestClass]
internal sealed class StoredFormatTests
{
    [TestMethod]
    public void A_plan_of_format_1_opens_and_doses()
    {
        var plan = Plan.FromBytes(Stored("format-1.plan"));
        Assert.AreEqual(
            (ControllerKind.Clinical, Sex.Male, 40.0, 175.0, 80.0, 8.0, 10.0),
            (plan.Controller, plan.Sex, plan.AgeYears, plan.HeightCm, plan.WeightKg,
                plan.Propofol.CeilingCe, plan.Remifentanil.CeilingCe));

        var controller = new Controller(plan);
        Assert.AreEqual(QpStatus.Optimal, controller.Step());
        Assert.IsInRange(1, 4, controller.PropofolMgPerSecond);
    }

    [TestMethod]
    [DataRow("format-1.plan")]
    [DataRow("format-2.plan")]
    public void An_earlier_clinical_plan_controls_patients_of_any_sensitivity(string file)
    {
        foreach (double c50 in (double[])[2.5, 4.47, 7])
        {
            double[] bis = Control(Plan.FromBytes(Stored(file)), c50);
            Assert.IsGreaterThan(38, bis.Min());
            Assert.IsLessThan(10, bis[360..1200].Max(value => Math.Abs(value - 50)));
            Assert.AreEqual(50, bis[^1], 2);
        }
    }

    [TestMethod]
    public void A_clinical_plan_of_format_2_doses_as_a_new_one_with_its_weights_at_the_labelled_speeds()
    {
        var stored = Plan.FromBytes(Stored("format-2.plan"));
        PlanSettings usual = Tunings.For(ControllerKind.Clinical, Demographics.Of(stored));
        Plan made = PlanSynthesis.Make(usual with
        {
            Propofol = usual.Propofol with { PlasmaWeight = 0.61, EffectWeight = 1.2 },
            Remifentanil = usual.Remifentanil with { PlasmaWeight = 0.19, EffectWeight = 1.5 },
            Ratio = 2.5,
        });

        Assert.AreEqual((2, 1), (stored.Propofol.Tracking.MaxInput, stored.Remifentanil.Tracking.MaxInput));
        Assert.IsLessThan(0.2, Control(stored, 4).Zip(Control(made, 4), (a, b) => Math.Abs(a - b)).Max());
    }

    [TestMethod]
    [DataRow("paper")]
    [DataRow("pid")]
    [DataRow("tuned-pid")]
    [DataRow("tci")]
    public void A_plan_of_format_2_whose_law_is_unchanged_becomes_the_plan_that_is_made_today(string controller)
    {
        var stored = Plan.FromBytes(Stored($"rules/{controller}.plan"));
        Plan made = PlanSynthesis.Make(Tunings.For(stored.Controller, Demographics.Of(stored)));

        Assert.AreEqual(2, Stored($"rules/{controller}.plan")[4]);
        Assert.AreEqual(PlanWriter.ToBytes(made).Length, PlanWriter.ToBytes(stored).Length);
        Assert.AreEqual(made.Propofol.Tracking.LowerFacets, stored.Propofol.Tracking.LowerFacets);
        Assert.IsLessThan(1e-6, Control(stored, 4).Zip(Control(made, 4), (a, b) => Math.Abs(a - b)).Max());
    }

    [TestMethod]
    public void A_benchmark_plan_of_format_2_controls() =>
        Assert.AreEqual(50, Control(Plan.FromBytes(Stored("rules/benchmark.plan")), 4, delaySeconds: 0)[^1], 1);

    [TestMethod]
    public void A_log_of_format_1_opens_whole()
    {
        var log = LoggedCase.Play(Stored("format-1.log"));
        Assert.AreEqual((151, 0, 0, null), (log.Decisions, log.Disagreements, log.TornBytes, log.GapAtByte));
    }

    // The BIS of a patient with this Ce50, who has a stimulus from 20 to 30 minutes.
    private static double[] Control(Plan plan, double c50, int delaySeconds = 20)
    {
        var controller = new Controller(plan);
        double[] bis = new double[3000];
        for (int t = 0; t < bis.Length; t++)
        {
            double power = Math.Pow(controller.PropofolCe / c50 + controller.RemifentanilCe / 19.3, 1.8);
            bis[t] = 97 - 90 * power / (1 + power) + (t is >= 1200 and < 1800 ? 10 : 0);
            controller.Observe(bis[Math.Max(0, t - delaySeconds)], 1);
            if (t % 5 == 0)
            {
                Assert.AreEqual(QpStatus.Optimal, controller.Step());
            }

            controller.Advance(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
        }

        return bis;
    }

    private static byte[] Stored(string file) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Data", file));
}
