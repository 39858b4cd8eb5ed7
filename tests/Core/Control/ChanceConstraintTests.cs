using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class ChanceConstraintTests
{
    [TestMethod]
    [DataRow(0.01)]
    [DataRow(0.05)]
    [DataRow(0.3)]
    public void The_bound_is_the_highest_rate_that_endangers_no_more_than_the_risk(double risk)
    {
        const double RemifentanilPotency = 0.2, Step = 4.0 / 32;
        Plan plan = PlanSynthesis.Make(Tunings.For(ControllerKind.Clinical, Demographics.Paper) with { Risk = risk });
        var controller = new Controller(plan);
        ResponseEstimator estimator = ((LearningMpc)controller.Law).Estimator;
        var constraint = new ChanceConstraint(plan, estimator, controller.Propofol);
        List<double> given = [];
        int bounded = 0;
        for (int period = 0; period < 30; period++)
        {
            double most = constraint.MostRate(50, RemifentanilPotency);
            double Endangered(double rate) =>
                WeightTooDeep(plan, estimator, [.. given, .. Enumerable.Repeat(rate, 5)], RemifentanilPotency);

            // The constraint looks at six times, and the check at every second, so each has a little to spare.
            Assert.IsLessThanOrEqualTo(risk, most == 0 ? 0 : Endangered(most - 2 * Step));
            Assert.IsGreaterThan(risk, most == 4 ? 1 : Endangered(most + 1.01 * Step));
            bounded += most is > 0 and < 4 ? 1 : 0;
            for (int second = 0; second < 5; second++)
            {
                controller.Observe(95 - 0.1 * given.Count, 1);
                controller.Advance(most, 0);
                given.Add(most);
            }
        }

        Assert.IsGreaterThan(2, bounded);
    }

    [TestMethod]
    public void A_smaller_risk_gives_a_smaller_first_dose_and_a_risk_of_one_bounds_nothing()
    {
        static (double Mg, double LeastBound) FirstMinute(double risk)
        {
            var loop = new DirectLoop(Tunings.For(ControllerKind.Clinical, Demographics.Paper) with { Risk = risk });
            double least = double.MaxValue;
            for (int second = 0; second < 60; second++)
            {
                loop.Second(95);
                least = Math.Min(least, loop.Mpc.Qp.Inputs[TrackingQp.MostFirstPropofol]);
            }

            return (loop.Controller.Propofol.Given, least);
        }

        Assert.IsLessThan(0.95 * FirstMinute(0.1).Mg, FirstMinute(0.01).Mg);
        Assert.IsLessThan(0.95 * FirstMinute(1).Mg, FirstMinute(0.1).Mg);
        Assert.AreEqual(4, FirstMinute(1).LeastBound);
    }

    // Follows each candidate through the doses so far and three minutes from the start of the last period.
    private static double WeightTooDeep(Plan plan, ResponseEstimator estimator, double[] mgEachSecond, double opioid)
    {
        Kinetics nominal = KineticModels.Propofol(default, Demographics.Paper);
        Candidates grid = estimator.Candidates;
        double[] peaks =
        [
            .. estimator.Sites.Ke0PerSecond.Select(ke0 =>
            {
                var course = new DrugCourse(nominal with { Ke0 = 60 * ke0 });
                Array.ForEach(mgEachSecond, mg => course.Advance(1, mg));
                return Enumerable.Range(0, 175).Max(t =>
                {
                    course.Advance(1, 0);
                    return t < 24 ? 0 : course.Effect;
                });
            }),
        ];
        return Enumerable.Range(0, Candidates.Count).Where(i =>
        {
            (int curve, int c50) = Math.DivRem(i, Candidates.Sensitivities);
            double potency = peaks[curve / Candidates.Slopes] / plan.Propofol.C50 + opioid;
            double power = Math.Pow(potency / grid.HalfPotency[c50], grid.Gamma[curve % Candidates.Slopes]);
            return grid.FloorBis + grid.Range / (1 + power) + estimator.Offsets[i] + estimator.Transients[i] < 35;
        }).Sum(i => estimator.Weights[i]);
    }
}
