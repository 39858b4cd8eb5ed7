using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.ClosedLoop;

[TestClass]
internal sealed class PaperRunTests
{
    private static readonly Scenario Paper = BuiltInScenarios.Get("paper");

    [TestMethod]
    public void The_run_through_the_wires_follows_an_independent_implementation()
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(Paper);
        List<ReferenceData.Row> reference = ReferenceData.Read("paper-run.csv");

        Assert.HasCount(601, rows);
        Assert.HasCount(121, reference);
        Assert.IsLessThan(
            0.3, reference.Max(row => Math.Abs(rows[(int)row.Number("time_s")].Bis() - row.Number("bis"))));
        Assert.IsTrue(rows.All(row => row is { Mode: "automatic", Alarms: "" }));
    }

    [TestMethod]
    public void Another_patient_gets_another_plan_and_reaches_the_target()
    {
        IReadOnlyList<TraceRow> rows =
            Cases.Run(
                Paper with { Patient = Paper.Patient with { Demographics = new Demographics(Sex.Male, 40, 175, 80) } });

        Assert.AreEqual(50, rows[^1].Bis(), 0.5);
        Assert.AreNotEqual(
            ReferenceData.Read("paper-run.csv")[0].Number("va_propofol"), rows[0].Propofol.SteadyInput!.Value, 1e-4);
    }
}
