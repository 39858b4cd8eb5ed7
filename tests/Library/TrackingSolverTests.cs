using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Host.Setup;
using NanoTiva.Lab;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Library;

[TestClass]
internal sealed class TrackingSolverTests
{
    private static readonly Patient Woman = new(Sex.Female, 56, 180, 92);

    [TestMethod]
    [DataRow(1)]
    [DataRow(5)]
    [DataRow(10)]
    public void The_model_has_the_weights_that_were_asked_for_and_their_Riccati_solution(int period)
    {
        var design = new PlanDesign(ControllerKind.Paper, Woman)
        {
            PeriodSeconds = period,
            Horizon = 40,
            Q = [2, 5, 0.5, 3],
            R = [40, 70],
        };
        var solver = new TrackingSolver(design.MakePlan());
        void Check(TrackingModel model, Kinetics kinetics, double plasma, double effect, double rate)
        {
            var weights = new DrugSettings(1, 1) { PlasmaWeight = plasma, EffectWeight = effect, RateWeight = rate };
            var system = new FastSystem(kinetics, weights, period);
            Assert.IsLessThan(1e-10, (MatrixOf(model.P) - system.P).L2Norm() / system.P.L2Norm());
            Assert.IsLessThan(1e-14, (MatrixOf(model.A) - system.A).L2Norm());
            Assert.AreEqual(plasma, model.Q[0], 1e-7);
            Assert.AreEqual(effect, model.Q[1], 1e-7);
            Assert.AreEqual(rate, model.R, 1e-7);
        }

        Check(solver.Propofol, KineticModels.Propofol(default, Demographics.Paper), 2, 5, 40);
        Check(solver.Remifentanil, KineticModels.Remifentanil(default, Demographics.Paper), 0.5, 3, 70);
    }

    [TestMethod]
    [DataRow("format-1.plan")]
    [DataRow("format-2.plan")]
    public void A_stored_plan_gives_the_P_of_its_own_weights(string file)
    {
        var plan = Plan.FromBytes(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Data", file)));
        TrackingModel model = new TrackingSolver(plan).Propofol;
        var system = new FastSystem(
            KineticModels.Propofol(default, Demographics.Of(plan)),
            new DrugSettings(1, 1) { PlasmaWeight = model.Q[0], EffectWeight = model.Q[1], RateWeight = model.R },
            plan.PeriodSeconds);
        Assert.IsLessThan(1e-8, (MatrixOf(model.P) - system.P).L2Norm() / system.P.L2Norm());
        Assert.AreEqual(system.K[0], model.K[0], 1e-8);
        Assert.AreEqual(system.K[1], model.K[1], 1e-8);
    }

    [TestMethod]
    public void Solutions_follow_the_model_end_in_the_terminal_set_and_name_constraints_that_are_at_their_bounds()
    {
        HashSet<ConstraintKind> kinds = [];
        var random = new Random(1);
        PlanDesign[] designs =
        [
            new(ControllerKind.Paper, Woman),
            new(ControllerKind.Paper, Woman) { PreferenceLinear = [0, 1e5] },
            new(ControllerKind.Clinical, Woman),
        ];
        foreach (PlanDesign design in designs)
        {
            var solver = new TrackingSolver(design.MakePlan());
            for (int i = 0; i < 300; i++)
            {
                (double, double) Draw() => (8 * random.NextDouble(), 8 * random.NextDouble());
                ((double, double) propofol, (double, double) remifentanil) = (Draw(), Draw());
                if (solver.Solve(propofol, remifentanil) is { Status: QpStatus.Optimal } best)
                {
                    Check(solver.Propofol, best.Propofol, propofol);
                    Check(solver.Remifentanil, best.Remifentanil, remifentanil);
                    kinds.UnionWith(best.Propofol.ActiveConstraints.Select(active => active.Kind));
                    kinds.UnionWith(best.Remifentanil.ActiveConstraints.Select(active => active.Kind));
                }
            }
        }

        Assert.AreEqual("", string.Join(", ", Enum.GetValues<ConstraintKind>().Except(kinds)));
    }

    [TestMethod]
    public void A_design_makes_the_plan_that_a_scenario_with_the_same_settings_makes()
    {
        var scenario = new Scenario
        {
            Choices = new() { Preference = PreferenceKind.Custom, Linear = [1, 2], Horizon = 10 },
        };
        var design = new PlanDesign(ControllerKind.Clinical, Woman) { PreferenceLinear = [1, 2], Horizon = 10 };

        Plan plan = PlanSynthesis.Make(scenario.SettingsFor(ControllerKind.Clinical, Woman.Demographics));

        CollectionAssert.AreEqual(plan.ToBytes(), design.MakePlan().ToBytes());
    }

    [TestMethod]
    public void An_infeasible_state_has_a_status_and_no_moves()
    {
        var solver = new TrackingSolver(new PlanDesign(ControllerKind.Paper, Woman).MakePlan());
        TrackingSolution none = solver.Solve((100, 100), (100, 100));
        Assert.AreEqual(QpStatus.Infeasible, none.Status);
        Assert.Contains("Infeasible", Assert.ThrowsExactly<InvalidOperationException>(() => none.Propofol).Message);
        Assert.AreEqual(QpStatus.Optimal, solver.Solve((0, 0), (0, 0)).Status);
    }

    [TestMethod]
    public void Bad_input_is_refused_with_its_cause()
    {
        static void Refused(string cause, Func<object> call) =>
            Assert.Contains(cause, Assert.ThrowsExactly<ArgumentException>(() => call()).Message);

        const ControllerKind paper = ControllerKind.Paper;
        Refused("metres", () => new Patient(Sex.Male, 40, 1.75, 80));
        Refused("0 is not a Sex", () => new Patient(default, 40, 175, 80));
        Refused("4 entries", () => new PlanDesign(paper, Woman) { Q = [1, 2] }.MakePlan());
        Refused("horizon of 2", () => new PlanDesign(paper, Woman) { Horizon = 2 }.MakePlan());
        Refused("convex", () => new PlanDesign(paper, Woman) { PreferenceQuadratic = [[1, 2], [2, 1]] }.MakePlan());
        Refused("not an MPC", () => new PlanDesign(ControllerKind.Pid, Woman) { Horizon = 8 }.MakePlan());
        Refused("not an MPC", () => new TrackingSolver(new PlanDesign(ControllerKind.Pid, Woman).MakePlan()));
        var solver = new TrackingSolver(new PlanDesign(paper, Woman).MakePlan());
        Refused("NaN", () => solver.Solve((double.NaN, 0), (0, 0)));
    }

    private static Matrix<double> MatrixOf(IReadOnlyList<IReadOnlyList<double>> rows) =>
        Matrix<double>.Build.DenseOfRows(rows);

    private static void Check(TrackingModel model, DrugSolution best, (double Plasma, double Effect) start)
    {
        Vector<double> x = Vector<double>.Build.Dense([start.Plasma, start.Effect]);
        Vector<double> b = Vector<double>.Build.Dense([.. model.B]), k = Vector<double>.Build.Dense([.. model.K]);
        List<double> inputs = [];
        for (int step = 0; step <= Math.Max(best.Moves.Count, best.ActiveConstraints.Max(c => c.Step) ?? 0); step++)
        {
            if (step <= best.Moves.Count)
            {
                Assert.AreEqual(x[0], best.States[step].Plasma, 1e-9);
                Assert.AreEqual(x[1], best.States[step].Effect, 1e-9);
            }

            inputs.Add(step < best.Moves.Count ? best.Moves[step] : k * (x - best.SteadyLevel) + best.SteadyInput);
            x = MatrixOf(model.A) * x + b * inputs[^1];
        }

        Vector<double> end =
            Vector<double>.Build.Dense([best.States[^1].Plasma, best.States[^1].Effect, best.SteadyInput]);
        Assert.IsLessThan(1e-4, (MatrixOf(model.F) * end - Vector<double>.Build.Dense([.. model.G])).Maximum());
        foreach (ActiveConstraint active in best.ActiveConstraints.Where(c => c.Step is not null))
        {
            double bound = active.IsUpper ? model.InputBounds.Upper : model.InputBounds.Lower;
            Assert.AreEqual(bound, inputs[active.Step!.Value], 1e-4, active.ToString());
            Assert.AreEqual(active.Step < best.Moves.Count, active.Kind == ConstraintKind.Move);
        }
    }
}
