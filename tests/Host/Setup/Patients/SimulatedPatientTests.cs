using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.OdeSolvers;
using NanoTiva.Host.Setup;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class SimulatedPatientTests
{
    private static readonly Subject Typical = new Scenario().SubjectFor();

    // The reference runs' infusions. Some change between the rows that are kept.
    private static readonly (int From, double Rate)[] MgPerSecond =
        [(0, 2), (60, 0.25), (600, 0.15), (900, 1), (930, 0.2), (1500, 0)];

    private static readonly (int From, double Rate)[] UgPerSecond =
        [(0, 1), (90, 0.3), (720, 0.5), (1200, 0.2), (1620, 0)];

    [TestMethod]
    [DataRow(new[] { 5.0 })]
    [DataRow(new[] { 1.0, 1, 1, 1, 1 })]
    [DataRow(new[] { 0.001, 1, 0, 0.249, 3.75 })]
    public void Open_loop_runs_match_the_reference_however_the_time_is_cut(double[] steps)
    {
        var runs = ReferenceData.Read("open-loop.csv").GroupBy(row => (row["patient"], row["propofol_model"])).ToList();
        Assert.HasCount(8, runs);
        foreach (var run in runs)
        {
            bool eleveld = run.First()["propofol_model"] == "Eleveld";
            var patient = new SimulatedPatient(new PatientSpec("", run.First().Patient)
            {
                PropofolModel = eleveld ? PropofolModel.Eleveld : PropofolModel.Schnider,
                RemifentanilModel = eleveld ? RemifentanilModel.EleveldPas : RemifentanilModel.Minto,
            }.ToSubject(null, 0));
            double time = 0;
            foreach (var row in run)
            {
                for (; time < row.Number("time_s"); time += 5)
                {
                    Array.ForEach(steps, step => patient.Advance(
                        step, MgPerSecond.Last(r => r.From <= time).Rate, UgPerSecond.Last(r => r.From <= time).Rate));
                }

                AssertClose(row.Number("propofol_Cp_ug_per_mL"), patient.PropofolPlasma);
                AssertClose(row.Number("propofol_Ce_ug_per_mL"), patient.PropofolEffect);
                AssertClose(row.Number("remifentanil_Cp_ng_per_mL"), patient.RemifentanilPlasma);
                AssertClose(row.Number("remifentanil_Ce_ng_per_mL"), patient.RemifentanilEffect);
                AssertClose(row.Number("BIS"), patient.Bis);
            }
        }
    }

    [TestMethod]
    public void A_ke0_at_or_beside_an_eigenvalue_is_integrated_exactly()
    {
        var rates = Typical.Propofol.StateMatrix().SubMatrix(0, 3, 0, 3).Evd().EigenValues.Select(e => -60 * e.Real);
        foreach (double ke0 in rates.SelectMany(rate => new[] { rate, rate * (1 + 1e-13), rate * (1 - 1e-8) }))
        {
            AssertMatchesRungeKutta(Typical.Propofol with { Ke0 = ke0 });
        }
    }

    [TestMethod]
    public void Two_tissues_with_the_same_time_constant_are_integrated_exactly() =>
        AssertMatchesRungeKutta(new Kinetics(V1: 5, V2: 20, V3: 40, Cl1: 2, Cl2: 1, Cl3: 2, Ke0: 0.05));

    [TestMethod]
    public void Varied_patients_are_integrated_exactly()
    {
        for (int index = 0; index < 30; index++)
        {
            AssertMatchesRungeKutta(Population.Draw(new Scenario { Varied = true }, seed: 1, index).Propofol);
        }
    }

    [TestMethod]
    public void A_long_infusion_settles_at_rate_over_clearance()
    {
        var patient = new SimulatedPatient(Typical);
        patient.Advance(1e8, 0.2, 0.4);
        Assert.AreEqual(0.2 * 60 / 2.19683, patient.PropofolEffect, 1e-4);
        Assert.AreEqual(0.4 * 60 / 2.66448, patient.RemifentanilEffect, 1e-4);
    }

    [TestMethod]
    public void A_bolus_fills_the_central_volume_at_once()
    {
        var patient = new SimulatedPatient(Typical);
        patient.Bolus(100, 50);
        Assert.AreEqual(100 / 6.81080, patient.PropofolPlasma, 1e-4);
        Assert.AreEqual(50 / 5.20751, patient.RemifentanilPlasma, 1e-4);
        Assert.AreEqual(97.4, patient.Bis);
    }

    [TestMethod]
    public void Bis_stops_at_zero_when_Emax_exceeds_E0()
    {
        var patient = new SimulatedPatient(Typical with { Response = Typical.Response with { Emax = 150 } });
        patient.Advance(3600, 5, 5);
        Assert.AreEqual(0, patient.Bis);
    }

    [TestMethod]
    public void Stepping_allocates_nothing()
    {
        var patient = new SimulatedPatient(Typical);
        patient.Advance(0.5, 1, 1);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < 1000; i++)
        {
            patient.Advance(1, 0.1, 0.2);
            patient.Advance(i / 1000.0, 0.1, 0.2);
        }

        Assert.AreEqual(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static void AssertMatchesRungeKutta(Kinetics kinetics)
    {
        (Matrix<double> a, Vector<double> b) = (kinetics.StateMatrix(), kinetics.InputVector());
        Vector<double> expected = RungeKutta.FourthOrder(50 * b, 0, 120, 1201, (_, x) => a * x + 0.3 * b)[^1];
        var patient = new SimulatedPatient(Typical with { Propofol = kinetics });
        patient.Bolus(50, 0);
        patient.Advance(120, 0.3, 0);
        AssertClose(expected[0], patient.PropofolPlasma);
        AssertClose(expected[3], patient.PropofolEffect);
    }

    private static void AssertClose(double expected, double actual) =>
        Assert.AreEqual(expected, actual, 1e-6 * expected);
}
