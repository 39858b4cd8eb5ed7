using System.Text;
using NanoTiva.Protocols;

namespace NanoTiva.Tests.Core;

/// <summary>Constructed examples of the three protocols, and a way to feed them to a reader.</summary>
internal static class Streams
{
    /// <summary>Packet 7: BIS 45.2, SQI 97.4.</summary>
    public static byte[] GoodPacket => Hex(
        "BAAB0700840001000400000034000000 050078000A011B010200000001000000 14000000000000000100000056000000"
        + "52000000030203000300000000000000 0000000000008C051000C40100800080 CA17820ACE0300000000000000800080"
        + "008000800080008000800080E8030000 0000000000008C051000C40100800080 CA17820ACE030000000000006610");

    /// <summary>Packet 8: no BIS, SQI 0.</summary>
    public static byte[] LostSignalPacket => Hex(
        "BAAB0800840001000400000034000000 060078000A011B010200000001000000 14000000000000000100000056000000"
        + "52000000030203000300000000000000 00000000008000804800008000800080 0080820A000000000000000000800080"
        + "008000800080008000800080E8030000 00000000008000804800008000800080 0080820A0000000000000000C80E");

    public static byte[] Hex(string text) => Convert.FromHexString(text.Replace(" ", "", StringComparison.Ordinal));

    /// <summary>An ASCII record in which only the combined channel has the given values; dsc is a width.</summary>
    public static string Record(
        string bis = "47.3", string sqi = "88.1", string time = "03/14/2031 09:26:53", int sensor = 27, int dsc = 8)
    {
        static string Channel(string bis, string sqi) =>
            $"     0.0|    15.5|    0000|{bis,8}|    58.0|    29.4|{sqi,8}|       4|00000000|";
        return $"{time}|{"10".PadLeft(dsc)}|{sensor,8}|On      |None    |Off     |Off     |No      |"
            + Channel("61.0", "75.0") + Channel("0.0", "100.0") + Channel(bis, sqi) + "\r\n\0";
    }

    public static byte[] Bytes(string text) => Encoding.Latin1.GetBytes(text);

    /// <summary>Feeds the bytes in reads of at most the given size, and calls back on each frame.</summary>
    public static void Feed(FrameReader reader, ReadOnlySpan<byte> bytes, int readSize, Action onFrame)
    {
        while (!bytes.IsEmpty)
        {
            int count = Math.Min(Math.Min(readSize, bytes.Length), reader.Buffer.Length - reader.End);
            bytes[..(count > 0 ? count : throw new InvalidOperationException("The reader is full."))]
                .CopyTo(reader.Buffer.AsSpan(reader.End));
            reader.End += count;
            bytes = bytes[count..];
            while (reader.Next())
            {
                onFrame();
            }
        }
    }

    /// <summary>Describes each frame in the bytes, having checked that every size of read finds the same.</summary>
    public static string Frames<T>(byte[] bytes, Func<T, object> describe)
        where T : FrameReader, new()
    {
        var results = new HashSet<string>();
        for (int size = 1; size <= bytes.Length; size++)
        {
            var reader = new T();
            var found = new List<object>();
            Feed(reader, bytes, size, () => found.Add(describe(reader)));
            results.Add(string.Join("; ", found));
        }

        return Assert.ContainsSingle(results);
    }
}
