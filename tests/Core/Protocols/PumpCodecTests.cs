using System.Globalization;
using System.Text;
using CsCheck;
using NanoTiva.Numerics;
using NanoTiva.Protocols;
using static NanoTiva.Tests.Core.Streams;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class PumpCodecTests
{
    private const string Counter = "02 15 30 30 49 49 31 2E 32 35 30 57 30 2E 30 30 30 4D 4C 6C AC 03";

    [TestMethod]
    public void The_crc_gives_the_catalogued_check_value() =>
        Assert.AreEqual(0x31C3, Crc16.Compute(Bytes("..123456789.."), 2, 9));

    [TestMethod]
    [DataRow("SAF0", "02 08 53 41 46 30 55 43 03")]
    [DataRow("0SAF5", "02 09 30 53 41 46 35 09 08 03")]
    [DataRow("0", "02 05 30 36 53 03")]
    [DataRow("0VER", "02 08 30 56 45 52 48 09 03")]
    [DataRow("0DIA26.59", "02 0D 30 44 49 41 32 36 2E 35 39 57 EF 03")]
    [DataRow("0VOL0", "02 09 30 56 4F 4C 30 11 22 03")]
    [DataRow("0DIRINF", "02 0B 30 44 49 52 49 4E 46 91 86 03")]
    [DataRow("0RAT1200MH", "02 0E 30 52 41 54 31 32 30 30 4D 48 84 D8 03")]
    [DataRow("0RUN", "02 08 30 52 55 4E 44 07 03")]
    [DataRow("0RAT36.00", "02 0D 30 52 41 54 33 36 2E 30 30 E4 35 03")]
    [DataRow("0RAT11.90", "02 0D 30 52 41 54 31 31 2E 39 30 4B 03 03")]
    [DataRow("0DIS", "02 08 30 44 49 53 30 46 03")]
    [DataRow("0STP", "02 08 30 53 54 50 B3 F9 03")]
    public void Commands_match_the_worked_examples(string text, string bytes)
    {
        CollectionAssert.AreEqual(Hex(bytes), Frame(text));
        if (text[0] == '0')
        {
            CollectionAssert.AreEqual(Hex(bytes), PumpFrame.Command(0, text[1..]));
        }
    }

    [TestMethod]
    [DataRow("02 07 30 30 53 AA A6 03", "Stopped")]
    [DataRow("02 07 30 30 49 19 DD 03", "Infusing")]
    [DataRow("02 07 30 30 50 9A C5 03", "Paused")]
    [DataRow("02 0E 30 30 49 33 36 2E 30 30 4D 48 49 2E 03", "Infusing at 36000")]
    [DataRow(Counter, "Infusing after 1250")]
    [DataRow("02 0B 30 30 49 3F 4F 4F 52 61 CB 03", "Infusing error")]
    [DataRow("02 09 30 30 41 3F 52 65 86 03", "PowerCut")]
    [DataRow("02 09 30 30 41 3F 53 75 A7 03", "Stall")]
    [DataRow("02 09 30 30 41 3F 54 05 40 03", "TimeOut")]
    [DataRow("02 30 30 49 03", "Infusing basic")]
    public void Replies_match_the_worked_examples_however_they_are_split(string bytes, string meaning) =>
        Assert.AreEqual($"{meaning}; {meaning}", Frames<PumpReplyReader>(Hex(bytes + bytes), Describe));

    [TestMethod]
    public void A_reply_with_any_one_byte_changed_is_dropped_and_the_next_is_found_at_once()
    {
        for (int at = 0; at < Hex(Counter).Length; at++)
        {
            for (int flip = 1; flip < 256; flip++)
            {
                byte[] stream = [.. Hex(Counter), .. Frame("00P")];
                stream[at] ^= (byte)flip;

                // A byte that has become STX can start a Basic frame, from which the driver takes no data.
                string[] found = Frames<PumpReplyReader>(stream, Describe).Split("; ");
                Assert.AreEqual("Paused", found.Single(reply => !reply.EndsWith("basic", StringComparison.Ordinal)));
            }
        }
    }

    [TestMethod]
    public void Marker_bytes_in_a_crc_do_not_split_a_frame()
    {
        var marked = Enumerable.Range(1000, 9000).Select(rate => (rate, frame: Frame($"00I{rate}.MH")))
            .Where(reply => reply.frame[^3..^1].Any(value => value is 2 or 3 or 13)).ToList();
        Assert.IsGreaterThan(100, marked.Count);
        foreach ((int rate, byte[] frame) in marked)
        {
            Assert.AreEqual($"Infusing at {rate}000", Frames<PumpReplyReader>(frame, Describe));
        }
    }

    [TestMethod]
    public void Any_five_characters_read_the_same_whether_or_not_a_unit_follows()
    {
        const string Characters = "039./:W";
        IEnumerable<string> texts = Enumerable.Range(0, 5)
            .Aggregate((IEnumerable<string>)[""], (heads, _) => heads.SelectMany(_ => Characters, (a, b) => a + b));
        foreach (string text in texts)
        {
            int alone = 0, followed = 0;
            int expected = PumpNumber.Read(Bytes(text), ref alone, 5);
            Assert.AreEqual(expected, PumpNumber.Read(Bytes(text + "ML"), ref followed, 7), text);
            Assert.AreEqual(alone, followed, text);
        }
    }

    [TestMethod]
    public void Numbers_are_rounded_to_four_digits_as_decimal_arithmetic_rounds_them() =>
        Gen.Select(Gen.Int[0, 99_994], Gen.Int[1, 6]).Sample(
            (digits, decimals) =>
            {
                decimal value = new(digits, 0, 0, false, (byte)decimals);
                int kept = value < 9.9995m ? 3 : value < 99.995m ? 2 : value < 999.95m ? 1 : 0;
                decimal expected = Math.Round(value, kept, MidpointRounding.AwayFromZero);
                byte[] text = new byte[8];
                int end = PumpNumber.Write(PumpNumber.Round((double)value), text, 0);
                Assert.AreEqual(
                    expected.ToString($"F{kept}", CultureInfo.InvariantCulture),
                    Encoding.ASCII.GetString(text, 0, end));
                int at = 0;
                Assert.AreEqual(expected * 1000, PumpNumber.Read(text, ref at, end));
            },
            seed: "0000000000001",
            iter: 20_000,
            threads: 1);

    [TestMethod]
    [DataRow("")]
    [DataRow(".")]
    [DataRow("-1")]
    [DataRow("12345")]
    [DataRow("1200.0")]
    [DataRow(".1234")]
    [DataRow("4294967297")]
    public void What_the_pump_cannot_write_is_not_a_number(string text)
    {
        int at = 0;
        Assert.AreEqual(NumberText.NotANumber, PumpNumber.Read(Bytes(text), ref at, text.Length));
    }

    public static byte[] Frame(string text)
    {
        byte[] frame = Bytes($"..{text}...");
        PumpFrame.Seal(frame, 2 + text.Length);
        return frame;
    }

    private static string Describe(PumpReplyReader reply) =>
        reply.Alarm != PumpAlarm.None ? $"{reply.Alarm}"
        : reply.IsBasic ? $"{reply.Motion} basic"
        : reply.IsError ? $"{reply.Motion} error"
        : reply.RateUlPerHour() >= 0 ? $"{reply.Motion} at {reply.RateUlPerHour()}"
        : reply.Infused(out _) >= 0 ? $"{reply.Motion} after {reply.Infused(out _)}"
        : $"{reply.Motion}";
}
