using System.Text;
using static System.FormattableString;

namespace NanoTiva.Tests.Host;

/// <summary>Made-up files in the monitor's layouts. The first two channels differ from the combined one.</summary>
[TestClass]
internal sealed class MonitorFileTests
{
    private const string SpaBlock =
        "SR12|SEF08|MEDFRQ08|BISBIT00|DB13U01|DB11U04|B34U05|TOTPOW08|EMGLOW01|SQI10|IMPEDNCE|ARTF2|BURST|RESVR|";

    private const string SpaHeader = "S_HDR3|SYS 3.30|\r\nTime|SpSmooth|BiSmooth|LoFilter|NotFiltr|HiFilter|PIC_ID|"
        + SpaBlock + SpaBlock + SpaBlock + "C1POSIMP|C1NEGIMP|GNDIMP|C2POSIMP|C2NEGIMP|\r\n";

    [TestMethod]
    public void An_export_gives_its_combined_channel_through_sentinels_slipped_stamps_and_a_torn_end()
    {
        string last = Spa(7, 46.5, 90);
        string text = SpaHeader + Spa(0, 41, 90) + Spa(2, 42, 90) + Spa(2, 43, 90) + Spa(3, -3276.8, 10)
            + SpaHeader + Spa(4, 20, 30) + Spa(5, 44, 90) + Spa(6, 45, 90)
            + last[..(last.IndexOf("46.5", StringComparison.Ordinal) + 1)];
        CollectionAssert.AreEqual(
            new double?[] { 41, 42, 43, null, null, 44, 45 }, ReplayRun.Of(text, "").Column("bis_measured"));
    }

    [TestMethod]
    [DataRow("latin1")]
    [DataRow("utf-16")]
    public void A_capture_is_read_from_mid_stream_across_the_end_of_a_month(string encoding)
    {
        string text = "\u00FF\u0003" + Ascii("02/28/2031 23:59:45", 70, 90)[100..]
            + Ascii("02/28/2031 23:59:50", 41, 90) + "EVENT              |02/28/2031 23:59:51|\r\n"
            + Ascii("02/28/2031 23:59:55", 0, 0) + Ascii("03/01/2031 00:00:00", 42, 90)
            + Ascii("03/01/2031 00:00:05", 43, 90) + Ascii("03/01/2031 00:00:10", 44, 90).Replace("44.0", "4.0");
        var run = ReplayRun.Of(Encoding.GetEncoding(encoding).GetBytes(text));
        double?[] expected = [41, 41, 41, 41, 41, null, null, null, null, null, 42, 42, 42, 42, 42, 43];
        CollectionAssert.AreEqual(expected, run.Column("bis_measured"));
        Assert.Contains("Damaged records are skipped: 1.", run.Cli.Output);
    }

    [TestMethod]
    public void A_capture_whose_clock_was_set_back_is_refused_at_that_line() =>
        ReplayRun.Of(Ascii("02/28/2031 10:00:00", 41, 90) + Ascii("02/28/2031 09:00:05", 41, 90), "")
            .Cli.AssertRefused("line 2, TIME: time runs backwards");

    private static string Spa(int second, double bis, double sqi)
    {
        static string Block(double bis, double sqi) =>
            Invariant($"0.0|12.5|6.0|0010|{bis,8:F1}|-3276.8|-3276.8|60.0|28.0|{sqi,8:F1}|9.0|00000000|0|0.0|");

        return $"05/06/2031 08:00:{second:00}|3|0|3|3|2|27|"
            + $"{Block(77, 100)}{Block(0, 100)}{Block(bis, sqi)}1|2|3|4|5|\r\n";
    }

    private static string Ascii(string stamp, double bis, double sqi)
    {
        static string Block(double bis, double sqi) =>
            Invariant($"     0.0|    12.5|    0000|{bis,8:F1}|    60.0|    28.0|{sqi,8:F1}|       9|00000000|");

        return $"{stamp}|      10|      27|On      |None    |Off     |Off     |No      |"
            + $"{Block(77, 100)}{Block(0, 100)}{Block(bis, sqi)}\r\n\0";
    }
}
