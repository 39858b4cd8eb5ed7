using NanoTiva.Protocols;
using static NanoTiva.Tests.Core.Streams;

namespace NanoTiva.Tests.Core;

[TestClass]
internal sealed class MonitorCodecTests
{
    [TestMethod]
    [DataRow(0, 4, 115, 1, "BA AB 00 00 0D 00 01 00 04 00 00 00 73 00 00 00 00 00 01 00 00 86 00")]
    [DataRow(1, 4, 115, 1, "BA AB 01 00 0D 00 01 00 04 00 00 00 73 00 00 00 00 00 01 00 00 87 00")]
    [DataRow(2, 4, 116, 0, "BA AB 02 00 0C 00 01 00 04 00 00 00 74 00 00 00 00 00 00 00 87 00")]
    [DataRow(0, 6, 1004, 0, "BA AB 00 00 0C 00 01 00 06 00 00 00 EC 03 00 00 00 00 00 00 02 01")]
    public void Commands_match_the_worked_examples(int sequence, int routing, int message, int length, string bytes)
    {
        byte[] packet = new byte[64];
        int size = BisPacket.SealMessage(packet, sequence, routing, message, 0, length);
        CollectionAssert.AreEqual(Hex(bytes), packet[..size]);
        Assert.AreEqual($"({sequence}, 1, {message})", Packets(Hex(bytes)));
    }

    [TestMethod]
    public void The_monitors_packets_are_found_however_they_are_split() => Assert.AreEqual(
        "(0, 2, 0); (7, 1, 52); (1, 2, 0); (8, 1, 52); (0, 3, 0)",
        Packets([
            .. Hex("BA AB 00 00 00 00 02 00 02 00"), .. GoodPacket, .. Hex("BA AB 01 00 00 00 02 00 03 00"),
            .. LostSignalPacket, .. Hex("BA AB 00 00 00 00 03 00 03 00")]));

    [TestMethod]
    public void The_checksum_is_the_sum_of_the_bytes_up_to_the_longest_packet()
    {
        byte[] mixed = new byte[620], highest = [.. Enumerable.Repeat(byte.MaxValue, 620)];
        new Random(1).NextBytes(mixed);
        foreach (byte[] bytes in (byte[][])[mixed, highest])
        {
            for (int end = 3; end <= bytes.Length; end++)
            {
                Assert.AreEqual(bytes[3..end].Sum(each => each) % 65536, BisPacket.Sum(bytes, 3, end));
            }
        }
    }

    [TestMethod]
    public void A_whole_packet_inside_the_data_does_not_split_a_frame()
    {
        byte[] packet = GoodPacket;
        Hex("BA AB 00 00 00 00 02 00 02 00").CopyTo(packet, 40);
        BisPacket.Seal(packet, 0xABBA, BisPacket.Data, 132);
        Assert.AreEqual($"({0xABBA}, 1, 52)", Packets(packet));
    }

    [TestMethod]
    public void A_packet_with_any_one_byte_changed_is_dropped_and_the_next_is_found_at_once()
    {
        (byte[] good, byte[] next) = (GoodPacket, LostSignalPacket);
        var reader = new BisPacketReader();
        for (int damage = 0; damage < 255 * good.Length; damage++)
        {
            byte[] stream = [.. good, .. next];
            stream[damage / 255] ^= (byte)(1 + damage % 255);
            var found = new List<int>();
            Feed(reader, stream, 1 + damage % 200, () => found.Add(reader.Sequence));
            Assert.AreEqual(8, Assert.ContainsSingle(found));
        }
    }

    [TestMethod]
    public void Records_of_either_width_are_found_among_other_lines_however_they_are_split()
    {
        string stream = Record()[100..] + Record() + "ERROR   |03/14/2031 09:26:55|SENSOR OFF|\r\n"
            + Record("BIS", "SQI10", "TIME               ") + Record("0.0", "100.0", dsc: 9)
            + Record()[..200] + Record("-3276.8", "0.0");
        Assert.AreEqual("(473, 881, 27); (0, 1000, 27); (-32768, 0, 27)", Records(stream));
    }

    [TestMethod]
    [DataRow("    47.3|", "    4.3|")]
    [DataRow("    47.3|", "    4753|")]
    [DataRow("    47.3|", "    47,3|")]
    [DataRow("    47.3|", "    4 .3|")]
    [DataRow("    88.1|", "        |")]
    [DataRow("On      |", "On       ")]
    [DataRow("On      |", "On  |   |")]
    [DataRow("\r\n", "     0.0|\r\n")]
    [DataRow("03/14", "14/03")]
    [DataRow("09:26", "09:66")]
    [DataRow("09:26", "9.:26")]
    public void A_record_whose_form_is_wrong_is_dropped(string right, string wrong) => Assert.AreEqual(
        "(120, 881, 27)", Records(Record().Replace(right, wrong, StringComparison.Ordinal) + Record("12.0")));

    [TestMethod]
    public void Damage_to_a_field_that_is_not_used_costs_no_reading() =>
        Assert.AreEqual("(473, 881, 27)", Records(Record().Replace("15.5", "1\u00F3.5", StringComparison.Ordinal)));

    private static string Packets(byte[] bytes) =>
        Frames<BisPacketReader>(bytes, packet => (packet.Sequence, packet.Directive, packet.Message));

    private static string Records(string text) =>
        Frames<BisRecordReader>(Bytes(text), record => (record.BisTenths, record.SqiTenths, record.Sensor));
}
