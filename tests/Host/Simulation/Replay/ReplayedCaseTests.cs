using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ReplayedCaseTests
{
    private const int InductionAt = 700;

    [TestMethod]
    public void The_nominal_model_is_the_typical_patient_under_the_chosen_kinetics()
    {
        string recording = Clinicians(sensitivity: 1, PropofolModel.Schnider, RemifentanilModel.Minto);
        var run = ReplayRun.Of(recording, ReplayRun.Patient + " --propofol-model schnider --remifentanil-model minto");
        Assert.AreEqual(0, run.Metric("nominal_rmse"), 1e-4);
        Assert.AreEqual(0, run.Metric("remifentanil_ce_difference_percent"), 1e-4);
        Assert.IsGreaterThan(0.1, ReplayRun.Of(recording).Metric("remifentanil_ce_difference_percent"));
    }

    [TestMethod]
    [DataRow(1.4, "benchmark", 0.5)]
    [DataRow(0.7, "benchmark", 0.5)]
    [DataRow(1.4, "clinical", 0.6)]
    [DataRow(0.7, "clinical", 0.5)]
    [DataRow(1.4, "pid", 0.6)]
    public void The_estimator_learns_a_patient_whom_the_nominal_model_gets_wrong(
        double sensitivity, string controller, double shareOfNominalError)
    {
        // The clinical estimator expects the slower effect site of real patients, so these boluses surprise it more.
        // This recording's monitor does not lag.
        var run = ReplayRun.Of(
            Clinicians(sensitivity), ReplayRun.Patient, $"controller = '{controller}'\n[mpc]\nassumed_delay_s = 0");
        Assert.IsLessThan(shareOfNominalError * run.Metric("nominal_rmse"), run.Metric("estimator_rmse"));
        Assert.IsLessThan(run.Metric("persistence_rmse"), run.Metric("estimator_rmse"));
        Assert.AreEqual(sensitivity, run.Metric("sensitivity_median"), 0.2);
    }

    [TestMethod]
    public void A_prediction_knows_no_reading_of_its_last_minute()
    {
        const int jumpAt = 1200;
        double?[] plain = ReplayRun.Of(Clinicians(1)).Column("bis_predicted");
        double?[] jumped = ReplayRun.Of(Clinicians(1, added: t => t >= jumpAt ? 20 : 0)).Column("bis_predicted");
        CollectionAssert.AreEqual(plain[..(jumpAt + 60)], jumped[..(jumpAt + 60)]);
        Assert.IsGreaterThan(plain[jumpAt + 60]!.Value, jumped[jumpAt + 60]!.Value);
    }

    [TestMethod]
    public void A_prediction_is_what_the_estimator_itself_expects_after_a_minute_without_readings()
    {
        Plan plan = PlanSynthesis.Make(Tunings.For(ControllerKind.Clinical, MadeUpCase.Patient));
        RecordedSecond[] seconds =
        [
            .. Enumerable.Range(0, 181).Select(t => new RecordedSecond(
                95 - 0.5 * t, null, 1, null, new(t % 90 < 50 ? 1.5 : 0, 0, null), new(t < 130 ? 0.2 : 2, 0, null))),
        ];
        var controller = new Controller(plan);
        foreach ((int t, RecordedSecond second) in seconds[..180].Index())
        {
            if (t <= 120)
            {
                controller.Observe(second.Bis!.Value, 1);
            }

            if (t <= 120 && t % plan.PeriodSeconds == 0)
            {
                controller.Step();
            }

            controller.Advance(second.Propofol.Pumped, second.Remifentanil.Pumped);
        }

        ResponseEstimator estimator = ((LearningMpc)controller.Law).Estimator;
        Assert.AreEqual(
            estimator.ExpectedBis(estimator.Sites, 60),
            ReplayedCase.Of(new Recording(seconds, 0, []), plan).Predicted[180]!.Value.Bis,
            0.01);
    }

    [TestMethod]
    public void On_a_steady_ramp_persistence_is_wrong_by_a_minute_of_the_ramp()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 31).Select(i => $"{10 * i},{90 - i}");
        var run = ReplayRun.Of("time_s,BIS\n" + string.Join('\n', rows), "");
        Assert.AreEqual(6, run.Metric("persistence_rmse"), 1e-9);
        Assert.AreEqual(25, run.Metric("predicted_readings"));
    }

    [TestMethod]
    public void The_metrics_count_from_the_first_dose()
    {
        var run = ReplayRun.Of(Clinicians(1));
        Assert.AreEqual((5.0 * 30 + 0.15 * 570) / 80, run.Metric("propofol_mg_kg"), 1e-6);
        Assert.IsLessThan(300, run.Metric("time_to_target_s"));
    }

    [TestMethod]
    public void Advice_stops_at_the_ceiling_and_without_a_reading_and_is_marked_open_loop()
    {
        // A patient who stays awake whatever is given, and a drop-out at 100 s.
        IEnumerable<string> rows =
            Enumerable.Range(0, 61).Select(i => $"{10 * i},{(i == 10 ? 0 : 90)},{(i < 20 ? 0.01 : 3)}");
        string recording = "time_s,BIS,propofol_mg_s\n" + string.Join('\n', rows);
        var run = ReplayRun.Of(recording);
        double?[] advice = run.Column("advice_propofol_mg_s"), ce = run.Column("propofol_ce");
        Assert.IsGreaterThan(0.5, advice[90]!.Value);
        Assert.IsNull(advice[105]);
        Assert.IsGreaterThan(8, ce[500]!.Value);
        Assert.IsTrue(advice[500..].All(rate => rate == 0));
        Assert.Contains("open-loop advice", run.Cli.Output);
        Assert.Contains("Open-loop advice, not given", run.Report);

        // The PID has no ceiling by default, so it is the ceiling that stopped the advice above.
        var unlimited = ReplayRun.Of(recording, ReplayRun.Patient + " --controller pid");
        Assert.IsGreaterThan(0, unlimited.Column("advice_propofol_mg_s")[500]!.Value);
    }

    /// <summary>A wait, then half an hour of preset infusions into the simulated patient, every 10 s.</summary>
    private static string Clinicians(
        double sensitivity,
        PropofolModel propofol = default,
        RemifentanilModel remifentanil = default,
        Func<int, double>? added = null)
    {
        var patient = new SimulatedPatient(
            new PatientSpec("p", MadeUpCase.Patient) { PropofolModel = propofol, RemifentanilModel = remifentanil }
                .ToSubject(null, noiseSeed: 0));
        List<string> rows = ["time_s,BIS,propofol_mg_s,remifentanil_ug_s,pump_remifentanil_Ce_ng_per_mL"];
        for (int t = 0; t <= InductionAt + 1800; t += 10)
        {
            int since = t - InductionAt;
            double mg = since switch { < 0 => 0, < 30 => 5, < 900 => 0.15, < 920 => 3, < 1300 => 0.2, _ => 0 };
            double ug = since < 0 ? 0 : 0.3;
            double bis = (added?.Invoke(t) ?? 0) + ResponseSurface.Bouillon.Bis(
                sensitivity * patient.PropofolEffect, sensitivity * patient.RemifentanilEffect);
            rows.Add(Invariant($"{t},{Math.Min(100, bis)},{mg},{ug},{patient.RemifentanilEffect}"));
            patient.Advance(10, mg, ug);
        }

        return string.Join('\n', rows);
    }
}
