using NanoTiva.Control;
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
        Assert.IsInRange(1, 6.67, controller.PropofolMgPerSecond);
    }

    // The integral of the absolute error and the lowest BIS are those that the release of format 1 gave.
    [TestMethod]
    [DataRow(2.5, 7754, 40.2)]
    [DataRow(4.47, 8812, 40.2)]
    [DataRow(7, 9414, 40.2)]
    public void A_plan_of_format_1_controls_as_well_as_it_did(double c50, double error, double lowest)
    {
        var controller = new Controller(Plan.FromBytes(Stored("format-1.plan")));
        List<double> bis = [];
        for (int t = 0; t < 2400; t++)
        {
            double power = Math.Pow(controller.PropofolCe / c50 + controller.RemifentanilCe / 19.3, 1.8);
            bis.Add(97 - 90 * power / (1 + power) + (t is >= 1200 and < 1800 ? 10 : 0));
            controller.Observe(bis[Math.Max(0, t - 20)], 1);
            if (t % 5 == 0)
            {
                controller.Step();
            }

            controller.Advance(controller.PropofolMgPerSecond, controller.RemifentanilUgPerSecond);
        }

        Assert.AreEqual(error, bis.Sum(value => Math.Abs(value - 50)), 0.02 * error);
        Assert.AreEqual(lowest, bis.Min(), 0.2);
    }

    [TestMethod]
    public void A_log_of_format_1_opens_whole()
    {
        var log = LoggedCase.Play(Stored("format-1.log"));
        Assert.AreEqual((151, 0, 0, null), (log.Moments, log.Disagreements, log.TornBytes, log.GapAtByte));
    }

    private static byte[] Stored(string file) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Data", file));
}
