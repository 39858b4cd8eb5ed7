using NanoTiva.Firmware.Devices;
using NanoTiva.Protocols;
using NanoTiva.Tests.Firmware;
using static NanoTiva.Tests.Core.Streams;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class StreamFuzzTests
{
    private static readonly string[] Replies =
    [
        "00II1.250W0.000ML", "00SI9999.W0.000UL", "00I36.00MH", "00SNE1000X2V3.9", "00A?S", "00A?R", "00A?E", "00S?NA",
        "00I", "00P", "00S", "00W", "00S26.59", "00S5", "00S0", "00S1", "00SRAT", "00SINF", "00S0.000ML",
    ];

    [TestMethod]
    public void The_packet_reader_finds_the_next_good_packet_after_anything()
    {
        var reader = new BisPacketReader();
        Fuzz(reader, GoodPacket, LostSignalPacket, () => reader.Sequence == 8 && reader.DataLength == 120);
    }

    [TestMethod]
    public void The_record_reader_finds_the_next_good_record_after_anything()
    {
        var reader = new BisRecordReader();
        byte[] good = Bytes(Record("12.5", "66.6"));
        Fuzz(reader, Bytes(Record()), good, () => reader is { BisTenths: 125, SqiTenths: 666 });
    }

    [TestMethod]
    public void The_reply_reader_finds_the_next_good_reply_after_anything()
    {
        var reader = new PumpReplyReader();
        Fuzz(reader, PumpCodecTests.Frame(Replies[0]), PumpCodecTests.Frame("42P"), () => reader.Address == 42);
    }

    [TestMethod]
    public void The_pump_driver_and_the_emulator_survive_intact_frames_of_nonsense_and_recover()
    {
        var random = new Random(4);
        var bench = PumpBench.Running(36);
        bench.Pump.Intercept = _ => random.Next(3) == 0 ? Nonsense(random, Replies)[3..] : null;
        for (int i = 0; i < 20_000; i++)
        {
            bench.Link.FromDevice.Send(PumpCodecTests.Frame(Nonsense(random, Replies)), bench.NowUs);
            bench.Link.ToDevice.Send(PumpCodecTests.Frame(Nonsense(random, ["0RAT36.00MH", "0VOL1"])), bench.NowUs);
            bench.Run(0.3 * random.NextDouble());
            bench.Driver.Release();
            Assert.IsTrue(double.IsFinite(bench.LikeliestMl));
        }

        bench.Pump.Intercept = null;
        bench.Pump.ChangeSyringe();
        bench.Run(5);
        bench.Driver.Release();
        bench.Run(20);
        Assert.AreEqual((PumpStatus.Ready, 36), (bench.Status, Math.Round(bench.Pump.FlowMlPerHour, 6)));
    }

    private static string Nonsense(Random random, string[] samples)
    {
        string text = samples[random.Next(samples.Length)];
        string tail = samples[random.Next(samples.Length)];
        return random.Next(2) == 0 ? text : text[..random.Next(3, text.Length + 1)] + tail[random.Next(tail.Length)..];
    }

    // The junk is pieces of a real frame, some of their bytes random, which gets far deeper than noise alone.
    private static void Fuzz(FrameReader reader, byte[] sample, byte[] good, Func<bool> isGood)
    {
        var random = new Random(9);
        byte[] junk = new byte[8 * sample.Length];
        int found = 0;
        Action count = () => found += isGood() ? 1 : 0;
        long allocated = 0;
        for (int round = 1; round <= 10_000; round++)
        {
            allocated = round == 100 ? GC.GetAllocatedBytesForCurrentThread() : allocated;
            int length = 0;
            for (int pieces = random.Next(8); pieces >= 0; pieces--)
            {
                int from = random.Next(2) * random.Next(sample.Length);
                Span<byte> piece = junk.AsSpan(length, 1 + random.Next(sample.Length - from));
                sample.AsSpan(from, piece.Length).CopyTo(piece);
                random.NextBytes(random.Next(8) == 0 ? piece : piece.Slice(random.Next(piece.Length), random.Next(2)));
                length += piece.Length;
            }

            Feed(reader, junk.AsSpan(0, length), 1 + random.Next(600), count);
            found = 0;
            Feed(reader, good, 1 + random.Next(400), count);
            if (found != 1)
            {
                Assert.Fail($"Round {round} found {found} frames.");
            }
        }

        Assert.AreEqual(allocated, GC.GetAllocatedBytesForCurrentThread());
    }
}
