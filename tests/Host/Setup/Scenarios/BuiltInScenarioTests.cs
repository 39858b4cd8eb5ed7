using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class BuiltInScenarioTests
{
    [TestMethod]
    public void Every_kind_of_event_has_a_scenario_of_its_name()
    {
        var kinds = typeof(ScenarioEvent).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(ScenarioEvent)) && !type.IsAbstract).ToList();
        Assert.HasCount(EventKeys.Kinds.Count, kinds);
        foreach (Type kind in kinds)
        {
            Scenario scenario = BuiltInScenarios.Get(Words.Fold(kind.Name[..^"Event".Length]));
            Assert.Contains(e => e.GetType() == kind && e.EndSeconds <= scenario.DurationSeconds, scenario.Events);
        }
    }

    [TestMethod]
    [DataRow("surgery", 60, ControllerKind.Clinical, NoiseModel.Pas1, 20, StimulationProfile.Realistic, false)]
    [DataRow("thirteen", 60, ControllerKind.Clinical, NoiseModel.Pas1, 20, StimulationProfile.Realistic, false)]
    [DataRow("paper", 10, ControllerKind.Paper, NoiseModel.None, 0, StimulationProfile.None, true)]
    [DataRow("benchmark", 20, ControllerKind.Benchmark, NoiseModel.Pas1, 0, StimulationProfile.Step, true)]
    public void The_standard_scenarios_keep_their_conditions(
        string name, int minutes, ControllerKind kind, NoiseModel noise, int delay, StimulationProfile added, bool pas)
    {
        Scenario s = BuiltInScenarios.Get(name);
        Assert.AreEqual(
            (minutes, kind, noise, delay, added), (s.Minutes, s.Controller, s.Noise, s.DelaySeconds, s.Stimulation));
        Assert.AreEqual(
            pas ? RemifentanilModel.EleveldPas : RemifentanilModel.Eleveld,
            s.SettingsFor(kind, Demographics.Paper).RemifentanilModel);
    }

    [TestMethod]
    public void A_whole_operation_is_scored_until_its_end_and_its_patient_wakes()
    {
        using var folder = new ScratchFolder();

        CliResult result =
            CliResult.Of("run", "operation", "--controller=tuned-pid", "--out", folder.Path).AssertDone();

        // The rows from 5400 s on are those after the end.
        double?[] bis = folder.Column("trace.csv", "bis_measured"), target = folder.Column("trace.csv", "target");
        double?[] errors = [.. bis.Zip(target, (b, t) => b - t).Take(600..5400).Where(error => error is not null)];
        var metrics = folder.Summary()["metrics"]!;
        Assert.AreEqual(Array.FindIndex(bis[5400..], reading => reading >= 80), (double?)metrics["wake_time_s"]);
        Assert.AreEqual(
            100.0 * errors.Count(error => error is >= -10 and <= 10) / errors.Length,
            (double)metrics["in_range_percent"]!,
            1e-6);
        Assert.Contains("Time to a new target", result.Output);
    }

    [TestMethod]
    public void The_choices_that_surgery_shows_in_comments_are_valid()
    {
        Scenario scenario = ScenarioFile.Parse(BuiltInScenarios.Text("surgery").Replace("\n# ", "\n"), "surgery");
        Assert.AreEqual((8, 1), (scenario.Choices.Propofol.CeilingCe, scenario.Events.Count));
    }
}
