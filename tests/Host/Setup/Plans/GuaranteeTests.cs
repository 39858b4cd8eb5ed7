using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

/// <summary>The linear analysis, against the real laws on patients with no noise.</summary>
[TestClass]
internal sealed class GuaranteeTests
{
    // It is tuned for a monitor with no delay.
    private const string Brisk = "controller = 'benchmark'";

    [TestMethod]
    [DataRow(Brisk)]
    [DataRow("controller = 'pid'")]
    public void Patients_said_to_be_stable_settle_and_most_of_those_said_to_be_unstable_oscillate(string tuning)
    {
        // A pump that keeps its rate through small changes makes BIS wander a little, which is no instability.
        Plan plan = PlanOf(tuning);
        plan.Estimator.DeadBand = 0;
        LinearLaw law = LinearLaw.Of(plan)!;
        List<double> unstable = [], stable = [];
        foreach (Subject patient in Enumerable.Range(0, 150).Select(i => Guarantee.Draw(plan, i)))
        {
            // Within a fifth of the edge an oscillation grows or fades too slowly to tell in two hours.
            MaintenanceLoop loop = MaintenanceLoop.Of(plan, law, patient)!;
            (loop.IsStable(1.2) ? stable : loop.IsStable(0.8) ? null : unstable)?.Add(BisRange(plan, patient));
        }

        Assert.IsGreaterThanOrEqualTo(5, Math.Min(stable.Count, unstable.Count));
        Assert.IsLessThan(1, stable.Max(), string.Join(' ', stable));

        // The real estimator goes on learning, and an oscillation can teach it enough to end it.
        Assert.IsGreaterThan(unstable.Count * 2.0 / 3, unstable.Count(range => range > 1), string.Join(' ', unstable));
    }

    [TestMethod]
    public void The_typical_patient_oscillates_just_beyond_the_delay_margin_and_not_just_within_it()
    {
        Plan plan = PlanOf("controller = 'pid'");
        Subject typical = Guarantee.Patient(plan, () => 0);
        int edge = typical.DelaySeconds!.Value + Guarantee.Of(plan)!.Margins!.DelaySeconds;
        Assert.IsLessThan(0.5, BisRange(plan, typical with { DelaySeconds = edge - 6 }));
        Assert.IsGreaterThan(2, BisRange(plan, typical with { DelaySeconds = edge + 6 }));
    }

    // 1 − 0.001^(1/1400), and the root of the binomial tail for 14 failures.
    [TestMethod]
    [DataRow(0, 0.4922)]
    [DataRow(14, 2.1203)]
    [DataRow(1400, 100.0)]
    public void The_bound_is_the_binomial_tail(int unstable, double percent) =>
        Assert.AreEqual(percent, new Guarantee(1400, unstable, null).MostUnstablePercent, 1e-3);

    [TestMethod]
    [DataRow("", false, "stability: stable for at least 9")]
    [DataRow(Brisk, true, "draws were unstable")]
    [DataRow("controller = 'tci'", false, "stability: not checked")]
    public void Plan_states_the_guarantee_and_warns_of_a_tuning_that_fails_it(string tuning, bool warns, string says)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.PathOf("case.toml"), "minutes = 10\n" + tuning);
        CliResult made = CliResult.Of("plan", "--scenario", folder.PathOf("case.toml"), "--out", folder.PathOf("p"));
        Assert.AreEqual((0, warns), (made.Code, made.Error.Contains("is unstable for", StringComparison.Ordinal)));
        Assert.Contains(says, CliResult.Of("plan", "--show", folder.PathOf("p")).Output);
    }

    private static Plan PlanOf(string tuning)
    {
        Scenario scenario = ScenarioFile.Parse(tuning, "case.toml");
        return PlanSynthesis.Make(scenario.SettingsFor(scenario.Controller, new(Sex.Male, 58, 168, 65)));
    }

    // The range of BIS in the last quarter of an hour of two hours.
    private static double BisRange(Plan plan, Subject subject)
    {
        double[] bis = new Controller(plan).RunWithoutNoise(subject, plan.PeriodSeconds, 7200)[^900..];
        return bis.Max() - bis.Min();
    }
}
