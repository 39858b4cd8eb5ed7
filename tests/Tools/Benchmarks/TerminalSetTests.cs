using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Benchmarks;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Tools;

[TestClass]
internal sealed class TerminalSetTests
{
    [TestMethod]
    [DataRow(ControllerKind.Paper)]
    [DataRow(ControllerKind.Clinical)]
    [DataRow(ControllerKind.Benchmark)]
    public void The_set_is_invariant_admissible_and_maximal(ControllerKind controller) =>
        Gen.Select(AnyAdult.Patient, Gen.Bool, Seeded.Between(-1, 1).Array[3].Array[30]).Check(25, sample =>
        {
            (Demographics patient, bool propofol, double[][] rays) = sample;
            PlanSettings settings = Tunings.For(controller, patient);
            DrugSettings drug = propofol ? settings.Propofol : settings.Remifentanil;
            Kinetics kinetics = propofol
                ? KineticModels.Propofol(settings.PropofolModel, patient)
                : KineticModels.Remifentanil(settings.RemifentanilModel, patient);
            var system = new FastSystem(kinetics, drug, 5);
            InputSet inputs = Condensing.Inputs(drug, controller == ControllerKind.Paper);
            HalfSpace[] sides = [.. TerminalSet.Find(system, inputs).Select(facet => facet.Side)];

            foreach (double[] ray in rays)
            {
                // Go out from an equilibrium to the set's boundary. Cubing favours the tight, low steady inputs.
                double steady =
                    inputs.MinSteady + Math.Pow(Math.Abs(ray[2]), 3) * (inputs.MaxSteady - inputs.MinSteady);
                Point3 centre = new(0, 0, steady), direction = new(ray[0], ray[1], 0);
                double reach = sides.Where(side => side.Normal.Dot(direction) > 0)
                    .Min(side => -side.Excess(centre) / side.Normal.Dot(direction));
                Vector<double> error = reach * Vector<double>.Build.Dense(ray[..2]);
                double margin = double.MaxValue;
                for (int step = 0; step < 300; step++, error = system.Phi * error)
                {
                    Assert.IsLessThan(1e-8, sides.Max(side => side.Excess(new(error[0], error[1], steady))));
                    double input = system.K * error + steady;
                    margin = Math.Min(margin, Math.Min(input - inputs.Min, inputs.Max - input));
                }

                // Never outside the input set, and at some step on its edge: any further out would leave it.
                Assert.AreEqual(0, margin, 1e-8);
            }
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
}
