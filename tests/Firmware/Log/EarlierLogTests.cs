using NanoTiva.Firmware;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Simulation;
using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Tests.Host;

namespace NanoTiva.Tests.Firmware;

/// <summary>Logs that other rules decided. The expected values are from the trace that their version wrote.</summary>
[TestClass]
internal sealed class EarlierLogTests
{
    private const long BeganUnixSeconds = 1_767_346_200;

    private static readonly byte[] Hang =
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Data", "format-1-hang.log"));

    [TestMethod]
    public void A_log_of_format_1_shows_the_decisions_that_it_holds_and_is_not_called_altered()
    {
        var run = ReplayRun.Of(Hang);

        Assert.Contains("shown as logged", run.Cli.AssertDone().Output);
        Assert.DoesNotContain("altered", run.Cli.Output + run.Cli.Error + run.Report);
        Assert.AreEqual("automatic", ReplayRun.Cells(run.Trace, "mode")[210]);
        Assert.AreEqual("overrun propofol-restarted remifentanil-restarted", ReplayRun.Cells(run.Trace, "alarms")[210]);
        Assert.AreEqual(0.17594, run.Column("decided_propofol_mg_s")[210]!.Value, 1e-4);
        Assert.AreEqual(45, run.Column("target")[290]);
        Assert.AreEqual(2.449, run.Column("propofol_ce")[290]!.Value, 0.05);
    }

    [TestMethod]
    public void A_log_of_format_2_opens_whole_across_its_restart()
    {
        var run = ReplayRun.Of(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Data", "format-2.log")));

        Assert.Contains("shown as logged", run.Cli.AssertDone().Output);
        (string[] modes, string[] alarms) = (ReplayRun.Cells(run.Trace, "mode"), ReplayRun.Cells(run.Trace, "alarms"));
        Assert.HasCount(302, modes);
        Assert.AreEqual(("fallback", "signal-lost"), (modes[120], alarms[120]));
        Assert.AreEqual(("automatic", "propofol-silent"), (modes[155], alarms[155]));
        Assert.AreEqual(("standby", "case-under-way propofol-restarted history-restored"), (modes[195], alarms[195]));
        Assert.AreEqual(("stopped", ""), (modes[290], alarms[290]));
        Assert.AreEqual((45, 49.7), (run.Column("target")[250], run.Column("bis_measured")[250]));
        Assert.AreEqual(0.34333, run.Column("decided_propofol_mg_s")[250]!.Value, 1e-4);
        Assert.AreEqual(2.3225, run.Column("propofol_ce")[290]!.Value, 1e-3);
        Assert.AreEqual(127.343, run.Column("propofol_mg_s").Sum()!.Value, 1e-3);
        Assert.IsTrue(run.Column("emg_db").Concat(run.Column("suppression_percent")).All(value => value is null));
    }

    [TestMethod]
    public void A_log_of_format_1_is_resumed_with_its_history_and_what_is_added_is_checked()
    {
        byte[] old = Timed(Hang);
        LoggedCase past = Resumption.Play(old, null);
        Assert.AreEqual(45, past.Supervisor.Dosing.Controller.TargetBis);
        Assert.AreEqual(2.48, past.Supervisor.Dosing.Controller.PropofolCe, 0.05);
        var bench = new RigClock();
        var added = new MemoryLog();
        bench.Wiring.Log = added;
        var firmware = new ControlLoop(bench.Wiring);
        void Run(double seconds) => bench.Repeat(
            () =>
            {
                firmware.Poll(bench.NowMs());
                bench.Sleep(5);
            },
            seconds);

        firmware.Resume(past.Supervisor, past.PlanBytes, past.Last, 20, nowMs: 0);
        Run(10);
        Assert.AreEqual((Mode.Standby, 0), (firmware.Mode, bench.PumpsRunning));
        bench.Operator.Type("start");
        Run(10);

        Assert.AreEqual((Mode.Automatic, 2), (firmware.Mode, bench.PumpsRunning));
        var whole = LoggedCase.Play([.. old, .. added.ToArray()]);
        Assert.AreEqual((past.Decisions, 0, null), (whole.Unchecked, whole.Disagreements, whole.GapAtByte));
        Assert.IsGreaterThan(past.Decisions + 18, whole.Decisions);
    }

    [TestMethod]
    public void A_log_of_this_format_that_names_other_rules_is_shown_as_it_stands()
    {
        Trial trial = new Trial(ControllerKind.Clinical).Until(100.5);
        byte[] log = trial.Oracle.Log.ToArray();
        foreach (LogRecord record in LogRecords.Find(log).Where(found => found.Kind == RecordKind.Checkpoint))
        {
            // The first number is the rules' identity, and this halves or doubles it.
            log[record.Payload.Offset + 1] ^= 0x10;
            Reseal(log, record.Offset, record.End);
        }

        var played = LoggedCase.Play(log);

        Assert.AreEqual((101, 0), (played.Unchecked, played.Disagreements));
        Assert.AreEqual(trial.Controller.PropofolCe, played.Supervisor.Dosing.Controller.PropofolCe, 1e-9);
    }

    [TestMethod]
    public void A_capture_that_began_after_power_up_is_reproduced_from_the_start_of_the_case()
    {
        byte[] log = new Trial(ControllerKind.Clinical).Until(100.5).Oracle.Log.ToArray();

        var played = LoggedCase.Play(log[(LogRecords.Find(log).ElementAt(9).Offset + 3)..]);

        Assert.AreEqual(
            (101, 0, 0, null), (played.Decisions, played.Unchecked, played.Disagreements, played.GapAtByte));
        Assert.IsGreaterThan(0, played.SkippedBytes);
    }

    private static void Reseal(byte[] log, int from, int to)
    {
        int crc = Crc16.Compute(log, from, to - from - 2);
        (log[to - 2], log[to - 1]) = ((byte)crc, (byte)(crc >> 8));
    }

    // A simulation's log has no time of day, so its session record is replaced by one as control wrote it.
    private static byte[] Timed(byte[] log)
    {
        using var payload = new MemoryStream();
        using var writer = new BinaryWriter(payload);
        writer.Write7BitEncodedInt(2 * (int)(BeganUnixSeconds >> 30));
        writer.Write7BitEncodedInt(2 * (int)(BeganUnixSeconds & 0x3FFFFFFF));
        byte[] session = [LogFormat.Marker, 1, 1, 0, (byte)payload.Length, 0, .. payload.ToArray(), 0, 0];
        Reseal(session, 0, session.Length);
        return [.. session, .. log[LogRecords.Find(log).First().End..]];
    }
}
