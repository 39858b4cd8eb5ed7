using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Tests.Search;
using static NanoTiva.Tests.Firmware.SupervisorProperties;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class SupervisorSearchTests
{
    // Each changes what the real supervisor is told or what it has decided, as a slip in its code would.
    private static readonly Dictionary<string, Tampering> Bugs = new()
    {
        [NeedsAStart] = Moves(Phase.Primed, Phase.Inducing, input => input.Seconds > 0),
        [StopLasts] = Moves(Phase.Stopped, Phase.Maintaining, input => input.Command == Command.Acknowledge),
        [EndLasts] = Moves(Phase.Ended, Phase.Maintaining, input => input.Command == Command.Acknowledge),
        [EndIsQuiet] = Then((supervisor, _) => supervisor.Decision.Alarms |=
            supervisor.Signal.IsLost ? Alarms.SignalLost : Alarms.None),
        [ManualLasts] = Moves(Phase.Manual, Phase.Maintaining, input => input.Command == Command.Acknowledge),
        [ManualIsObeyed] = Then((supervisor, input) => supervisor.Decision.Propofol.MicrolitresPerHour *=
            input.Command == Command.PropofolBolus ? 0 : 1),
        [ManualCeiling] = Then((supervisor, _) => supervisor.Decision.Alarms &= ~Alarms.Ceiling),
        [LawKnows] = Then((supervisor, _) => supervisor.Dosing.Controller.InCharge |= supervisor.Phase == Phase.Manual),
        [WakingAlarms] = Then((supervisor, _) => supervisor.Decision.Alarms &=
            supervisor.Phase == Phase.Stopped ? ~Alarms.BisHigh : ~Alarms.None),
        [HangWaits] = (supervisor, input) =>
        {
            int real = input.Seconds;
            input.Seconds = Math.Min(real, 60);
            supervisor.Handle(input);
            input.Seconds = real;
        },
        [DevicesWait] = (supervisor, input) =>
        {
            MonitorStatus real = input.Monitor;
            input.Monitor = real == MonitorStatus.Silent ? MonitorStatus.NoSignal : real;
            supervisor.Handle(input);
            input.Monitor = real;
        },
        [RestartWaits] = Moves(Phase.Restored, Phase.MaintainingBlind, input => input.Seconds == 4),
        [KeyLasts] = Then((supervisor, input) => supervisor.Decision.Propofol.Release =
            input.Command == Command.Acknowledge ? PumpRelease.StopKey : supervisor.Decision.Propofol.Release),
        [NoSecondInduction] = Moves(Phase.UnknownDrug, Phase.Clean, input => input.Command == Command.Stop),
        [HistoryLasts] = Moves(Phase.Stopped, Phase.Clean, input => input.Seconds > 60),
        [FaultsAlarm] = Then((supervisor, _) => supervisor.Decision.Alarms &=
            supervisor.Phase == Phase.Stopped ? ~Alarms.RemifentanilPaused : ~Alarms.None),
        [WaitingAlarms] = Moves(Phase.Interrupted, Phase.Stopped, input => input.Command == Command.Acknowledge),
        [HaltHasCause] = Moves(Phase.MaintainingBlind, Phase.Interrupted, input => input.Seconds == 3),
        [BlindFallsBack] = Then((supervisor, _) => supervisor.Decision.Mode =
            supervisor.Phase == Phase.InducingBlind ? Mode.Automatic : supervisor.Decision.Mode),
        [RateIsLimited] = Then((supervisor, _) => supervisor.Decision.Propofol.MicrolitresPerHour *=
            supervisor.Dosing.Propofol.Limit == RateLimit.Recovery ? 10 : 1),
        [CeilingActs] = (supervisor, input) =>
        {
            int before = supervisor.Dosing.Propofol.Rate > 0 ? 1000 : 0;
            supervisor.Handle(input);
            supervisor.Decision.Propofol.MicrolitresPerHour += input.Command == Command.PropofolBolus ? before : 0;
        },
        [LevelIsProven] = Then((supervisor, _) =>
        {
            if (supervisor.Phase == Phase.Maintaining && supervisor.Stepped)
            {
                supervisor.Dosing.PropofolLevel.Assume(supervisor.Dosing.Controller.PropofolCe, seenToSuffice: true);
            }
        }),
        [FlowsAgain] = Then((supervisor, _) =>
            supervisor.Decision.Remifentanil.MicrolitresPerHour *= supervisor.Dosing.PropofolLevel.HasLearnt ? 0 : 1),
        [CanBeStarted] = (supervisor, input) =>
        {
            input.Command = supervisor.Phase == Phase.Interrupted ? Command.None : input.Command;
            supervisor.Handle(input);
        },
    };

    public static IEnumerable<string> Properties => Bugs.Keys;

    public TestContext TestContext { get; set; } = null!;

    [TestMethod]
    public void No_reachable_state_of_the_supervisor_breaks_a_property()
    {
        var world = new SupervisorWorld();

        Assert.IsNull(world.Violation?.ToString());
        TestContext.WriteLine($"{world.Search.States.Count} states, {world.Search.Moves} moves.");
        CollectionAssert.AreEquivalent(
            Enum.GetValues<Phase>().Except([Phase.Closed]).ToArray(),
            world.Search.States.Select(state => state.Phase).Distinct().ToArray());
    }

    [TestMethod]
    [DynamicData(nameof(Properties))]
    public void Each_property_catches_a_planted_bug(string property)
    {
        // Liveness is judged only once a search has ended, so its bugs are looked for among fewer moves.
        bool all = property is not (FlowsAgain or CanBeStarted or WakingAlarms);
        var world = new SupervisorWorld(Bugs[property], move => all || move is not ['1', ' ', 's', ..]);

        Counterexample? found = world.Violation;

        TestContext.WriteLine(found?.ToString());
        Assert.AreEqual(property, found?.Property);
    }

    private static Tampering Then(Tampering slip) => (supervisor, input) =>
    {
        supervisor.Handle(input);
        slip(supervisor, input);
    };

    // A wrong row in the table of phases.
    private static Tampering Moves(Phase from, Phase to, Func<SupervisorInput, bool> when) => (supervisor, input) =>
    {
        supervisor.Phase = supervisor.Phase == from && when(input) ? to : supervisor.Phase;
        supervisor.Handle(input);
    };
}
