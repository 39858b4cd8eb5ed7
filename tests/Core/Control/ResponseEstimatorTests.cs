using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class ResponseEstimatorTests
{
    private readonly Plan plan = PlanSynthesis.Make(Tunings.For(ControllerKind.Clinical, Demographics.Paper));
    private readonly Controller controller;
    private readonly ResponseEstimator estimator;

    public ResponseEstimatorTests()
    {
        controller = new(plan);
        estimator = ((LearningMpc)controller.Law).Estimator;
    }

    [TestMethod]
    public void Each_effect_site_follows_the_exact_solution_for_its_ke0()
    {
        Kinetics nominal = KineticModels.Propofol(default, Demographics.Paper);
        DrugCourse[] exact =
            [.. estimator.Sites.Ke0PerSecond.Select(ke0 => new DrugCourse(nominal with { Ke0 = 60 * ke0 }))];
        for (int t = 0; t < 600; t++)
        {
            controller.Advance(t % 200 < 30 ? 3 : 0, 0);
            Array.ForEach(exact, course => course.Advance(1, t % 200 < 30 ? 3 : 0));
            Assert.IsLessThan(1e-3, exact.Zip(estimator.Sites.Levels, (a, b) => Math.Abs(a.Effect - b)).Max());
        }
    }

    [TestMethod]
    [DataRow(2.0)]
    [DataRow(3.5)]
    [DataRow(5.5)]
    public void In_ten_minutes_it_learns_the_potency_that_a_patient_needs(double c50)
    {
        Subject typical = new Scenario().SubjectFor();
        Subject patient = typical with { Response = new(c50, c50 * 19.3 / 4.47, 2, 0, 95, 78), DelaySeconds = 25 };
        controller.RunWithoutNoise(patient, plan.PeriodSeconds, 600);

        Assert.AreEqual(1, estimator.PotencyFor(50, 1, 1) / (patient.Response.Potency(50) * c50 / 4.47), 0.1);
        Assert.AreEqual(1, estimator.Weights.Sum(), 1e-12);
    }

    [TestMethod]
    [DataRow(ControllerKind.Clinical)]
    [DataRow(ControllerKind.Benchmark)]
    public void A_patient_who_stays_far_too_deep_is_in_the_end_given_no_propofol(ControllerKind kind)
    {
        // A reading that does not move with the dose fits the most resistant candidates best.
        var loop = new DirectLoop(Tunings.For(kind, Demographics.Paper));
        double givenByThen = 0;
        for (int t = 0; t < 3000; t++)
        {
            loop.Second(t < 240 ? 95 : 12);
            givenByThen = t == 900 ? loop.Controller.Propofol.Given : givenByThen;
        }

        Assert.IsLessThan(5, loop.Controller.Propofol.Given - givenByThen);
    }

    [TestMethod]
    [DataRow(23, false)]
    [DataRow(26, true)]
    public void A_reading_at_the_foot_of_the_curves_favours_no_candidate(double bis, bool learns)
    {
        controller.RunWithoutNoise(new Scenario().SubjectFor(), plan.PeriodSeconds, 601);
        double[] weights = [.. estimator.Weights];

        controller.AnnounceBolus(300, 0);
        for (int t = 0; t < 300; t++)
        {
            controller.Observe(bis, 1);
            controller.Advance(0, 0);
        }

        Assert.AreEqual(learns, weights.Zip(estimator.Weights, (a, b) => Math.Abs(a - b)).Sum() > 0.01);
    }

    [TestMethod]
    public void A_patient_who_needs_no_drug_has_a_finite_sensitivity()
    {
        for (int t = 0; t < 7200; t++)
        {
            controller.Observe(12, 1);
            controller.Advance(0, 0);
        }

        Assert.AreEqual(0, estimator.PotencyFor(50, 0, 0));
        Assert.IsInRange(50, 100, estimator.Sensitivity);
    }

    [TestMethod]
    public void Out_of_charge_it_learns_nothing_and_afterwards_trusts_the_past_less()
    {
        controller.RunWithoutNoise(new Scenario().SubjectFor(), plan.PeriodSeconds, 1201);
        (double[] weights, double sensitivity) = ([.. estimator.Weights], estimator.Sensitivity);
        double gain = estimator.Filter.OffsetGain + estimator.Filter.TransientGain;

        controller.InCharge = false;
        for (int t = 0; t < 2400; t++)
        {
            controller.Observe(20, 1);
            controller.Advance(0, 0);
        }

        CollectionAssert.AreEqual(weights, estimator.Weights);
        Assert.AreEqual(sensitivity, estimator.Sensitivity);

        controller.InCharge = true;
        controller.Observe(90, 5);
        Assert.IsGreaterThan(1.5 * gain, estimator.Filter.OffsetGain + estimator.Filter.TransientGain);
        Assert.IsGreaterThan(5 * weights.Min(), estimator.Weights.Min());
    }
}
