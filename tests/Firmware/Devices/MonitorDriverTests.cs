using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using NanoTiva.Protocols;
using static NanoTiva.Tests.Core.Streams;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class MonitorDriverTests
{
    [TestMethod]
    public void The_worked_packets_give_a_reading_and_then_no_signal()
    {
        var bench = new Bench(MonitorProtocol.Binary);
        byte[] request = new byte[64];
        CollectionAssert.AreEqual(
            Hex("BA AB 00 00 0D 00 01 00 04 00 00 00 73 00 00 00 00 00 01 00 00 86 00"),
            request[..bench.Link.ToDevice.Receive(request, 0)]);
        bench.Inject(GoodPacket);
        Assert.AreEqual((1, 452, 974, MonitorStatus.Good), bench.Seen);
        Assert.AreEqual((0, 269), (bench.Driver.SuppressionTenths, bench.Driver.EmgTenths));
        bench.Inject(LostSignalPacket);
        Assert.AreEqual((1, 452, 974, MonitorStatus.NoSignal), bench.Seen);
    }

    [TestMethod]
    [DataRow(52, 120, 24, true)]
    [DataRow(53, 364, 24, true)]
    [DataRow(52, 156, 36, true)]
    [DataRow(53, 400, 36, true)]
    [DataRow(1120, 156, 36, true)]
    [DataRow(1121, 400, 36, true)]
    [DataRow(52, 132, 24, false)]
    [DataRow(52, 96, 12, false)]
    [DataRow(1120, 192, 36, false)]
    [DataRow(1122, 288, 36, false)]
    [DataRow(1123, 532, 36, false)]
    public void A_known_length_is_read_at_its_own_offsets_and_any_other_is_named(
        int message, int length, int channelBytes, bool known)
    {
        var bench = new Bench(MonitorProtocol.Binary);
        byte[] packet = new byte[20 + length + 2];
        GoodPacket.AsSpan(20, 48).CopyTo(packet.AsSpan(20));

        // Everything but the combined channel's BIS and SQI would read as a plausible 77.1.
        packet.AsSpan(68).Fill(3);
        BitConverter.TryWriteBytes(packet.AsSpan(68 + 2 * channelBytes + 6), (short)452);
        BitConverter.TryWriteBytes(packet.AsSpan(68 + 2 * channelBytes + 16), 974);
        BisPacket.SealMessage(packet, 7, 4, message, 5, length);

        bench.Inject(packet);

        Assert.AreEqual(known ? (1, 452, 974, MonitorStatus.Good) : (0, 0, 0, MonitorStatus.Silent), bench.Seen);
        Assert.AreEqual(known ? 0 : length, bench.Driver.UnknownLength);
    }

    [TestMethod]
    [DataRow(375, 6004, 375, 600)]
    [DataRow(-32768, -32768, -1, -1)]
    [DataRow(1001, 10_100, -1, -1)]
    public void A_packets_suppression_and_EMG_are_the_combined_channels(int sr, int emg, int srTenths, int emgTenths)
    {
        var bench = new Bench(MonitorProtocol.Binary);
        byte[] packet = GoodPacket;
        BitConverter.TryWriteBytes(packet.AsSpan(116), (short)sr);
        BitConverter.TryWriteBytes(packet.AsSpan(130), (short)emg);
        BisPacket.Seal(packet, 7, BisPacket.Data, 132);

        bench.Inject(packet);

        MonitorDriver driver = bench.Driver;
        Assert.AreEqual((452, srTenths, emgTenths), (driver.BisTenths, driver.SuppressionTenths, driver.EmgTenths));
    }

    [TestMethod]
    [DataRow("    37.5", "    60.0", 375, 600)]
    [DataRow("   3#7.5", " -3276.8", -1, -1)]
    [DataRow("   37.5", "        ", -1, -1)]
    public void A_records_damaged_suppression_or_EMG_does_not_cost_it_its_BIS(
        string sr, string emg, int srTenths, int emgTenths)
    {
        var bench = new Bench(MonitorProtocol.Ascii);
        string[] fields = Record().Split('|');
        (fields[26], fields[31]) = (sr, emg);

        bench.Inject(Bytes(string.Join('|', fields)));

        MonitorDriver driver = bench.Driver;
        Assert.AreEqual((473, srTenths, emgTenths), (driver.BisTenths, driver.SuppressionTenths, driver.EmgTenths));
    }

    [TestMethod]
    public void The_emulators_packet_is_the_worked_one_but_for_its_numbering()
    {
        var bench = new Bench(MonitorProtocol.Binary);
        bench.Run(2);
        bench.Monitor.Measure(45.2, 97.4, bench.NowUs);
        byte[] packet = new byte[142];
        bench.Link.FromDevice.Receive(packet, long.MaxValue);
        packet[BisPacket.MessageSequenceAt] = 5;
        BisPacket.Seal(packet, 7, BisPacket.Data, 132);
        CollectionAssert.AreEqual(GoodPacket, packet);
    }

    [TestMethod]
    [DataRow("0.0", "100.0", 27, MonitorStatus.Good)]
    [DataRow("100.0", "50.0", 27, MonitorStatus.Good)]
    [DataRow("0.0", "0.0", 27, MonitorStatus.NoSignal)]
    [DataRow("47.3", "49.9", 27, MonitorStatus.PoorQuality)]
    [DataRow("-3276.8", "90.0", 27, MonitorStatus.NoSignal)]
    [DataRow("100.1", "90.0", 27, MonitorStatus.NoSignal)]
    [DataRow("47.3", "255.0", 27, MonitorStatus.NoSignal)]
    [DataRow("47.3", "90.0", 0, MonitorStatus.NoSignal)]
    [DataRow("47.3", "90.0", 57, MonitorStatus.SimulatorSensor)]
    [DataRow("47.3", "90.0", 87, MonitorStatus.SimulatorSensor)]
    [DataRow("47.3", "90.0", 97, MonitorStatus.SimulatorSensor)]
    [DataRow("47.3", "90.0", 137, MonitorStatus.SimulatorSensor)]
    [DataRow("47.3", "90.0", 177, MonitorStatus.SimulatorSensor)]
    public void Only_a_real_sensors_reliable_value_counts(string bis, string sqi, int sensor, MonitorStatus status)
    {
        var bench = new Bench(MonitorProtocol.Ascii);
        bench.Inject(Bytes(Record(bis, sqi, sensor: sensor)));
        Assert.AreEqual((status, status == MonitorStatus.Good ? 1 : 0), (bench.Driver.Status, bench.Driver.Readings));
    }

    [TestMethod]
    [DataRow("65534 65535 0 1", 4)]
    [DataRow("10 10 10 11", 2)]
    [DataRow("10 8 9 10 11", 2)]
    [DataRow("10 8 9 8 9 8 9", 1)]
    [DataRow("500 0 1 2 3", 3)]
    public void Repeated_and_stale_packets_do_not_count_but_a_new_numbering_does(string sequences, int readings)
    {
        var bench = new Bench(MonitorProtocol.Binary);
        byte[] packet = GoodPacket;
        foreach (int sequence in sequences.Split(' ').Select(int.Parse))
        {
            BisPacket.Seal(packet, sequence, BisPacket.Data, 132);
            bench.Inject(packet);
        }

        Assert.AreEqual(readings, bench.Driver.Readings);
    }

    [TestMethod]
    [DataRow("12/31/2031 23:59:57,01/01/2032 00:00:02", 2)]
    [DataRow("10/26/2031 02:59:57,10/26/2031 02:00:02,10/26/2031 02:00:07", 2)]
    public void Records_go_on_counting_through_midnight_and_a_clock_that_is_set_back(string times, int readings)
    {
        var bench = new Bench(MonitorProtocol.Ascii);
        Array.ForEach(times.Split(','), time => bench.Inject(Bytes(Record(time: time))));
        Assert.AreEqual(readings, bench.Driver.Readings);
    }

    // A dash is a record that was lost.
    [TestMethod]
    [DataRow("00:00 - 00:10", 2)]
    [DataRow("00:00 - 00:05 00:05", 1, DisplayName = "A stuck monitor whose first copy was lost")]
    [DataRow("00:00 00:00 07:00 00:00", 1, DisplayName = "A stuck monitor, and a damaged digit")]
    [DataRow("00:00 07:05 00:10", 2, DisplayName = "A damaged digit costs only its own record")]
    [DataRow("00:00 30:05 30:10 30:15", 3, DisplayName = "A clock that is set forward")]
    public void A_time_stamp_must_keep_up_with_the_clock(string stamps, int readings)
    {
        var bench = new Bench(MonitorProtocol.Ascii);
        foreach (string stamp in stamps.Split(' '))
        {
            bench.Inject(stamp == "-" ? [] : Bytes(Record(time: "10/26/2031 08:" + stamp)));
            Enumerable.Range(0, 4).ToList().ForEach(_ => bench.Inject([]));
        }

        Assert.AreEqual(readings, bench.Driver.Readings);
    }

    [TestMethod]
    [DataRow(MonitorProtocol.Binary, 60)]
    [DataRow(MonitorProtocol.Ascii, 12)]
    public void The_stream_is_started_and_read_without_allocating(MonitorProtocol protocol, int perMinute)
    {
        var bench = new Bench(protocol);
        bench.Run(20);
        (int readings, int sent, long bytes) = (bench.Driver.Readings, bench.SentValid, Allocated());
        bench.Run(60);
        Assert.AreEqual(bytes, Allocated());
        Assert.AreEqual((readings + perMinute, 435, 900, MonitorStatus.Good), bench.Seen);
        Assert.AreEqual((perMinute, 60 / perMinute), (bench.SentValid - sent, bench.Driver.IntervalSeconds));
    }

    [TestMethod]
    [DataRow(MonitorProtocol.Binary)]
    [DataRow(MonitorProtocol.Ascii)]
    public void Each_fault_stops_the_readings_for_as_long_as_it_lasts(MonitorProtocol protocol)
    {
        var bench = new Bench(protocol);
        bench.Run(10);
        foreach ((Action<bool> fault, MonitorStatus status) in new (Action<bool>, MonitorStatus)[]
        {
            (on => bench.Monitor.SignalLost = on, MonitorStatus.NoSignal),
            (on => bench.Monitor.Frozen = on, MonitorStatus.Silent),
            (on => bench.Monitor.SimulatorSensor = on, MonitorStatus.SimulatorSensor),
            (on => bench.Link.Unplugged = on, MonitorStatus.Silent),
        })
        {
            int readings = bench.Driver.Readings;
            fault(true);
            bench.Run(30);
            Assert.AreEqual((readings, 435, 900, status), bench.Seen);
            fault(false);
            bench.Run(6);
            Assert.AreEqual(MonitorStatus.Good, bench.Driver.Status);
        }
    }

    [TestMethod]
    [DataRow(MonitorProtocol.Binary, 10)]
    [DataRow(MonitorProtocol.Ascii, 14)]
    public void A_monitor_that_restarts_is_asked_again(MonitorProtocol protocol, int withinSeconds)
    {
        var bench = new Bench(protocol);
        bench.Run(100);
        int readings = bench.Driver.Readings;
        bench.Monitor.Restart();
        bench.Run(3);
        Assert.AreEqual(readings, bench.Driver.Readings);
        bench.Run(withinSeconds - 3);
        Assert.IsGreaterThan(readings, bench.Driver.Readings);
    }

    [TestMethod]
    public void A_simulator_sensor_counts_when_it_is_accepted()
    {
        var bench = new Bench(MonitorProtocol.Binary, acceptSimulator: true) { Monitor = { SimulatorSensor = true } };
        bench.Run(3);
        Assert.AreEqual(MonitorStatus.Good, bench.Driver.Status);
    }

    [TestMethod]
    [DataRow(2_600_000, 1)]
    [DataRow(60_000_000, 0)]
    public void What_queued_during_a_solve_counts_but_not_what_queued_during_a_hang(int gapUs, int readings)
    {
        var bench = new Bench(MonitorProtocol.Binary);
        bench.Inject(GoodPacket, gapUs);
        bench.Inject(GoodPacket);
        Assert.AreEqual(readings, bench.Driver.Readings);
    }

    // 0.998^142 of binary packets are intact. A record is lost only by damage to about 80 of its bytes.
    [TestMethod]
    [DataRow(MonitorProtocol.Binary, 0.73)]
    [DataRow(MonitorProtocol.Ascii, 0.82)]
    public void Noise_costs_only_the_frames_that_it_hits(MonitorProtocol protocol, double share)
    {
        var bench = new Bench(protocol) { Link = { ByteErrorRate = 0.002 } };
        bench.Run(20_000);
        Assert.IsInRange(share, share + 0.05, (double)bench.Driver.Readings / bench.SentValid);
    }

    private static long Allocated() => GC.GetAllocatedBytesForCurrentThread();

    private sealed class Bench
    {
        public Bench(MonitorProtocol protocol, bool acceptSimulator = false)
        {
            Link = new SerialLink(SerialSettings.MonitorBaud(protocol), seed: 2);
            Monitor = MonitorEmulator.Create(protocol, Link);
            Driver = MonitorDriver.Create(protocol, Link.ControllerPort(() => NowUs), acceptSimulator);
            Wait(0);
        }

        public SerialLink Link { get; }

        public MonitorEmulator Monitor { get; }

        public MonitorDriver Driver { get; }

        public long NowUs { get; private set; } = -5_000_000;

        public int SentValid { get; private set; }

        public (int, int, int, MonitorStatus) Seen =>
            (Driver.Readings, Driver.BisTenths, Driver.SqiTenths, Driver.Status);

        public void Inject(byte[] bytes, long gapUs = 1_000_000)
        {
            Link.FromDevice.Send(bytes, NowUs);
            Wait(gapUs);
        }

        public void Run(int seconds)
        {
            for (int second = 0; second < seconds; second++)
            {
                SentValid += Monitor.Measure(43.46, 90, NowUs) == 43.5 ? 1 : 0;
                Wait(10_000);
                Wait(990_000);
            }
        }

        private void Wait(long us) => Driver.Poll((NowUs += us) / 1000);
    }
}
