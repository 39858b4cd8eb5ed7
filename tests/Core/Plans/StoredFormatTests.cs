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

    [TestMethod]
    public void A_log_of_format_1_opens_whole()
    {
        var log = LoggedCase.Play(Stored("format-1.log"));
        Assert.AreEqual((151, 0, 0, null), (log.Moments, log.Disagreements, log.TornBytes, log.GapAtByte));
    }

    private static byte[] Stored(string file) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Data", file));
}
