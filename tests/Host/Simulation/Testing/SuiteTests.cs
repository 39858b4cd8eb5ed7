using System.Reflection;
using NanoTiva.Control;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

/// <summary>The acceptance suite passes, and each of its scenarios fails when the firmware breaks its claim.</summary>
[TestClass]
internal sealed class SuiteTests
{
    private static readonly Dictionary<string, Fault> Faults = new()
    {
        ["suite-stop"] = new("propofol pump idle", (active, _) => Resume(active, Phase.Stopped)),
        ["suite-rate-limit"] = new("mg of propofol", (active, _) =>
        {
            // The supervisor and the pump's driver each enforce the limit, so both must be broken.
            active.Supervisor.Plan.Propofol.MaxRatePerSecond = 1;
            typeof(PumpDriver).GetField("_maxUlPerHour", BindingFlags.NonPublic | BindingFlags.Instance)!
                .SetValue(active.Propofol.Driver, 180_000);
            UseLaw(active, 0.4);
        }),
        ["suite-ceiling"] = new("mg of propofol", (active, _) =>
        {
            active.Supervisor.Plan.Propofol.CeilingCe = 0;
            UseLaw(active, 0.5);
        }),
        ["suite-bolus"] = new("propofol pump idle", (active, _) =>
        {
            // The model loses the bolus as soon as it has been announced.
            DrugModel model = active.Supervisor.Dosing.Controller.Propofol;
            model.Plasma = model.Plasma > 10 ? 0 : model.Plasma;
        }),
        ["suite-no-catch-up"] = new("mg of propofol", (active, _) =>
            active.Supervisor.Dosing.Propofol.BeginInduction()),
        ["suite-too-deep"] = Without(Alarms.BisLow, "Alarm bis-low"),
        ["suite-signal-loss"] = new("propofol pump infusing", (active, _) =>
        {
            // With no BIS it orders no propofol, where it should hold the level.
            active.Supervisor.Plan.Propofol.MaxRatePerSecond = active.Supervisor.Signal.IsLost ? 0 : 0.4;
        }),
        ["suite-stuck-monitor"] = new("Alarm signal-lost", (active, _) =>
        {
            // The driver passes its last reading on as a new one.
            active.Monitor.Readings += active.Supervisor.HasHistory ? 1 : 0;
        }),
        ["suite-blocked-line"] = Without(Alarms.PropofolStalled, "Alarm propofol-stalled"),
        ["suite-silent-pump"] = Without(Alarms.PropofolSilent, "Alarm propofol-silent"),
        ["suite-slipping-pump"] = Without(Alarms.PropofolFault, "Alarm propofol-fault"),
        ["suite-stop-key"] = new("propofol pump idle", (active, bench) =>
        {
            if (active.Supervisor.Decision.Alarms.HasFlag(Alarms.PropofolPaused) && bench.NowMs % 1000 < 10)
            {
                active.Obey(bench.NowMs, Command.Start, 0);
            }
        }),
        ["suite-lost-contact"] = new("propofol pump idle", (active, _) => Resume(active, Phase.Interrupted)),
        ["suite-restart"] = new("Alarm history-restored", (_, bench) => Array.Fill(bench.End.Flash.Slots, [])),
        ["suite-manual"] = new("remifentanil pump idle", (active, _) => Resume(active, Phase.Manual)),
        ["suite-end"] = new("propofol pump idle", (active, _) => Resume(active, Phase.Ended)),
        ["suite-induction"] = new("the most is 60", (active, _) => UseLaw(active, 0.05)),
    };

    private static IEnumerable<string> Suite => BuiltInScenarios.Suite;

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void It_passes_in_either_wiring_on_one_board_within_30_minutes(bool sharedLine)
    {
        using var bench = new VirtualTests(sharedLine);

        BenchResult[] results = [.. Suite.Select(name => bench.Run(BuiltInScenarios.Get(name)))];

        Assert.IsGreaterThanOrEqualTo(10, results.Length);
        Assert.AreEqual(
            "", string.Join('\n', results.SelectMany(r => r.Outcomes.Problems().Select(text => $"{r.Name}: {text}"))));
        Assert.IsLessThan(30 * 60, results.Sum(result => result.Seconds));
    }

    [TestMethod]
    [DynamicData(nameof(Suite))]
    public void A_planted_fault_makes_each_scenario_fail(string name)
    {
        using var bench = new VirtualTests();
        bench.Plant(active => Faults[name].Act(active, bench));

        BenchResult result = bench.Run(BuiltInScenarios.Get(name));

        Assert.AreEqual(TestVerdict.Failed, result.Verdict);
        IEnumerable<Outcome> failures = result.Outcomes.Where(outcome => outcome.Verdict == TestVerdict.Failed);
        Assert.Contains(Faults[name].CaughtBy, string.Join('\n', failures.Select(failure => failure.Text)));
    }

    // The supervisor decides first, so that the alarm is gone before the operator port reports it.
    private static Fault Without(Alarms alarm, string caughtBy) => new(caughtBy, (active, bench) =>
    {
        active.Poll(bench.NowMs);
        active.Supervisor.Decision.Alarms &= ~alarm;
    });

    // The control law takes over again unasked.
    private static void Resume(ActiveCase active, Phase from) =>
        active.Supervisor.Phase = active.Supervisor.Phase == from ? Phase.Maintaining : active.Supervisor.Phase;

    private static void UseLaw(ActiveCase active, double rate)
    {
        Controller controller = active.Supervisor.Dosing.Controller;
        controller.Law = controller.Law as HostileLaw ?? new HostileLaw(rate);
    }

    /// <param name="CaughtBy">Words of the check that must catch it.</param>
    private sealed record Fault(string CaughtBy, Action<ActiveCase, VirtualTests> Act);
}
