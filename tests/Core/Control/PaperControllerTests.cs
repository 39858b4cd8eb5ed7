using System.Globalization;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class PaperControllerTests
{
    private static readonly string[] Drugs = ["propofol", "remifentanil"];

    [TestMethod]
    [DataRow(0, new[] { 0.671, 1.58, 1.914, 4.423, 218.025 })]
    [DataRow(1, new[] { 0.677, 1.267, 1.853, 3.758, 58.574 })]
    public void K_and_P_match_the_papers_table(int drug, double[] printed)
    {
        FastSystem system = new PaperProblem(Demographics.Paper).Systems[drug];
        double[] actual = [-system.K[0], -system.K[1], system.P[0, 0], system.P[0, 1], system.P[1, 1]];
        Assert.IsLessThan(0.001, actual.Zip(printed, (a, b) => Math.Abs(a - b)).Max());
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Optima_match_an_independent_implementation(bool cold)
    {
        var problem = new PaperProblem(Demographics.Paper);
        List<ReferenceData.Row> table = ReferenceData.Read("paper-optima.csv");
        Assert.HasCount(17, table);
        foreach (ReferenceData.Row row in table)
        {
            if (cold)
            {
                problem.Qp.Solver.Clear();
            }

            Assert.AreEqual(QpStatus.Optimal,
                problem.Solve(row.Number("p1"), row.Number("p4"), row.Number("r1"), row.Number("r4")));
            foreach ((int drug, string name) in Drugs.Index())
            {
                foreach ((int k, double value) in problem.Inputs(drug).Index())
                {
                    Assert.AreEqual(row.Number(k < 24 ? $"v{k}_{name}" : $"va_{name}"), value, 1e-7);
                }
            }
        }
    }

    [TestMethod]
    public void A_capped_solve_keeps_to_its_cap_and_later_steps_finish_it()
    {
        var problem = new PaperProblem(Demographics.Paper);
        problem.Qp.WorkLimit = 16_000;
        int capped = 0;
        while (problem.Solve(0, 0, 0, 0) == QpStatus.WorkLimit && capped < 20)
        {
            capped++;
            Assert.IsLessThanOrEqualTo(16_000, problem.Qp.Work);
        }

        Assert.IsInRange(1, 19, capped);
        Assert.AreEqual(
            ReferenceData.Read("paper-optima.csv")[0].Number("v0_remifentanil"), problem.Inputs(1)[0], 1e-7);
    }

    [TestMethod]
    public void A_frail_patient_is_refused_as_infeasible()
    {
        var error = Assert.ThrowsExactly<BadInputException>(() => new PaperProblem(new(Sex.Female, 85, 150, 45)));
        Assert.Contains("infeasible", error.Message);
        Assert.Contains("already give a deeper BIS", error.Message);
    }

    [TestMethod]
    [DataRow(2, 10)]
    [DataRow(24, 1000)]
    public void A_terminal_set_out_of_reach_is_blamed_on_the_design_and_each_remedy_works(
        int horizon, double effectWeight)
    {
        PlanSettings usual = Tunings.For(ControllerKind.Paper, Demographics.Paper);
        PlanSettings refused = usual with
        {
            Horizon = horizon,
            Propofol = usual.Propofol with { EffectWeight = effectWeight },
            Remifentanil = usual.Remifentanil with { EffectWeight = effectWeight },
        };

        string message = Assert.ThrowsExactly<BadInputException>(() => PlanSynthesis.Make(refused)).Message;

        Assert.Contains($"a horizon of {horizon} and the weights q = [1, {effectWeight}, 1, {effectWeight}]", message);
        Assert.DoesNotContain("woman", message);
        int[] Number(string before) =>
        [
            .. message.Split(before).Skip(1)
                .Select(rest => int.Parse([.. rest.TakeWhile(char.IsDigit)], CultureInfo.InvariantCulture)),
        ];
        PlanSettings[] mended =
        [
            .. Number("horizon to ").Select(longer => refused with { Horizon = longer }),
            .. Number("multiply r by ").Select(factor => refused.WithRateWeights(factor)),
        ];
        Assert.IsNotEmpty(mended);
        foreach (DirectLoop loop in mended.Select(settings => new DirectLoop(settings)))
        {
            loop.Mpc.Qp.WorkLimit = int.MaxValue;
            Assert.AreEqual(QpStatus.Optimal, loop.Second(97));
        }
    }

    [TestMethod]
    public void Pumps_too_slow_for_the_target_are_named_as_the_cause()
    {
        PlanSettings usual = Tunings.For(ControllerKind.Paper, Demographics.Paper);
        Assert.Contains("greatest rates", Assert.ThrowsExactly<BadInputException>(() => PlanSynthesis.Make(usual with
        {
            Propofol = usual.Propofol with { MaxRatePerSecond = 0.15 },
            Remifentanil = usual.Remifentanil with { MaxRatePerSecond = 0.3 },
        })).Message);
    }

    [TestMethod]
    public void The_shifted_solution_stays_feasible_and_the_cost_falls()
    {
        Gen<Demographics> patients = Gen.Select(
            Gen.Enum<Sex>(), Gen.Int[20, 55], Gen.Int[170, 190], Gen.Int[75, 100], (s, a, h, w) =>
                new Demographics(s, a, h, w));
        Gen.Select(patients, Seeded.Between(0, 2.5).Array[4]).Check(20, sample =>
        {
            var problem = new PaperProblem(sample.Item1);
            Vector<double>[] x = [.. sample.Item2.Chunk(2).Select(Vector<double>.Build.DenseOfArray)];
            double promised = double.MaxValue;
            for (int step = 0; step < 40; step++)
            {
                Assert.AreEqual(QpStatus.Optimal, problem.Solve(x[0][0], x[0][1], x[1][0], x[1][1]));
                double[][] inputs = [problem.Inputs(0), problem.Inputs(1)];
                double cost = Cost(problem, x, inputs);
                Assert.IsLessThanOrEqualTo(promised + 1e-7, cost);

                for (int drug = 0; drug < 2; drug++)
                {
                    // Drop the first move, and append the LQR law's.
                    FastSystem system = problem.Systems[drug];
                    double[] v = inputs[drug];
                    Vector<double> end =
                        v[..24].Aggregate(x[drug], (state, move) => system.A * state + system.B * move);
                    double[] tail =
                        [.. system.Gains().Take(200).Select(gain => gain * (end - system.M * v[24]) + v[24])];
                    DrugSettings limits = drug == 0 ? problem.Settings.Propofol : problem.Settings.Remifentanil;
                    Assert.IsGreaterThan(limits.CompensationBound - 1e-8, v.Concat(tail).Min());
                    Assert.IsLessThan(limits.MaxRatePerSecond + 1e-8, v.Concat(tail).Max());
                    x[drug] = system.A * x[drug] + system.B * v[0];
                    inputs[drug] = [.. v[1..24], tail[0], v[24]];
                }

                promised = Cost(problem, x, inputs);
                Assert.IsLessThan(cost, promised);
            }
        });
    }

    // The paper's objective, term by term.
    private static double Cost(PaperProblem problem, Vector<double>[] start, double[][] inputs)
    {
        double cost = 10 * Math.Pow(inputs[0][24] - inputs[1][24] / 2, 2);
        foreach ((int drug, FastSystem system) in problem.Systems.Index())
        {
            double steady = inputs[drug][24];
            Vector<double> error = start[drug] - system.M * steady;
            foreach (double move in inputs[drug][..24])
            {
                cost += error[0] * error[0] + 10 * error[1] * error[1] + Math.Pow(move - steady, 2);
                error = system.A * error + system.B * (move - steady);
            }

            cost += error * system.P * error;
        }

        return cost;
    }
}
