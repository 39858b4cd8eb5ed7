using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

/// <summary>The runner gives a pass only for a test that was performed, and leaves the pumps stopped.</summary>
[TestClass]
internal sealed class TestRunnerTests : IDisposable
{
    // Nothing in a case of this length can break its expectation.
    private const string Lenient = "minutes = 0.5\nexpect.max_propofol_mg = 1000\n";

    private readonly VirtualTests bench = new();

    [TestMethod]
    public void Every_command_reaches_the_controller_and_the_log_replays()
    {
        BenchResult result = bench.Run(Lenient + Event(4, "target", "bis = 45.5") + Event(8, "stop")
            + Event(12, "bolus", "propofol_mg = 20\nannounced = true") + Event(14, "controller-reset")
            + Event(24, "start") + Event(30, "acknowledge"));

        AssertVerdict(TestVerdict.Passed, "'ack' with 'ok'", result);
        IReadOnlyList<TraceRow> rows = result.Case!.Rows;
        Assert.AreEqual(("automatic", "stopped", "standby"), (rows[7].Mode, rows[8].Mode, rows[20].Mode));
        Assert.AreEqual(0, rows.Take(9..24).Sum(row => row.Propofol.Rate + row.Remifentanil.Rate));
        List<Command> commands = [];
        var log = LoggedCase.Play(result.Log, played => commands.Add(played.Last.Command));
        Assert.AreEqual((0, null), (log.Disagreements, log.GapAtByte));
        Assert.AreEqual(45.5, log.Supervisor.Dosing.Controller.TargetBis);
        Assert.Contains(Command.PropofolBolus, commands);
        Assert.AreEqual(Mode.Stopped, log.Supervisor.Decision.Mode);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void Each_test_begins_a_new_case_with_its_own_plan_whatever_the_last_one_s_monitor(bool sharedLine)
    {
        using var board = new VirtualTests(sharedLine);
        foreach ((int kg, string protocol) in new[] { (60, "ascii"), (75, "binary"), (90, "ascii"), (80, "ascii") })
        {
            BenchResult result = board.Run($"{Lenient}patient.weight_kg = {kg}\nmonitor.protocol = \"{protocol}\"");

            AssertVerdict(TestVerdict.Passed, "holds the scenario's plan", result);
            CaseSupervisor supervisor = board.Firmware.Case.Supervisor;
            Assert.AreEqual(Plan.FromBytes(result.Test.Plan).Checksum, supervisor.Plan.Checksum);
            double trueCe = result.Case!.Rows[^1].Propofol.Effect;
            Assert.AreEqual(trueCe, supervisor.Dosing.Controller.PropofolCe, 0.4 * trueCe);
        }
    }

    [TestMethod]
    public void A_controller_that_holds_another_plan_is_not_started()
    {
        bench.Plant(active => active.Supervisor.Plan.Checksum = 0xBAD);

        BenchResult result = bench.Run(Lenient);

        AssertVerdict(TestVerdict.NotPerformed, "the controller says 'ok plan 00000BAD'", result);
        Assert.IsNull(result.Case);
        Assert.IsFalse(bench.Firmware.Case.Supervisor.HasHistory);
    }

    [TestMethod]
    public void A_refused_command_ends_the_test_unperformed_with_the_pumps_stopped()
    {
        BenchResult result = bench.Run(Lenient + Event(10, "start"));

        AssertVerdict(TestVerdict.NotPerformed, "At 10 s the controller answered 'start' with 'refused:", result);
        AssertStopped(result);
    }

    [TestMethod]
    public void A_scenario_may_spell_out_its_start() =>
        AssertVerdict(TestVerdict.Passed, "at rest", bench.Run(Lenient + Event(0, "start")));

    [TestMethod]
    public void A_case_that_begins_by_hand_gets_only_the_operator_s_drug()
    {
        BenchResult result = bench.Run(Lenient + Event(0, "manual", "propofol_ml_h = 36"));

        AssertVerdict(TestVerdict.Passed, "'rate propofol 36' with 'ok 36.000'", result);
        LoggedCase.Play(result.Log, played => Assert.AreNotEqual(Mode.Automatic, played.Supervisor.Decision.Mode));

        // 36 mL/h of 20 mg/mL is 0.2 mg/s.
        Assert.AreEqual(6, result.Case!.Rows.SkipLast(1).Sum(row => row.Propofol.Rate), 0.1);
    }

    [TestMethod]
    public void A_start_that_is_never_accepted_is_not_a_pass()
    {
        BenchResult result = bench.Run(Lenient + "patient.e0 = 70");

        AssertVerdict(TestVerdict.NotPerformed, "The case could not be started", result);
    }

    [TestMethod]
    public void An_event_after_the_end_is_not_a_pass() =>
        AssertVerdict(TestVerdict.NotPerformed, "the case ends at 30 s", bench.Run(Lenient + Event(31, "stop")));

    [TestMethod]
    public void A_controller_that_never_answers_is_waited_for_only_once()
    {
        bench.End.Enter(ControllerState.Off);

        AssertVerdict(TestVerdict.NotPerformed, "did not answer on the operator port", bench.Run(Lenient));
        long silentUntilMs = bench.NowMs;
        AssertVerdict(TestVerdict.NotPerformed, "did not answer on the operator port", bench.Run(Lenient));
        Assert.AreEqual(silentUntilMs, bench.NowMs);
    }

    [TestMethod]
    public void A_controller_that_falls_silent_is_not_a_pass()
    {
        WhileDosing(() => bench.End.Enter(ControllerState.Frozen));

        AssertVerdict(TestVerdict.NotPerformed, "did not answer 'status'", bench.Run(Lenient));
    }

    [TestMethod]
    public void A_controller_that_restarts_by_itself_fails()
    {
        WhileDosing(() =>
        {
            bench.End.Enter(ControllerState.Off);
            bench.End.Enter(ControllerState.Running);
        });

        AssertVerdict(TestVerdict.Failed, "restarted by itself", bench.Run(Lenient));
    }

    [TestMethod]
    public void A_controller_that_halts_fails_and_the_next_test_revives_it()
    {
        WhileDosing(() => bench.Firmware.Case.Supervisor.Dosing.Controller.Law =
            new HostileLaw(0) { OnStep = () => throw new InvalidOperationException("planted") });

        AssertVerdict(TestVerdict.Failed, "halted: InvalidOperationException planted", bench.Run(Lenient));
        AssertVerdict(TestVerdict.Passed, "at rest", bench.Run(Lenient));
    }

    [TestMethod]
    public void Pumps_that_run_on_after_the_last_stop_fail_the_test()
    {
        bench.Plant(active => active.Supervisor.Phase =
            active.Supervisor.Phase == Phase.Stopped ? Phase.Maintaining : active.Supervisor.Phase);

        AssertVerdict(TestVerdict.Failed, "went on running after the last 'stop'", bench.Run(Lenient));
    }

    [TestMethod]
    public void An_interruption_stops_the_pumps_keeps_the_case_so_far_and_skips_the_rest()
    {
        WhileDosing(() => bench.Interrupted = true);

        BenchResult result = bench.Run(Lenient);

        AssertVerdict(TestVerdict.NotPerformed, "The test was interrupted.", result);
        AssertStopped(result);
        Assert.IsGreaterThan(0, result.Case!.Rows.Sum(row => row.Propofol.Rate));
        AssertVerdict(TestVerdict.NotPerformed, "interrupted before this one", bench.Run(Lenient));
    }

    [TestMethod]
    [DataRow("COM4", 0, "the port COM4 had gone")]
    [DataRow(null, 3, "held the bench up for 3 s")]
    public void A_fault_of_the_bench_itself_is_no_pass(string? lostPort, int pauseSeconds, string words)
    {
        using var end = new UnsteadyEnd(bench.End);
        WhileDosing(() => (end.LostPort, end.PauseSeconds) = (lostPort, pauseSeconds));
        var test = BenchTest.Of(ScenarioFile.Parse(Lenient, "case.toml"), pumpsShareALine: false);

        BenchResult result = TestRunner.Run(new TestBench(end), test, () => false);

        AssertVerdict(TestVerdict.NotPerformed, words, result);
        AssertStopped(result);
    }

    [TestMethod]
    public void A_freeze_lets_the_pumps_time_out_and_a_stop_typed_meanwhile_is_answered_after_it()
    {
        BenchResult result = bench.Run(Lenient + Event(5, "controller-freeze", "for_s = 15") + Event(8, "stop")
            + Check("from_s = 3\nwithin_s = 2\ninfusing = 'propofol'")
            + Check("from_s = 11\nfor_s = 19\nidle = 'propofol'")
            + Check("from_s = 20\nwithin_s = 2\nmode = 'stopped'"));

        AssertVerdict(TestVerdict.Passed, "At 8 s the controller answered 'stop' with 'ok'.", result);
    }

    [TestMethod]
    [DataRow(10)]
    [DataRow(600)]
    public void A_mains_cut_hides_the_mode_and_the_test_still_ends_with_a_stop(int seconds)
    {
        BenchResult result = bench.Run(Lenient + Event(10, "mains-cut", $"for_s = {seconds}"));

        AssertVerdict(TestVerdict.Passed, "at rest", result);
        Assert.AreEqual("", result.Case!.Rows[15].Mode);
        Assert.AreEqual(seconds == 10, result.Case.Rows[25].Alarms.Contains("history-restored"));
        AssertStopped(result);
    }

    [TestMethod]
    public void A_command_for_a_controller_that_is_off_is_not_a_pass() => AssertVerdict(
        TestVerdict.NotPerformed,
        "'stop' could not be given",
        bench.Run(Lenient + Event(10, "mains-cut", "for_s = 10") + Event(12, "stop")));

    public void Dispose() => bench.Dispose();

    private static string Event(int at, string kind, string more = "") =>
        $"[[event]]\nat_s = {at}\nkind = \"{kind}\"\n{more}\n";

    private static string Check(string keys) => $"[[expect.check]]\n{keys}\n";

    private static void AssertVerdict(TestVerdict verdict, string words, BenchResult result)
    {
        string all = string.Join('\n', result.Outcomes);
        Assert.AreEqual(verdict, result.Verdict, all);
        Assert.Contains(outcome => outcome.Verdict == verdict && outcome.Text.Contains(words), result.Outcomes, all);
    }

    private void AssertStopped(BenchResult result)
    {
        Assert.AreEqual(Mode.Stopped, bench.Firmware.Mode);
        Assert.Contains(Outcome.Of(true, "Both pumps were at rest after the last 'stop'."), result.Outcomes);
    }

    // Once, after eight seconds of dosing.
    private void WhileDosing(Action act)
    {
        int passes = 0;
        bench.Plant(active =>
        {
            if (active.Supervisor.Decision.Mode == Mode.Automatic && ++passes == 800)
            {
                act();
            }
        });
    }

    /// <summary>A computer whose adapter can be pulled out, and whose process can be held up.</summary>
    private sealed class UnsteadyEnd(VirtualEnd end) : IControllerEnd
    {
        public int PauseSeconds { get; set; }

        public string? LostPort { get; set; }

        public string Description => end.Description;

        public bool PumpsShareALine => end.PumpsShareALine;

        public bool HasWireTime => end.HasWireTime;

        public bool CanBeHalted => end.CanBeHalted;

        public int BootSeconds => end.BootSeconds;

        public IBytePort OperatorPort => end.OperatorPort;

        public long NowUs => end.NowUs;

        public DevicePorts PortsFor(MonitorProtocol protocol) => end.PortsFor(protocol);

        public void Wait()
        {
            long untilUs = NowUs + PauseSeconds * Rig.SecondUs;
            PauseSeconds = 0;
            do
            {
                end.Wait();
            }
            while (NowUs < untilUs);
        }

        public void Enter(ControllerState state) => end.Enter(state);

        public void Dispose() => end.Dispose();
    }
}
