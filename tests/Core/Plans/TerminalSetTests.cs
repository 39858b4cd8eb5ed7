using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class TerminalSetTests
{
    // With no weight on the plasma the closed loop oscillates, and with a large R it is slow.
    private static readonly Gen<(DrugPlan Drug, int Period)> AnyDrug = Gen.Select(
        AnyAdult.Patient,
        Seeded.Among(ControllerKind.Clinical, ControllerKind.Benchmark),
        Gen.Bool,
        Gen.Int[2, Plan.MaxPeriodSeconds],
        Seeded.Among(0, 1.0),
        Seeded.Among(1, 30.0),
        (patient, controller, propofol, period, plasmaWeight, rateWeight) =>
        {
            PlanSettings settings = Tunings.For(controller, patient);
            Plan plan = PlanSynthesis.Make(settings.WithRateWeights(rateWeight) with
            {
                PeriodSeconds = period,
                Propofol = settings.Propofol with { PlasmaWeight = plasmaWeight },
            });
            plan = Plan.FromBytes(PlanWriter.ToBytes(plan));
            return (propofol ? plan.Propofol : plan.Remifentanil, period);
        });

    [TestMethod]
    public void The_stored_set_is_invariant_admissible_and_maximal() =>
        Gen.Select(AnyDrug, Seeded.Between(-1, 1).Array[3].Array[20]).Check(40, sample =>
        {
            ((DrugPlan drug, int period), double[][] rays) = sample;
            var set = new TerminalFacets(drug, period);
            TrackingPlan inputs = drug.Tracking;
            HalfSpace[] sides = Sides(set);
            foreach (double[] ray in rays)
            {
                // Go out from an equilibrium to the set's boundary. Cubing favours the tight, low steady inputs.
                double steady =
                    double.Lerp(inputs.MinSteadyInput, inputs.MaxSteadyInput, Math.Pow(Math.Abs(ray[2]), 3));
                double level = drug.SteadyGain * steady;
                Point3 centre = new(level, level, steady), direction = new(ray[0], ray[1], 0);
                double reach = sides.Where(side => side.Normal.Dot(direction) > 0)
                    .Min(side => -side.Excess(centre) / side.Normal.Dot(direction));
                Vector<double> state = level + reach * Vector<double>.Build.Dense(ray[..2]);
                double margin = double.MaxValue;
                for (int step = 0; step < 400; step++)
                {
                    Assert.IsLessThan(1e-8, sides.Max(side => side.Excess(new(state[0], state[1], steady))));
                    double input = set.K * (state - level) + steady;
                    margin = Math.Min(margin, Math.Min(input - inputs.MinInput, inputs.MaxInput - input));
                    state = set.A * state + set.B * input;
                }

                // Never outside the input set, and at some step on its edge: any further out would leave it.
                Assert.AreEqual(0, margin, 1e-8);
            }
        });

    [TestMethod]
    public void No_stored_facet_is_redundant_and_one_more_would_be() => AnyDrug.Check(30, sample =>
    {
        HalfSpace[] sides = Sides(new(sample.Drug, sample.Period));
        Assert.IsTrue(sides.Index().All(each => Polytope.Cuts(each.Item, sides.Where((_, i) => i != each.Index))));

        sample.Drug.Tracking.LowerFacets++;
        sample.Drug.Tracking.UpperFacets++;
        HalfSpace[] further = [.. Sides(new(sample.Drug, sample.Period)).Except(sides)];
        Assert.AreEqual((2, 0), (further.Length, further.Count(side => Polytope.Cuts(side, sides))));
    });

    [TestMethod]
    public void A_side_is_redundant_only_if_it_cuts_nothing_off_a_cube()
    {
        Point3[] axes = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        HalfSpace[] cube = [.. axes.SelectMany(axis => new HalfSpace[] { new(axis, 1), new(-1 * axis, 1) })];
        Assert.IsTrue(Polytope.Cuts(new(new(1, 1, 1), 2.999999), cube));
        Assert.IsFalse(Polytope.Cuts(new(new(1, 1, 1), 3), cube));
        Assert.IsFalse(Polytope.Cuts(cube[0], cube));
    }

    private static HalfSpace[] Sides(TerminalFacets set) =>
        [.. set.All.Select(
            facet => new HalfSpace(new(facet.Normal[0], facet.Normal[1], facet.Normal[2]), facet.Bound))];
}
