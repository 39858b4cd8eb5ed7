using NanoTiva.Firmware;
using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Commands;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Tests.Firmware;
using Spectre.Console;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class WiredBenchTests
{
    private readonly List<string> told = [];
    private readonly TypedPort keyboard = new();
    private readonly WiredBench bench;
    private readonly Prompts prompts;
    private readonly ControlLoop firmware;
    private long nowUs;

    // The cables between the two ends are real ports here: they take the wire time, and the rig adds none.
    public WiredBenchTests()
    {
        SerialLink[] cables = [new(57600, 0), new(19200, 0), new(19200, 0)];
        IBytePort[] near = [.. cables.Select(cable => cable.ControllerPort(() => nowUs))];
        IBytePort[] far = [.. cables.Select(cable => cable.DevicePort(() => nowUs))];
        var scenario = new Scenario { Minutes = 1, Events = [new TargetEvent(20, 45), new StimulusEvent(40, 5, -10)] };
        bench = new WiredBench(RigClock.NewRig(scenario, wireTime: false), far[0], far[1], far[2]);
        prompts = new Prompts(bench, told.Add);
        firmware = new(new() { Monitor = near[0], Propofol = near[1], Remifentanil = near[2], Operator = keyboard });
        firmware.LoadPlan(BuiltInPlan.Bytes());
        Run(7.3);
    }

    [TestMethod]
    public void Time_0_is_the_first_run_and_the_trace_holds_every_drop()
    {
        Assert.IsEmpty(bench.Rig.Rows);
        Start(30);
        keyboard.Type("stop");
        Run(40);

        Rig rig = bench.Rig;
        long?[] runs = [rig.Propofol.Pump.FirstRunUs, rig.Remifentanil.Pump.FirstRunUs];
        Assert.AreEqual(runs.Min(), rig.StartUs);
        Assert.HasCount(61, rig.Rows);
        Assert.IsGreaterThan(0, rig.Rows[0].Propofol.Rate);
        Assert.AreEqual(rig.Propofol.Delivered, rig.Rows.Sum(row => row.Propofol.Rate), 1e-9);
        Assert.AreEqual(rig.Remifentanil.Delivered, rig.Rows.Sum(row => row.Remifentanil.Rate), 1e-9);
    }

    [TestMethod]
    public void Without_wire_time_a_packet_reaches_the_port_at_once()
    {
        Wire wire = RigClock.NewRig(new Scenario(), wireTime: false).MonitorLink.FromDevice;
        wire.Send(new byte[200], 0);

        Assert.AreEqual(200, wire.Receive(new byte[256], 1));
    }

    [TestMethod]
    public void An_event_for_the_controller_becomes_a_prompt()
    {
        Start(45);

        Assert.Contains("20 s: target 45. NOW tell the controller 'target 45'.", told);
        Assert.AreEqual("target 45 at 20 s", Assert.ContainsSingle(prompts.Asked));
    }

    [TestMethod]
    public void The_stimulus_key_adds_to_the_scenario_s_stimuli_and_doubles_none()
    {
        double Added() => bench.Rig.Bis.True - bench.Rig.Patient.Bis;

        Start(42.5);
        Assert.AreEqual(-10, Added(), 1);
        bench.Rig.Inject(FaultKeys.EventFor('s', bench.Seconds)!);
        Run(1.2);
        Assert.AreEqual(5, Added(), 1);
    }

    [TestMethod]
    public void A_capital_key_acts_on_remifentanil_and_the_view_shows_it_within_a_small_terminal()
    {
        Start(10);
        bench.Rig.Inject(FaultKeys.EventFor('U', bench.Seconds)!);
        Run(8);
        using var screen = new StringWriter();
        IAnsiConsole terminal = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(screen) });
        (terminal.Profile.Width, terminal.Profile.Capabilities.Ansi) = (80, false);

        terminal.Write(LiveView.Draw(BenchPicture.Of(bench.Rig), 60, ["[red] is only text"]));

        Assert.MatchesRegex(@"propofol +talking +infusing.*\n *remifentanil +unplugged +stopped", screen.ToString());
        Assert.MatchesRegex(@"true BIS \d+\.\d +measured BIS \d+\.\d", screen.ToString());
        Assert.Contains("[red] is only text", screen.ToString());
        Assert.IsLessThan(24, screen.ToString().Count('\n'));
    }

    private void Start(double seconds)
    {
        keyboard.Type("start");
        Run(seconds);
    }

    private void Run(double seconds)
    {
        for (long endUs = nowUs + (long)(seconds * 1e6); nowUs < endUs; nowUs += 3000)
        {
            bench.Step(nowUs);
            firmware.Poll(nowUs / 1000);
        }
    }
}
