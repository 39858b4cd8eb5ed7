using NanoTiva.Firmware;
using NanoTiva.Host.Commands;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Numerics;
using NanoTiva.Plans;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ResumptionTests
{
    private static readonly DateTimeOffset Began = new(2026, 1, 2, 9, 30, 0, TimeSpan.Zero);

    [TestMethod]
    public void A_log_with_a_torn_end_is_resumed_after_the_time_that_has_passed()
    {
        LoggedCase log = Resumption.Play(Logged()[..^3], Plan.FromBytes(BuiltInPlan.Bytes()));

        Assert.AreEqual(100, Resumption.SecondsSince(log, Began.AddSeconds(120)), 3);
    }

    [TestMethod]
    [DataRow(-60, "in the future")]
    [DataRow(8 * 86400, "over a week ago")]
    public void An_impossible_time_is_refused(int seconds, string cause) =>
        AssertRefused(cause, () => Resumption.SecondsSince(Resumption.Play(Logged(), null), Began.AddSeconds(seconds)));

    [TestMethod]
    public void A_gap_is_refused()
    {
        byte[] bytes = Logged();
        bytes[^200] ^= 1;

        AssertRefused("records are missing", () => Resumption.Play(bytes, null));
    }

    [TestMethod]
    public void A_decision_that_this_version_would_not_take_is_refused()
    {
        byte[] bytes = Logged();
        LogRecord last = LogRecords.Find(bytes).Last(record => record.Numbers() is { Length: > 20 });
        bytes[last.End - 3] ^= 2;
        int crc = Crc16.Compute(bytes, last.Offset, last.End - 2 - last.Offset);
        (bytes[last.End - 2], bytes[last.End - 1]) = ((byte)crc, (byte)(crc >> 8));

        AssertRefused("decide otherwise at 1 of", () => Resumption.Play(bytes, null));
    }

    [TestMethod]
    public void Another_plan_is_refused()
    {
        byte[] other = PlanWriter.ToBytes(PlanSynthesis.Make(Tunings.For(ControllerKind.Pid, Demographics.Paper)));

        AssertRefused("another plan", () => Resumption.Play(Logged(), Plan.FromBytes(other)));
    }

    [TestMethod]
    public void A_log_without_a_time_or_without_a_case_is_refused()
    {
        AssertRefused("no time of day", () => Resumption.Play(Logged(timed: false), null));
        AssertRefused("no case was started", () => Resumption.Play(Logged(start: false), null));
    }

    [TestMethod]
    public void A_new_log_never_takes_an_earlier_one_s_name_and_a_resumed_one_is_only_added_to()
    {
        using var scratch = new ScratchFolder();
        string Write(FileLog log, byte value)
        {
            using (log)
            {
                Assert.IsTrue(log.Write([value, 0], 1));
                return log.Path;
            }
        }

        string first = Write(FileLog.Create(scratch.Path, Began), 1);
        string second = Write(FileLog.Create(scratch.Path, Began), 2);
        Write(FileLog.Append(first), 3);

        Assert.AreEqual("case-20260102-093000.log", Path.GetFileName(first));
        Assert.AreEqual(("0103", "02"), (Hex(first), Hex(second)));
    }

    private static string Hex(string path) => Convert.ToHexString(File.ReadAllBytes(path));

    private static void AssertRefused(string cause, Action resume) =>
        Assert.Contains(cause, Assert.ThrowsExactly<BadInputException>(resume).Message);

    private static byte[] Logged(bool timed = true, bool start = true)
    {
        var bench = new RigClock();
        var log = new MemoryLog();
        (bench.Wiring.Log, bench.Wiring.UnixSeconds) = (log, timed ? Began.ToUnixTimeSeconds() : 0);
        var firmware = new ControlLoop(bench.Wiring);
        firmware.LoadPlan(BuiltInPlan.Bytes());
        bench.Repeat(new ControlSession(firmware, bench, _ => { }) { AsksToStart = start }.Step, 20);
        return log.ToArray();
    }
}
