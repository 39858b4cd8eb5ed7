using System.Device.Gpio;
using System.Text;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Simulation;
using NanoTiva.Protocols;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class BoardLoopTests : IDisposable
{
    private readonly FakePins pins = new();
    private readonly RigClock bench = new();
    private readonly Capture link;
    private readonly GpioController gpio;
    private readonly RigPorts ports;

    public BoardLoopTests() =>
        (gpio, link, ports) = (new GpioController(pins), new Capture(bench), new RigPorts(bench.Wiring));

    // It is switched on at its first use, so that a test can set the scene before.
    private BoardLoop Board => field ??= PowerUp(gpio);

    [TestMethod]
    public void The_start_button_starts_both_pumps_and_the_stop_button_stops_them()
    {
        Run(5);
        Assert.AreEqual(0, bench.PumpsRunning);

        Press(Pins.Start);
        Assert.AreEqual(2, bench.PumpsRunning);
        Assert.IsTrue(pins[Pins.Status]);

        Press(Pins.Stop, 0.1);
        Assert.AreEqual(0, bench.PumpsRunning);
        Run(10);
        Assert.AreEqual(0, bench.PumpsRunning);
    }

    [TestMethod]
    public void A_typed_stop_halts_both_pumps_within_50_ms_at_any_point_in_the_period()
    {
        ports.Operator = bench.Operator;
        Run(5);

        // The real law pauses propofol after its opening bolus.
        Board.Firmware.Case.Supervisor.Dosing.Controller.Law = new HostileLaw(0.1);
        for (int delayMs = 0; delayMs < 5100; delayMs += delayMs % 1000 < 100 ? 10 : 300)
        {
            bench.Operator.Type("start");
            Run(1 + delayMs / 1000.0);
            Assert.AreEqual(2, bench.PumpsRunning);

            bench.Operator.Type("stop");
            Run(0.03);
            Assert.AreEqual(0, bench.PumpsRunning, $"after {delayMs} ms");
            Run(0.5);
        }
    }

    [TestMethod]
    [DataRow(250, true)]
    [DataRow(6, false)]
    public void A_slow_debug_link_loses_lines_with_an_alarm_and_does_not_slow_the_loop(int lineMs, bool tooSlow)
    {
        Start();
        link.LineMs = lineMs;
        Run(130);

        Assert.AreEqual(2, bench.PumpsRunning);
        Assert.AreEqual(tooSlow, Board.Firmware.Alarms.HasFlag(Alarms.LogFailed));
        Assert.IsFalse(Board.Firmware.Alarms.HasFlag(Alarms.Overrun));
        Assert.IsTrue(!tooSlow || link.WaitedMs == 3 * lineMs, "One line a minute is tried.");
    }

    [TestMethod]
    public void A_capture_that_begins_just_before_the_start_replays_although_the_link_was_slow()
    {
        link.LineMs = 250;
        Run(5);
        link.LineMs = 0;
        link.Text.Clear();
        Start();
        Run(20);
        using var scratch = new ScratchFolder();

        var log = LoggedCase.Play(
            LogFile.Read(scratch.Write("capture.txt", Encoding.ASCII.GetBytes(link.Text.ToString()))));

        Assert.AreEqual((0, Mode.Automatic), (log.Disagreements, log.Supervisor.Decision.Mode));
        Assert.IsGreaterThan(20, log.Decisions);
    }

    [TestMethod]
    public void A_case_outlasts_a_reset_in_the_flash_store_and_waits_for_a_start()
    {
        using var scratch = new ScratchFolder();
        bench.Wiring.Journal = new FlashStore(scratch.PathOf("flash-"), bench);
        Start();
        Run(30);

        using var freshPins = new FakePins();
        using var freshGpio = new GpioController(freshPins);
        BoardLoop again = PowerUp(freshGpio);
        bench.Repeat(again.Step, 3);

        Assert.AreEqual((Mode.Standby, 0), (again.Firmware.Mode, bench.PumpsRunning));
        Assert.IsTrue(again.Firmware.Alarms.HasFlag(Alarms.HistoryRestored));
        Assert.IsGreaterThan(0, again.Firmware.Case.Supervisor.Dosing.Controller.PropofolCe);
    }

    [TestMethod]
    public void A_board_without_its_flash_says_so_before_the_start_and_still_doses()
    {
        using var scratch = new ScratchFolder();
        bench.Wiring.Journal = new FlashStore(scratch.PathOf("absent/flash-"), bench);
        Run(3);
        Assert.IsTrue(Board.Firmware.Alarms.HasFlag(Alarms.JournalFailed));
        Start();
    }

    [TestMethod]
    public void A_monitor_message_of_unknown_length_is_named_once_on_both_links()
    {
        var wire = new LineWire();
        ports.Operator = wire;
        byte[] packet = new byte[310];
        BisPacket.SealMessage(packet, 1, BisPacket.VariablesRouting, 1122, 1, 288);
        for (int second = 0; second < 3; second++)
        {
            Run(1.5);
            bench.Rig.MonitorLink.FromDevice.Send(packet, bench.Rig.NowUs);
        }

        const string Notice = "notice: the monitor sends a message that cannot be read; its length in bytes is 288";
        Assert.ContainsSingle(line => line == Notice, wire.Lines);
        Assert.ContainsSingle(line => line == Notice, link.Text.ToString().Split("\r\n"));
    }

    [TestMethod]
    public void A_glitch_is_no_press_and_a_bouncing_press_is_one()
    {
        Run(5);
        Press(Pins.Start, 0.01);
        Assert.AreEqual(0, bench.PumpsRunning);

        for (int bounce = 0; bounce < 7; bounce++)
        {
            pins[Pins.Start] = !pins[Pins.Start];
            Run(0.005);
        }

        Run(1);
        Press(Pins.Stop, 0.01);
        Assert.AreEqual(2, bench.PumpsRunning);
        Assert.DoesNotContain("refused", link.Text.ToString());
    }

    [TestMethod]
    public void A_start_button_that_is_stuck_from_power_up_starts_nothing()
    {
        pins[Pins.Start] = false;
        Run(10);

        Assert.AreEqual(0, bench.Rig.Propofol.Delivered);
        Assert.DoesNotContain("refused", link.Text.ToString());
    }

    [TestMethod]
    public void With_the_stop_wire_broken_neither_the_button_nor_a_typed_start_gives_any_drug()
    {
        ports.Operator = bench.Operator;
        pins[Pins.Stop] = true;
        Run(5);
        Press(Pins.Start);
        bench.Operator.Type("start");
        Run(5);

        Assert.AreEqual(0, bench.Rig.Propofol.Delivered + bench.Rig.Remifentanil.Delivered);
    }

    [TestMethod]
    public void A_stop_that_is_pressed_and_released_during_a_long_step_still_stops()
    {
        Start();
        pins[Pins.Stop] = true;
        bench.Sleep(500);
        pins[Pins.Stop] = false;
        Run(0.2);

        Assert.AreEqual(0, bench.PumpsRunning);
    }

    [TestMethod]
    public void The_alarm_pin_is_high_until_the_acknowledge_button_is_pressed()
    {
        Start();
        Assert.IsFalse(pins[Pins.Alarm]);

        bench.Rig.Monitor.SignalLost = true;
        Run(15);
        Assert.IsTrue(pins[Pins.Alarm]);

        Press(Pins.Acknowledge);
        Assert.IsFalse(pins[Pins.Alarm]);
    }

    [TestMethod]
    public void Only_a_long_press_of_acknowledge_clears_the_last_case_from_the_pumps()
    {
        bench.Rig.Propofol.Pump.CounterMl = 12;
        Run(5);
        Press(Pins.Acknowledge, 2);
        Press(Pins.Start);
        Assert.AreEqual(0, bench.PumpsRunning);
        Assert.Contains("refused: a pump's counter", link.Text.ToString());

        Press(Pins.Acknowledge, 3.5);
        Start();
    }

    [TestMethod]
    public void The_heartbeat_goes_on_and_no_input_is_read_while_the_buttons_rest()
    {
        Start();
        (int beats, int reads) = (pins.Beats, pins.InputReads);
        Run(10);

        Assert.AreEqual(39, pins.Beats - beats, 1);
        Assert.AreEqual(reads, pins.InputReads);
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void An_exception_stops_both_pumps_long_before_their_time_out(bool pinsFail)
    {
        var monitor = new FailingPort(bench.Wiring.Monitor);
        bench.Wiring.Monitor = monitor;
        Start();
        (pins.Broken, monitor.Broken) = (pinsFail, !pinsFail);
        double rate = bench.Rig.Propofol.RatePerSecond, given = bench.Rig.Propofol.Delivered;

        bench.Repeat(Board.Step, 0.6);

        Assert.IsTrue(Board.IsHalted);
        Assert.AreEqual(0, bench.PumpsRunning);
        Assert.IsLessThan(0.5 * rate, bench.Rig.Propofol.Delivered - given);
        Assert.AreEqual(!pinsFail, pins[Pins.Alarm]);
        Assert.Contains("halted: IOException", link.Text.ToString());
    }

    [TestMethod]
    public void A_shared_line_without_a_plan_for_it_sounds_the_alarm()
    {
        bench.Wiring.Remifentanil = bench.Wiring.Propofol;
        Run(1);

        Assert.IsTrue(pins[Pins.Alarm]);
        Assert.AreEqual(Alarms.NoPlan, Board.Firmware.Alarms);
    }

    [TestMethod]
    public void With_no_operator_port_and_no_debugger_nothing_is_printed_and_no_alarm_sounds_for_it()
    {
        (link.HasDebugger, link.LineMs) = (false, 250);
        Press(Pins.Start);
        Start();
        Run(20);
        Assert.AreEqual((Alarms.None, false), (Board.Firmware.Alarms, pins[Pins.Alarm]));

        pins.Broken = true;
        bench.Repeat(Board.Step, 1);
        Assert.AreEqual((true, ""), (Board.IsHalted, link.Text.ToString()));
    }

    [TestMethod]
    [DataRow(Pins.Alarm, false)]
    [DataRow(Pins.Stop, true)]
    public void A_pin_that_cannot_be_set_up_halts_the_board_which_says_so_and_can_be_rebooted(int pin, bool sounds)
    {
        var wire = new LineWire();
        (ports.Operator, pins.Taken) = (wire, pin);
        wire.Type("start\nreboot\n");

        bench.Repeat(Board.Step, 1);

        const string Halt = "halted: IOException The pin is taken.";
        CollectionAssert.AreEqual((string[])["notice: powered up", Halt, $"refused: {Halt}", "ok"], wire.Lines);
        Assert.Contains(Halt, link.Text.ToString());
        Assert.AreEqual((true, sounds, 0), (Board.RebootIsDue, pins[Pins.Alarm], pins.Beats - (sounds ? 1 : 0)));
    }

    [TestMethod]
    public void A_jumper_that_cannot_be_read_still_sounds_the_alarm()
    {
        pins.Taken = Pins.Jumper;
        var board = new NamedPorts(bench) { Gpio = gpio };

        new BoardLoop(new Panel(board), bench, link).PowerUp(board, BuiltInPlan.Bytes());

        Assert.IsTrue(pins[Pins.Alarm]);
        Assert.Contains("halted: IOException", link.Text.ToString());
    }

    [TestMethod]
    [DataRow("utf-8")]
    [DataRow("utf-16")]
    public void A_capture_of_the_debug_link_replays_whatever_lies_around_its_lines(string encodingName)
    {
        Press(Pins.Start);
        Start();
        Run(20);
        var encoding = Encoding.GetEncoding(encodingName);
        string text = link.Text.ToString().Replace("\r\n", "\r\nThe thread 0x2 has exited\n09:30:01.5 > ");
        using var scratch = new ScratchFolder();

        var log = LoggedCase.Play(LogFile.Read(
            scratch.Write("capture.txt", [.. encoding.Preamble, 0xE0, 0x00, .. encoding.GetBytes(text)])));

        Assert.AreEqual((Board.Firmware.Case.Decisions, 0, null), (log.Decisions, log.Disagreements, log.GapAtByte));
        Assert.AreEqual(Mode.Automatic, log.Supervisor.Decision.Mode);
    }

    [TestMethod]
    [DataRow(false, "none; COM1 57600; COM2 19200; COM3 19200")]
    [DataRow(true, "COM3 115200; COM1 57600; COM2 19200; COM2 19200")]
    public void The_jumper_chooses_between_a_line_for_each_pump_and_an_operator_port(bool jumper, string expected)
    {
        pins[Pins.Jumper] = !jumper;
        var board = new NamedPorts(bench) { Gpio = gpio };
        var wiring = new Wiring { Operator = board.OpenOperator() };

        board.Connect(wiring);

        IBytePort?[] all = [wiring.Operator, wiring.Monitor, wiring.Propofol, wiring.Remifentanil];
        Assert.AreEqual(expected, string.Join("; ", all.Select(port => port is null ? "none" : board.Names[port])));
        Assert.AreEqual(jumper, wiring.Propofol == wiring.Remifentanil);
    }

    [TestMethod]
    public void A_port_that_will_not_open_is_named_on_both_links()
    {
        var wire = new LineWire();
        using var absent = new SerialLine("/absent", 9600, bench);
        (ports.Operator, bench.Wiring.Monitor) = (wire, absent);
        Run(0.1);

        Assert.Contains("notice: cannot open /absent", wire.Lines);
        Assert.AreEqual("notice: cannot open /absent\r\n", link.Text.ToString());
    }

    public void Dispose()
    {
        gpio.Dispose();
        pins.Dispose();
    }

    private BoardLoop PowerUp(GpioController controller)
    {
        var board = new BoardLoop(new Panel(new Pins(bench) { Gpio = controller }), bench, link);
        board.PowerUp(ports, BuiltInPlan.Bytes());
        return board;
    }

    private void Run(double seconds)
    {
        bench.Repeat(Board.Step, seconds);
        Assert.IsFalse(Board.IsHalted, link.Text.ToString());
    }

    private void Start()
    {
        Run(5);
        Press(Pins.Start);
        Assert.AreEqual(2, bench.PumpsRunning);
    }

    private void Press(int pin, double seconds = 0.2)
    {
        Run(0.1);
        pins[pin] = !pins[pin];
        Run(seconds);
        pins[pin] = !pins[pin];
        Run(0.5);
    }

    private sealed class Capture(Clock clock) : DebugLink(clock)
    {
        private readonly Clock clock = clock;

        public StringBuilder Text { get; } = new();

        public int LineMs { get; set; }

        public int WaitedMs { get; private set; }

        public bool HasDebugger { get; set; } = true;

        protected override bool IsAttached => HasDebugger;

        protected override void Print(string text)
        {
            Text.Append(text);
            if (text == "\r\n" && LineMs > 0)
            {
                clock.Sleep(LineMs);
                WaitedMs += LineMs;
            }
        }
    }

    private sealed class NamedPorts(Clock clock) : Pins(clock)
    {
        public Dictionary<IBytePort, string> Names { get; } = [];

        protected override IBytePort Open(string name, int baud)
        {
            var port = new LineWire();
            Names[port] = $"{name} {baud}";
            return port;
        }
    }

    private sealed class FailingPort(IBytePort port) : IBytePort
    {
        public bool Broken { get; set; }

        public int Read(byte[] buffer, int offset, int count) =>
            Broken ? throw new IOException("The port has failed.") : port.Read(buffer, offset, count);

        public void Write(byte[] buffer, int offset, int count) => port.Write(buffer, offset, count);
    }
}
