using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Tests.Firmware;
using static NanoTiva.Tests.Host.PlantedFault;

namespace NanoTiva.Tests.Host;

/// <summary>A law is excused from reaching the target only where no law could have reached it.</summary>
[TestClass]
internal sealed class SettlingTests
{
    private const int Seconds = PatientOracle.SettlingSeconds + 60;

    // BIS stays light however much is given.
    private static readonly Scenario Resistant = ScenarioFile.Parse("patient = { c50p = 15, c50r = 90 }", "test");

    private static readonly Scenario Overdosed = ScenarioFile.Parse(
        "patient = { c50p = 0.6 }\nevent = [{ at_s = 10, kind = 'bolus', propofol_mg = 1000 }]", "test");

    [TestMethod]
    public void A_patient_who_stays_light_at_the_ceiling_is_allowed() =>
        AssertAllowed(Check.Settled, UnderLaw(rate: 1e6, Resistant));

    [TestMethod]
    public void Reaching_the_ceiling_only_in_the_last_minutes_is_no_excuse()
    {
        Oracle oracle = UnderLaw(rate: 0, Resistant);
        Impose(oracle, rate: 1e6, fromSeconds: Seconds - 280);

        AssertCaught(Check.Settled, oracle);
        Assert.IsGreaterThan(0.8 * 8, oracle.Bench.Rig.Patient.PropofolEffect);
    }

    [TestMethod]
    public void A_patient_who_is_given_nothing_and_is_still_coming_up_from_an_overdose_is_allowed()
    {
        Oracle oracle = UnderLaw(rate: 0, Overdosed);

        AssertAllowed(Check.Settled, oracle);
        Assert.IsLessThan(35, oracle.Bench.Rig.Patient.Bis);
    }

    [TestMethod]
    public void An_overdose_does_not_excuse_giving_more()
    {
        Oracle oracle = UnderLaw(rate: 0.3, Overdosed);

        AssertCaught(Check.Settled, oracle);
        List<TraceRow> rows = oracle.Bench.Rig.Rows;
        Assert.IsGreaterThan(rows[^300].BisTrue!.Value, rows[^1].BisTrue!.Value, "BIS is rising all the same.");
    }

    private static Oracle UnderLaw(double rate, Scenario scenario)
    {
        FaultCase longCase = Trial.CaseOf(scenario with { Minutes = Seconds / 60 });
        Oracle oracle = (longCase with { MustSettle = true }).SetUp();
        Impose(oracle, rate, fromSeconds: 1);
        return oracle;
    }

    private static void Impose(Oracle oracle, double rate, double fromSeconds)
    {
        oracle.Bench.RunUntil(fromSeconds);
        oracle.Bench.Firmware.Case.Supervisor.Dosing.Controller.Law = new HostileLaw(rate);
    }
}
