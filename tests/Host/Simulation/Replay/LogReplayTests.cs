using System.Buffers.Binary;
using System.Text;
using NanoTiva.Control;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Operator;
using NanoTiva.Host.Simulation;
using NanoTiva.Numerics;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class LogReplayTests
{
    private const string Eventful = """
        minutes = 8
        [[event]]
        at_s = 200
        kind = "target"
        bis = 45
        [[event]]
        at_s = 250
        kind = "bolus"
        propofol_mg = 30
        announced = true
        [[event]]
        at_s = 300
        kind = "signal-loss"
        for_s = 30
        [[event]]
        at_s = 400
        kind = "occlusion"
        pump = "remifentanil"
        for_s = 20
        """;

    private static readonly Lazy<byte[]> Log = new(() => ReplayRun.Simulate(Eventful).Log);

    [TestMethod]
    [DataRow("clinical", "")]
    [DataRow("clinical", "\n[monitor]\nprotocol = \"ascii\"")]
    [DataRow("clinical", "\n[[event]]\nat_s = 440\nkind = \"controller-reset\"")]
    [DataRow("pid", "")]
    public void A_log_gives_its_decisions_and_its_case_again(string controller, string more)
    {
        (string trace, byte[] log) = ReplayRun.Simulate(Eventful + more, $"--controller {controller}");
        var run = ReplayRun.Of(log);
        int decisions = LogRecords.Find(log).Count(record => record.Kind == RecordKind.Decision);
        Assert.Contains($"All {decisions} decisions in the log are reproduced exactly.", run.Cli.AssertDone().Output);

        // The simulated patient is the typical one, so the recorded doses must give the true concentrations.
        double?[] truth = ReplayRun.Numbers(trace, "propofol_ce"), model = run.Column("propofol_ce");
        foreach (int t in (int[])[30, 240, 290, 320, 415, 470])
        {
            Assert.AreEqual(truth[t]!.Value, model[t]!.Value, 0.05, $"at {t} s");
            Assert.AreEqual(ReplayRun.Cells(trace, "mode")[t], ReplayRun.Cells(run.Trace, "mode")[t], $"at {t} s");
        }

        Assert.AreEqual(45, run.Column("target")[210]);
        Assert.IsNull(run.Column("bis_measured")[320]);
        Assert.DoesNotContain("advice", run.Trace + run.Report);
    }

    [TestMethod]
    public void The_sensitivity_shown_is_the_one_that_the_supervisor_acted_on()
    {
        var supervisor = LoggedCase.Play(Log.Value).Supervisor;
        double learnt = ((LearningMpc)supervisor.Dosing.Controller.Law).Estimator.Sensitivity;
        Assert.AreEqual(learnt, ReplayRun.Of(Log.Value).Column("sensitivity")[^1]!.Value, 1e-8);
    }

    [TestMethod]
    public void An_altered_decision_fails_the_replay_although_its_checksum_is_right()
    {
        byte[] log = [.. Log.Value];
        LogRecord record = LogRecords.Find(log).Last(found => found.Numbers()?.Length == DecisionFields.StepCount);
        int end = record.End - LogFormat.ChecksumBytes;
        log[end - 1] ^= 2;
        BinaryPrimitives.WriteUInt16LittleEndian(
            log.AsSpan(end), (ushort)Crc16.Compute(log, record.Offset, end - record.Offset));

        var run = ReplayRun.Of(log);
        Assert.AreEqual(1, run.Cli.Code);
        Assert.Contains("1 of the log's", run.Cli.Error);
        Assert.DoesNotContain("reproduced exactly", run.Cli.Output + run.Report);
    }

    [TestMethod]
    public void A_lost_record_fails_the_replay_and_a_torn_last_one_does_not()
    {
        LogRecord lost = LogRecords.Find(Log.Value).ElementAt(100);
        var holed = ReplayRun.Of([.. Log.Value[..lost.Offset], .. Log.Value[lost.End..]]);
        Assert.AreEqual(1, holed.Cli.Code);
        Assert.Contains($"before byte {lost.Offset}", holed.Cli.Error);
        Assert.Contains("not a whole record", ReplayRun.Of(Log.Value[..^3]).Cli.AssertDone().Output);
    }

    [TestMethod]
    public void A_log_captured_from_a_debug_link_replays_as_the_log_does()
    {
        string capture = "boot\r\n" + string.Concat(LogRecords.Find(Log.Value).Select(
            record => $"{OperatorLink.LogMark}{Convert.ToHexString(Log.Value[record.Offset..record.End])}\r\n"));
        Assert.AreEqual(ReplayRun.Of(Log.Value).Summary, ReplayRun.Of(Encoding.ASCII.GetBytes(capture)).Summary);
    }

    [TestMethod]
    public void A_log_takes_no_other_patient() =>
        ReplayRun.Of(Log.Value, "--weight 70").Cli.AssertRefused("carries its own patient");

    [TestMethod]
    public void The_trace_of_a_run_or_of_a_replay_gives_its_own_concentrations_again()
    {
        const string paperPatient = "--sex female --age 56 --height 180 --weight 92";
        var ofRun = ReplayRun.Of(ReplayRun.Simulate("minutes = 5\ntarget = 44").Trace, paperPatient);
        Assert.AreEqual(0, ofRun.Metric("propofol_ce_difference_percent"), 0.05);
        Assert.AreEqual(44, ofRun.Column("target")[100]);

        var ofReplay = ReplayRun.Of(ReplayRun.Of(Log.Value).Trace, paperPatient);
        Assert.AreEqual(0, ofReplay.Metric("propofol_ce_difference_percent"), 0.05);
        Assert.AreEqual(30, ofReplay.Column("propofol_bolus_mg").Sum());
    }
}
