using NanoTiva.Firmware;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

/// <summary>Logs with right checksums and numbers that no firmware wrote, as fuzzing has found them.</summary>
[TestClass]
internal sealed class ForgedLogTests
{
    [TestMethod]
    public void A_start_before_any_reading_is_replayed_without_one()
    {
        ReplayedCase replay = new LogReplay(Log(Accepted(Command.Start), Second()), "case.log").Replay();

        Assert.IsNull(replay.Rows[0].BisMeasured);
    }

    [TestMethod]
    [DataRow(-5000, 1)]
    [DataRow(int.MaxValue, 1)]
    [DataRow(1_000_000, 101)]
    public void A_bolus_that_cannot_have_been_given_is_refused(int thousandths, int times)
    {
        byte[] log = Log([.. Enumerable.Repeat(Accepted(Command.PropofolBolus, thousandths), times), Second()]);

        string message = Assert.ThrowsExactly<BadInputException>(() => new LogReplay(log, "case.log")).Message;

        Assert.Contains("impossible dose at 0 s", message);
    }

    private static int[] Accepted(Command command, int thousandths = 0)
    {
        int[] fields = new int[DecisionFields.PlainCount];
        (fields[DecisionFields.CommandCode], fields[DecisionFields.Thousandths]) = ((int)command, thousandths);
        return fields;
    }

    private static int[] Second() => new int[DecisionFields.ShortCount];

    // The session names other rules, whose decisions are taken as they stand.
    private static byte[] Log(params int[][] decisions)
    {
        (RecordKind Kind, byte[] Payload)[] records =
        [
            (RecordKind.Session, Varints([0, 0, Rules.Id + 1])), (RecordKind.Plan, BuiltInPlan.Bytes()),
            .. decisions.Select(fields => (RecordKind.Decision, Varints(fields))),
        ];
        return [.. records.SelectMany((record, sequence) =>
        {
            byte[] bytes = LogFormat.Wrap(record.Payload);
            LogFormat.Seal(bytes, record.Kind, sequence, bytes.Length - LogFormat.ChecksumBytes);
            return bytes;
        })];
    }

    private static byte[] Varints(int[] numbers)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        Array.ForEach(numbers, number => writer.Write7BitEncodedInt((number << 1) ^ (number >> 31)));
        return stream.ToArray();
    }
}
