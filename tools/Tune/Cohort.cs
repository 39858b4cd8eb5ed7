using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>Changes a controller's settings for one patient.</summary>
internal delegate PlanSettings Tuning(PlanSettings shipped);

/// <summary>Some patients of one scenario, and a PID's scores on them.</summary>
internal sealed class Cohort
{
    private readonly TrainingCase[] cases;

    public Cohort(string name, Scenario scenario, IEnumerable<Subject> subjects, ControllerKind yardstick)
    {
        Name = name;
        cases = [.. subjects.Select(subject => new TrainingCase(scenario, subject))];
        Pid = Scores.Mean([.. cases.AsParallel().AsOrdered().Select(each => each.RunThroughFirmware(yardstick))]);
    }

    public string Name { get; }

    public Scores Pid { get; }

    /// <param name="name">A built-in scenario.</param>
    /// <param name="seed">Draws the patients.</param>
    /// <param name="count">How many to draw.</param>
    /// <param name="yardstick">The PID to compare with.</param>
    /// <param name="alter">Changes each patient that the scenario draws.</param>
    public static Cohort Drawn(
        string name, int seed, int count, ControllerKind yardstick, Func<Subject, Subject>? alter = null)
    {
        Scenario scenario = BuiltInScenarios.Get(name);
        IEnumerable<Subject> drawn = Enumerable.Range(0, count).Select(i => Population.Draw(scenario, seed, i));
        return alter is null
            ? new(name, scenario, drawn, yardstick)
            : new(alter.Method.Name, scenario, drawn.Select(alter), yardstick);
    }

    public Scores Run(ControllerKind controller, Tuning tuning) =>
        Scores.Mean([.. cases.AsParallel().AsOrdered().Select(each => each.Run(controller, tuning))]);
}
