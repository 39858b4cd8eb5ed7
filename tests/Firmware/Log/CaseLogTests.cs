using System.Buffers.Binary;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Numerics;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class CaseLogTests
{
    private static readonly Lazy<byte[]> ShortLog =
        new(() => new Trial(ControllerKind.Pid).Until(20.5).Oracle.Log.ToArray());

    [TestMethod]
    public void Playing_the_log_of_a_case_with_faults_repeats_every_decision_to_the_bit()
    {
        for (int number = 1; number <= 12; number++)
        {
            Trial trial = new Trial(FaultDraw.Case(11, number)).Through(900);

            var played = LoggedCase.Play(trial.Oracle.Log.ToArray());

            Assert.AreEqual((0, null, 0), (played.Disagreements, played.GapAtByte, played.TornBytes));
            Assert.IsGreaterThan(500, played.Decisions);
            Assert.AreEqual(trial.Controller.PropofolCe, played.Supervisor.Dosing.Controller.PropofolCe);
        }
    }

    [TestMethod]
    public void The_logged_rates_are_the_ones_that_the_pumps_gave()
    {
        Trial trial = new Trial(ControllerKind.Clinical).Until(100);

        int[][] steps = [.. LogRecords.Find(trial.Oracle.Log.ToArray())
            .Where(record => record.Kind == RecordKind.Decision)
            .Select(record => record.Numbers()!)
            .Where(fields => fields.Length == DecisionFields.StepCount)];

        Assert.HasCount(20, steps);
        for (int step = 0; step < steps.Length; step++)
        {
            int[] logged = steps[step][DecisionFields.Ordered..];
            Assert.AreEqual(trial[5 * step + 2].Propofol.Rate, logged[0] * 20 / 3.6e6, 0.005);
            Assert.AreEqual(trial[5 * step + 2].Remifentanil.Rate, logged[1] * 50 / 3.6e6, 0.01);
        }
    }

    [TestMethod]
    public void A_log_torn_at_any_byte_of_its_last_record_loses_nothing_before_it()
    {
        byte[] log = ShortLog.Value;
        int last = LogRecords.Find(log).Last().Offset, decisions = LoggedCase.Play(log).Decisions;
        for (int length = last; length < log.Length; length++)
        {
            var torn = LoggedCase.Play(log[..length]);

            Assert.AreEqual(
                (decisions - 1, length - last, null, 0),
                (torn.Decisions, torn.TornBytes, torn.GapAtByte, torn.Disagreements));
        }
    }

    [TestMethod]
    public void Damage_anywhere_in_a_case_is_refused_or_reported()
    {
        byte[] log = ShortLog.Value;
        int caseBegins = LogRecords.Find(log).Last(record => record.Kind == RecordKind.Plan).Offset;
        var random = new Random(4);
        for (int round = 0; round < 500; round++)
        {
            int at = random.Next(caseBegins, log.Length - 40), count = random.Next(1, 40);
            byte[] junk = new byte[count];
            random.NextBytes(junk);
            byte[] damaged = (round % 3) switch
            {
                0 => [.. log[..at], (byte)(log[at] ^ random.Next(1, 256)), .. log[(at + 1)..]],
                1 => [.. log[..at], .. log[(at + count)..]],
                _ => [.. log[..(at + 1)], .. junk, .. log[(at + 1)..]],
            };

            Assert.IsTrue(
                PlayOrRefuse(damaged) is null or { GapAtByte: not null } or { TornBytes: > 0 }, $"round {round}");
        }
    }

    [TestMethod]
    public void Nonsense_under_a_right_checksum_is_refused_or_played_without_a_crash()
    {
        LogRecord[] records = [.. LogRecords.Find(ShortLog.Value).Where(record => record.Kind != RecordKind.Plan)];
        var random = new Random(5);
        int refused = 0, noticed = 0;
        for (int round = 0; round < 1500; round++)
        {
            byte[] log = [.. ShortLog.Value];
            LogRecord record = records[random.Next(records.Length)];
            int end = record.End - LogFormat.ChecksumBytes;
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                log[random.Next(record.Offset + 1, end)] = (byte)random.Next(256);
            }

            int crc = Crc16.Compute(log, record.Offset, end - record.Offset);
            BinaryPrimitives.WriteUInt16LittleEndian(log.AsSpan(end), (ushort)crc);
            LoggedCase? played = PlayOrRefuse(log);
            refused += played is null ? 1 : 0;
            noticed += played is { Disagreements: > 0 } ? 1 : 0;
        }

        Assert.IsGreaterThan(100, Math.Min(refused, noticed));
    }

    [TestMethod]
    public void A_log_that_cannot_be_written_is_an_alarm_and_changes_no_dose()
    {
        FaultCase plain = Trial.CaseOf(new Scenario { Minutes = 1 });
        var bench = new VirtualBench(plain.Scenario, plain.Subject, plain.Settings, new FailsOnce(50));

        Assert.AreEqual("log-failed", bench.Run().Rows[^1].Alarms);
        Assert.AreEqual(AlarmPriority.Low, bench.Firmware.Sounding);
        Assert.AreEqual(new Trial(plain).Through(60).Rig.Propofol.Delivered, bench.Rig.Propofol.Delivered, 1e-9);
    }

    private static LoggedCase? PlayOrRefuse(byte[] log)
    {
        try
        {
            return LoggedCase.Play(log);
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private sealed class FailsOnce(int atRecord) : ILogSink
    {
        public bool Write(byte[] record, int count) => --atRecord != 0;
    }
}
