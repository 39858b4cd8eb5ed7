using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.ClosedLoop;

/// <summary>The QP's choice of steady state, by V_d.</summary>
[TestClass]
internal sealed class PreferenceTests
{
    private const string Paper = """
        controller = 'paper'
        [patient]
        remifentanil_model = 'eleveld-pas'
        [preference]

        """;

    // The expected ratios are those of an independent implementation of the paper.
    [TestMethod]
    [DataRow(20, "ratio = 1.5", 2.95, 0.04)]
    [DataRow(20, "ratio = 4", 2.98, 0.04)]
    [DataRow(10, "ratio = 1.5\nweight = 1e5", 1.50, 0.02)]
    [DataRow(10, "ratio = 4\nweight = 1e5", 4.01, 0.02)]
    public void Only_a_large_weight_moves_the_papers_steady_state(
        int minutes, string preference, double ratio, double within)
    {
        TraceRow last = Cases.Run($"minutes = {minutes}\n{Paper}{preference}")[^1];
        Assert.AreEqual(ratio, last.Remifentanil.SteadyInput!.Value / last.Propofol.SteadyInput!.Value, within);
    }

    [TestMethod]
    [DataRow("quadratic = [[10, -5], [-5, 2.5]]")]
    [DataRow("quadratic = [[1, -1], [0, 0.25]]\nweight = 10")]
    public void The_papers_cost_written_out_gives_the_papers_run(string preference)
    {
        IEnumerable<double> Rates(string lines) =>
            Cases.Run($"minutes = 5\n{Paper}{lines}").Select(row => row.Remifentanil.Rate);

        Assert.IsLessThan(1e-9, Rates("").Zip(Rates(preference), (a, b) => Math.Abs(a - b)).Max());
    }

    [TestMethod]
    public void A_cost_of_your_own_sets_the_mix_and_does_not_move_the_target()
    {
        // 10⁵·(v_remifentanil − 0.15)², and its constant term left out.
        TraceRow[] late =
            [.. Cases.Run("[preference]\nquadratic = [[0, 0], [0, 1e5]]\nlinear = [0, -3e4]").Between(2100, 2400)];
        Assert.AreEqual(0.15, late.Average(row => row.Remifentanil.SteadyInput!.Value), 0.001);
        Assert.AreEqual(50, late.Average(row => row.Bis()), 0.5);
    }

    [TestMethod]
    public void In_the_economic_case_the_dearer_drug_reaches_the_target_and_is_then_spared()
    {
        Scenario scenario = BuiltInScenarios.Get("economic");
        IReadOnlyList<TraceRow> rows = Cases.Run(scenario);
        IReadOnlyList<TraceRow> cheapOnly =
            Cases.Run(scenario with { Choices = scenario.Choices with { PreferenceWeight = 1e6 } });
        int ToBand(IReadOnlyList<TraceRow> run) => run.First(row => row.Bis() < 60).TimeSeconds;

        Assert.IsLessThan(ToBand(cheapOnly) - 15, ToBand(rows));
        Assert.IsLessThan(0.4 * rows[240].Remifentanil.Effect, rows[^1].Remifentanil.Effect);
        Assert.IsLessThan(2, rows.Between(300, 2400).Max(row => Math.Abs(row.Bis() - 50)));
    }

    [TestMethod]
    public void At_a_ceiling_the_target_wins_over_any_preference()
    {
        TraceRow last = Cases.Run("[limits]\npropofol_ce = 3\n[preference]\nratio = 0.5\nweight = 1e9")[^1];
        Assert.AreEqual(50, last.Bis(), 0.5);
        Assert.AreEqual(0.97 * 3, last.Propofol.Effect, 0.05);
    }

    [TestMethod]
    [DataRow("quadratic = [[1, 2], [2, 1]]", "not positive semidefinite")]
    [DataRow("quadratic = [[-1, 0], [0, 0]]", "not positive semidefinite")]
    [DataRow("quadratic = [1, 0, 0, 1]", "2 rows of 2 numbers")]
    [DataRow("linear = [1, 0]\nratio = 2", "two preferences")]
    [DataRow("linear = [1, 0]\nremifentanil_ce = 2", "two preferences")]
    [DataRow("kind = 'custom'", "quadratic")]
    [DataRow("weight = -1", "weight of the preference")]
    [DataRow("[mpc]\nrisk = 5", "risk")]
    public void A_cost_that_cannot_be_used_is_refused_by_name(string lines, string says) => Assert.Contains(
        says, Assert.ThrowsExactly<BadInputException>(() => ScenarioFile.Parse("[preference]\n" + lines, "t")).Message);
}
