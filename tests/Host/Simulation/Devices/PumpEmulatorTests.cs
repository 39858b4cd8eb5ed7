using System.Text;
using NanoTiva.Host.Simulation;
using NanoTiva.Protocols;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class PumpEmulatorTests
{
    private readonly SerialLink _link = new(SerialSettings.PumpBaud, 0);
    private readonly PumpEmulator _pump;
    private long _nowUs;

    public PumpEmulatorTests() => _pump = new PumpEmulator(_link, 0, 60);

    [TestMethod]
    public void It_starts_in_basic_mode_and_its_first_command_draws_the_power_alarm_instead_of_being_done()
    {
        Assert.AreEqual("\u000200A?R\u0003", Exchange("0run\r"u8));
        Assert.AreEqual("\u000200S500.0MH\u0003", Exchange("0 rat\r"u8));
        Assert.AreEqual("00S", Ask("SAF5"));
        Assert.AreEqual("", Exchange("0RUN\r"u8));
    }

    [TestMethod]
    public void An_alarm_in_reply_to_SAF_has_the_framing_asked_for_although_the_mode_stays()
    {
        Assert.AreEqual("00A?R", Ask("SAF5"));
        Assert.AreEqual("\u000200S0\u0003", Exchange("0SAF\r"u8));
    }

    [TestMethod]
    [DataRow("RAT1200.0MH", "00S?OOR")]
    [DataRow("RAT36.000MH", "00S?OOR")]
    [DataRow("RAT3,6MH", "00S?OOR")]
    [DataRow("RAT1E2MH", "00S?OOR")]
    [DataRow("RAT1700MH", "00S?OOR")]
    [DataRow("RAT0.023MH", "00S?OOR")]
    [DataRow("RAT1200MH RAT", "00S1200.MH")]
    [DataRow("DIA50.01", "00S?OOR")]
    [DataRow("STP", "00S?NA")]
    [DataRow("run", "00S?")]
    [DataRow("RUN RAT36MH RAT", "00I36.00MH")]
    [DataRow("RAT500UM RUN RAT250UM RAT", "00I250.0UM")]
    [DataRow("RUN RAT1MM", "00I?NA")]
    [DataRow("RUN DIA20", "00I?NA")]
    [DataRow("RUN CLDINF", "00I?NA")]
    [DataRow("RUN RAT9999 RAT", "00I500.0MH")]
    [DataRow("RUN RAT36 STP STP RUN RAT", "00I500.0MH")]
    [DataRow("RUN RAT0 RAT36", "00S")]
    [DataRow("RUN STP", "00P")]
    [DataRow("RUN STP VOL0", "00S")]
    [DataRow("RUN STP DIA12 DIS", "00SI0.000W0.000UL")]
    public void It_answers_as_the_manual_says(string commands, string lastReply)
    {
        EnterSafeMode();
        Assert.AreEqual(lastReply, commands.Split(' ').Select(Ask).ToArray()[^1]);
    }

    [TestMethod]
    public void It_stops_five_seconds_after_the_last_intact_packet_and_repeats_the_alarm_until_a_reply_carries_it()
    {
        EnterSafeMode();
        Ask("RAT360MH");
        Ask("RUN");
        byte[] damaged = PumpFrame.Command(0, "DIS");
        damaged[^2] ^= 1;
        Assert.Contains("00I?COM", Exchange(damaged));
        Assert.Contains("00A?T", Exchange([], seconds: 20));
        Assert.AreEqual(0.5, _pump.DeliveredMl, 1e-9);
        Assert.AreEqual("00A?T", Ask("RUN"));
        Assert.AreEqual("00SI0.500W0.000ML", Ask("DIS"));
    }

    [TestMethod]
    [DataRow("DIRINF", 1.0, "00XI0.")]
    [DataRow("DIRWDR", 0.0, "00XI0.000W0.")]
    public void It_purges_at_top_speed_in_the_direction_that_is_set(string direction, double share, string counters)
    {
        EnterSafeMode();
        Ask(direction);
        Assert.AreEqual("00X", Ask("PUR"));
        Assert.AreEqual(1699 * share, _pump.FlowMlPerHour, 1);
        string reply = Ask("DIS");
        Assert.StartsWith(counters, reply);
        Assert.AreNotEqual("00XI0.000W0.000ML", reply);
    }

    [TestMethod]
    public void It_stops_at_a_target_volume_that_was_left_set()
    {
        Exchange("\r"u8);
        Exchange("RUN\r"u8, seconds: 60);
        Assert.AreEqual(2, _pump.DeliveredMl, 1e-6);
    }

    [TestMethod]
    public void A_damaged_length_swallows_commands_until_the_line_has_been_quiet()
    {
        EnterSafeMode();
        Exchange([0x02, 0xC8, 0x30]);
        Assert.AreEqual("", Exchange(PumpFrame.Command(0, ""), seconds: 0.6));
        Assert.AreEqual("00S", Ask(""));
    }

    [TestMethod]
    public void Bytes_take_their_wire_time_and_queue_behind_each_other()
    {
        var wire = new Wire(9600);
        byte[] buffer = new byte[2000];
        wire.Send(new byte[96], -50_000);
        wire.Send(new byte[960], -50_000);
        Assert.AreEqual(50_000, wire.NextArrivalUs);
        Assert.AreEqual(47, wire.Receive(buffer, -1));
        Assert.AreEqual(1, wire.Receive(buffer, 0));
        Assert.AreEqual(48 + 480, wire.Receive(buffer, 550_000));
        Assert.AreEqual(1_050_000, wire.NextArrivalUs);
        Assert.AreEqual(480, wire.Receive(buffer, 1_050_000));
        Assert.AreEqual(long.MaxValue, wire.NextArrivalUs);
    }

    [TestMethod]
    public void A_noisy_wire_damages_its_share_of_bytes()
    {
        var wire = new Wire(57600, seed: 3) { ByteErrorRate = 0.01 };
        byte[] bytes = new byte[50_000];
        wire.Send(bytes, 0);
        wire.Receive(bytes, long.MaxValue);
        Assert.IsInRange(430, 570, bytes.Count(value => value != 0));
    }

    private void EnterSafeMode()
    {
        Exchange(PumpFrame.Command(0, "SAF5"));
        Ask("SAF5");
    }

    private string Ask(string command) => Exchange(PumpFrame.Command(0, command))[2..^3];

    private string Exchange(ReadOnlySpan<byte> bytes, double seconds = 0.05)
    {
        _link.ToDevice.Send(bytes, _nowUs);
        _pump.Advance(_nowUs += (long)(seconds * 1e6));
        byte[] reply = new byte[256];
        return Encoding.Latin1.GetString(reply, 0, _link.FromDevice.Receive(reply, _nowUs));
    }
}
