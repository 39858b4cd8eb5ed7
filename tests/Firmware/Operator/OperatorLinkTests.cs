using NanoTiva.Firmware;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Operator;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class OperatorLinkTests : IDisposable
{
    private readonly CabledBoard cabled = new();

    private OperatorClient Client => cabled.Client;

    [TestMethod]
    public void The_log_of_a_case_and_a_reboot_replays_to_the_bit_from_the_client_and_from_a_raw_capture()
    {
        cabled.Start();
        cabled.Run(30);
        Assert.IsNull(cabled.Finish(Client.Reboot()).Problem);
        cabled.Run(5);
        Assert.IsTrue(cabled.Board.Firmware.Alarms.HasFlag(Alarms.HistoryRestored));
        Assert.IsNull(cabled.Finish(Client.Ask("start")).Problem);

        // It ends between two seconds, when no record is on its way.
        cabled.Run(10.5);

        byte[] capture = System.Text.Encoding.ASCII.GetBytes(string.Join('\n', cabled.BoardEnd.Lines));
        CollectionAssert.AreEqual(LogFile.Decode(capture), cabled.Log.ToArray());
        var log = LoggedCase.Play(cabled.Log.ToArray());
        Assert.AreEqual((0, null, Mode.Automatic), (log.Disagreements, log.GapAtByte, log.Supervisor.Decision.Mode));
        Assert.IsGreaterThan(45, log.Decisions);
    }

    [TestMethod]
    public void No_write_finds_the_uart_full_even_under_a_flood_of_commands()
    {
        const double BytesPerUs = 115200 / 10 / 1e6;
        (double waiting, double most, long lastUs) = (0, 0, 0);
        cabled.BoardEnd.Wrote = count =>
        {
            waiting = Math.Max(0, waiting - (cabled.Bench.Rig.NowUs - lastUs) * BytesPerUs) + count;
            (most, lastUs) = (Math.Max(most, waiting), cabled.Bench.Rig.NowUs);
        };

        cabled.Start();
        cabled.BoardEnd.Type(string.Concat(Enumerable.Repeat("status\n", 500)));
        cabled.Run(10);

        Assert.AreEqual(64, most, "The FIFO holds 128 bytes, and two writes may come together.");
        Assert.AreEqual((Mode.Automatic, Alarms.None), (cabled.Board.Firmware.Mode, cabled.Board.Firmware.Alarms));
    }

    [TestMethod]
    public void A_record_that_does_not_fit_in_the_queue_is_refused_whole()
    {
        var link = new OperatorLink(new LineWire());
        byte[] longest = new byte[LogFormat.Overhead + PlanReader.MaxBytes];

        bool[] taken = [.. Enumerable.Range(0, 4).Select(_ => link.Write(longest, longest.Length))];

        CollectionAssert.AreEqual((bool[])[true, true, true, false], taken);
        Assert.IsTrue(link.Write(longest, 100));
    }

    [TestMethod]
    public void The_checksum_and_the_download_are_those_of_the_plan_in_force()
    {
        cabled.Run(0.1);
        Assert.AreEqual("refused: there is no plan", cabled.Finish(Client.Ask("plan")).Answer);
        cabled.Start(targetBis: 55);
        cabled.Run(5);
        cabled.Client = new OperatorClient(cabled.HostEnd, cabled.Bench.NowMs);
        byte[] plan = cabled.PlanFor(55);

        Assert.AreEqual(
            $"ok plan {Crc32.Compute(plan, 0, plan.Length - 4):X8}", cabled.Finish(Client.Ask("plan")).Answer);
        Assert.IsNull(Client.Plan);
        Assert.IsNull(cabled.Finish(Client.Download()).Problem);
        Assert.AreEqual(55, Client.Plan?.TargetBis);
    }

    [TestMethod]
    public void After_a_reboot_the_next_case_needs_no_hand_on_the_board()
    {
        cabled.Start();
        cabled.Run(2);
        cabled.Finish(Client.Ask("stop"));
        Assert.Contains("drug history", cabled.Finish(Client.Upload(cabled.PlanFor(60))).Problem!);

        cabled.Finish(Client.Reboot());
        cabled.Run(5);
        Assert.IsNull(cabled.Finish(Client.Ask("new")).Problem);
        cabled.Start(targetBis: 60);
        cabled.Run(2);
        cabled.Finish(Client.Reboot());

        Assert.AreEqual(60, cabled.Board.Firmware.Case.Supervisor.Plan.TargetBis);
    }

    [TestMethod]
    public void An_uploaded_plan_stays_in_force_in_the_other_wiring_until_another_built_in_plan_is_flashed()
    {
        double TargetAfterReboot()
        {
            cabled.Finish(Client.Reboot());
            return cabled.Board.Firmware.Case.Supervisor.Plan.TargetBis;
        }

        cabled.Run(0.1);
        cabled.Finish(Client.Upload(cabled.PlanFor(55)));
        Assert.AreEqual(55, TargetAfterReboot());

        cabled.Bench.Wiring.Remifentanil = new LineWire();
        Assert.AreEqual(55, TargetAfterReboot());

        cabled.BuiltIn = cabled.PlanFor(45);
        Assert.AreEqual(45, TargetAfterReboot());
    }

    [TestMethod]
    public void An_open_case_is_restored_even_if_no_other_plan_fits_the_wiring()
    {
        cabled.Start(targetBis: 55);
        cabled.Run(2);
        cabled.BuiltIn = PlanWriter.ToBytes(PlanSynthesis.Make(Tunings.For(ControllerKind.Pid, Demographics.Paper)));

        cabled.Finish(Client.Reboot());
        cabled.Run(5);

        Assert.IsTrue(cabled.Board.Firmware.Alarms.HasFlag(Alarms.HistoryRestored));
        Assert.IsNull(cabled.Finish(Client.Ask("new")).Problem);
        Assert.AreEqual(55, cabled.Board.Firmware.Case.Supervisor.Plan.TargetBis);
    }

    [TestMethod]
    public void A_plan_for_the_other_monitor_protocol_changes_the_port_s_baud_rate()
    {
        var monitor = new AdjustablePort();
        var loop = new ControlLoop(
            new Wiring { Monitor = monitor, Propofol = new LineWire(), Remifentanil = new LineWire() });

        loop.LoadPlan(BuiltInPlan.Bytes());
        Assert.AreEqual(57600, monitor.Baud);
        loop.LoadPlan(PlanWriter.ToBytes(PlanSynthesis.Make(cabled.Settings with { Monitor = MonitorProtocol.Ascii })));
        Assert.AreEqual(9600, monitor.Baud);
    }

    [TestMethod]
    [DataRow("reboot now")]
    [DataRow("ping")]
    [DataRow("ping 1.5")]
    [DataRow("download -1")]
    public void A_malformed_command_is_not_obeyed(string line)
    {
        cabled.Run(0.1);

        Assert.StartsWith("error:", cabled.Finish(Client.Ask(line)).Answer);
        cabled.Run(1);
        Assert.AreEqual(1, Client.PowerUps);
    }

    [TestMethod]
    public void A_late_answer_is_not_taken_for_the_next_command_s()
    {
        cabled.Start();
        cabled.BoardEnd.Far = null;
        Request lost = cabled.Finish(Client.Ask("ack"));
        Assert.AreEqual((null, "the controller did not answer 'ack'"), (lost.Answer, lost.Problem));

        cabled.BoardEnd.Far = cabled.HostEnd;
        cabled.HostEnd.Type("\nok\n");

        Assert.AreEqual("refused: the value is out of range", cabled.Finish(Client.Ask("target 5")).Answer);
    }

    [TestMethod]
    public void A_line_that_an_earlier_program_left_unfinished_is_not_obeyed()
    {
        cabled.Start();
        cabled.BoardEnd.Type("target 40");
        cabled.Client = new OperatorClient(cabled.HostEnd, cabled.Bench.NowMs);

        Assert.Contains("target 50.0", cabled.Finish(Client.Ask("status")).Answer!);
    }

    [TestMethod]
    public void A_stop_overtakes_an_upload_and_cancels_the_start_that_waits_for_it()
    {
        cabled.Run(0.1);
        Request upload = Client.Upload(cabled.PlanFor(50)), start = Client.Ask("start");

        cabled.Finish(Client.Ask("STOP"));

        Assert.AreEqual((false, true, false), (upload.IsDone, start.IsDone, start.IsOk));
        Assert.IsNull(cabled.Finish(upload).Problem);
        Assert.DoesNotContain("start", cabled.HostEnd.Lines);
    }

    [TestMethod]
    public void An_upload_fails_if_the_controller_then_holds_another_plan()
    {
        var upload = new UploadRequest(cabled.PlanFor(50));
        while (upload.Take("ok") != "plan")
        {
        }

        upload.Take($"ok plan {UploadRequest.ChecksumOf(cabled.PlanFor(51))}");

        Assert.Contains("has the checksum", upload.Problem!);
    }

    [TestMethod]
    public void A_damaged_line_of_the_log_loses_its_record_and_shows_as_a_gap()
    {
        cabled.Start();
        cabled.Run(5);
        cabled.HostEnd.Type("@NT C50202");
        cabled.Run(5);

        var log = LoggedCase.Play(cabled.Log.ToArray());
        Assert.IsNotNull(log.GapAtByte);
        Assert.IsGreaterThanOrEqualTo(cabled.Board.Firmware.Case.Decisions - 2, log.Decisions);
    }

    public void Dispose() => cabled.Dispose();

    private sealed class AdjustablePort : IAdjustablePort
    {
        public int Baud { get; private set; }

        public void SetBaud(int baud) => Baud = baud;

        public int Read(byte[] buffer, int offset, int count) => 0;

        public void Write(byte[] buffer, int offset, int count)
        {
        }
    }
}
