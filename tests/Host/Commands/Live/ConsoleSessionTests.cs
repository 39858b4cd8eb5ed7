using System.IO.Pipes;
using System.Text;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Commands;
using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ConsoleSessionTests : IDisposable
{
    private readonly CabledBoard cabled = new();
    private readonly Desk desk = new();
    private ConsoleSession? session;

    private double BoardsTarget => cabled.Board.Firmware.Case.Supervisor.Plan.TargetBis;

    [TestMethod]
    public void It_uploads_the_plan_passes_commands_on_and_ends_with_a_stop_and_a_log_that_replays()
    {
        Assert.AreEqual(55, Connect(cabled.PlanFor(55)).TargetBis);
        Run(5);

        Assert.Contains("start → ok", Type("start"));
        Assert.Contains("target 5 → refused: the value is out of range", Type("target 5"));
        Assert.AreEqual(2, cabled.Bench.PumpsRunning);
        Assert.IsNull(session!.StopPumps());

        Assert.AreEqual(0, cabled.Bench.PumpsRunning);
        var log = LoggedCase.Play(cabled.Log.ToArray());
        Assert.AreEqual((0, null, Mode.Stopped), (log.Disagreements, log.GapAtByte, log.Supervisor.Decision.Mode));
    }

    [TestMethod]
    public void Nothing_starts_on_the_last_patient_s_plan_and_the_named_one_goes_up_after_a_new_case()
    {
        cabled.Start(targetBis: 45);
        cabled.Finish(cabled.Client.Ask("stop"));

        Assert.AreEqual(45, Connect(cabled.PlanFor(60)).TargetBis);
        Assert.Contains("THE BOARD KEEPS ANOTHER PLAN", desk.Text);
        Assert.Contains("'start' was not sent", Type("start"));
        Type("reboot", 5);
        Type("new\nstart", 5);
        Assert.AreEqual((60, 0), (BoardsTarget, cabled.Bench.PumpsRunning));

        Type("start");
        Assert.AreEqual(2, cabled.Bench.PumpsRunning);
    }

    [TestMethod]
    public void It_joins_a_running_case_on_the_same_plan_and_can_leave_it_running()
    {
        cabled.Start(targetBis: 45);
        cabled.Run(3);

        Assert.AreEqual(45, Connect(cabled.PlanFor(45)).TargetBis);
        Type("detach");

        Assert.DoesNotContain("ANOTHER PLAN", desk.Text);
        Assert.AreEqual((true, Mode.Automatic), (session!.IsDetached, cabled.Board.Firmware.Mode));
    }

    [TestMethod]
    public void The_plan_goes_up_again_when_the_board_comes_back_with_another()
    {
        Connect(cabled.PlanFor(55));
        cabled.BuiltIn = cabled.PlanFor(45);

        Type("reboot", 5);

        Assert.AreEqual(55, BoardsTarget);
    }

    [TestMethod]
    public void A_cable_that_is_out_shows_in_a_command_and_in_the_last_stop()
    {
        Connect(cabled.PlanFor(55));
        cabled.HostEnd.Far = null;

        Assert.Contains("The controller did not answer 'ack'", Type("ack", 6));
        Assert.AreEqual("the controller did not answer 'stop'", session!.StopPumps());
    }

    [TestMethod]
    public void A_silent_port_no_plan_and_a_plan_that_does_not_fit_are_each_explained()
    {
        string Refusal(byte[]? plan) => Assert.ThrowsExactly<BadInputException>(() => Connect(plan)).Message;

        Assert.Contains("Name one with --plan", Refusal(null));
        Assert.Contains("one address for a shared line", Refusal(NanoTiva.Firmware.BuiltInPlan.Bytes()));
        cabled.HostEnd.Far = null;
        Assert.Contains("no board answers on COM3", Refusal(null));
    }

    [TestMethod]
    public void A_board_that_halted_at_power_up_is_reported_with_the_cause()
    {
        cabled.TakenPin = Pins.Stop;
        cabled.Finish(cabled.Client.Reboot());
        cabled.Run(1);

        string message = Assert.ThrowsExactly<BadInputException>(() => Connect(cabled.PlanFor(50))).Message;

        Assert.AreEqual("the board halted before it had a plan. The cause: IOException The pin is taken.", message);
    }

    public void Dispose()
    {
        desk.Dispose();
        cabled.Dispose();
    }

    private Plan Connect(byte[]? plan)
    {
        cabled.Client = new OperatorClient(cabled.HostEnd, cabled.Bench.NowMs, cabled.Log);
        session = new ConsoleSession(cabled.Client, new BoardClock(cabled), plan);
        Plan inForce = session.Connect("COM3");
        session.Attach(desk);
        return inForce;
    }

    private void Run(double seconds) => cabled.Bench.Repeat(session!.Step, seconds);

    private string Type(string lines, double seconds = 1)
    {
        desk.Type(lines);
        Run(seconds);
        return desk.Text;
    }

    // The board runs while the console sleeps.
    private sealed class BoardClock(CabledBoard cabled) : Clock
    {
        public override void Sleep(int ms) => cabled.StepBoard();

        protected override long TickMs() => cabled.Bench.NowMs();
    }

    private sealed class Desk : IOperatorDesk
    {
        private readonly AnonymousPipeServerStream keys = new(PipeDirection.Out);
        private readonly StringBuilder text = new();
        private int passes;

        public Desk() => Port = new TerminalPort(
            new AnonymousPipeClientStream(PipeDirection.In, keys.ClientSafePipeHandle),
            (typed, line) => Say($"{typed} → {line}"));

        public TerminalPort Port { get; }

        public string Text => text.ToString();

        public void Type(string lines)
        {
            int expected = Port.LinesTyped + lines.Split('\n').Length;
            keys.Write(Encoding.ASCII.GetBytes(lines + "\n"));
            Assert.IsTrue(SpinWait.SpinUntil(() => Port.LinesTyped == expected, TimeSpan.FromMinutes(1)));
        }

        public void Tend(Plan plan)
        {
            if (++passes % 25 == 0)
            {
                Port.AskForStatus();
            }
        }

        public void Say(string news) => text.AppendLine(news);

        public void Warn(string warning) => Say(warning);

        public void Dispose() => keys.Dispose();
    }
}
