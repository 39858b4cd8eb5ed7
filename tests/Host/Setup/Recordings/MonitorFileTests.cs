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
    [DataRow(1)]
    [DataRow(31)]
    [DataRow(80)]
    public void A_capture_is_whole_wherever_the_terminal_broke_its_lines(int width)
    {
        string sent =
            string.Concat(Enumerable.Range(0, 8).Select(i => Ascii($"03/14/2031 09:05:{5 * i:00}", 55 - i, 90)));
        var run = ReplayRun.Of("port open\r\n" + string.Join("\r\n", sent.Chunk(width).Select(c => new string(c))), "");
        CollectionAssert.AreEqual(new double?[] { 55, 54, 53, 52, 51, 50, 49, 48 }, Every(5, run));
        Assert.DoesNotContain("Damaged", run.Cli.Output);
    }

    [TestMethod]
    [DataRow("03")]
    [DataRow("10")]
    [DataRow("12")]
    public void A_record_that_has_lost_the_first_digit_of_its_month_is_mended(string month)
    {
        string Record(int second, double bis) => Ascii($"{month}/14/2031 09:05:{second:00}", bis, 90);
        var run = ReplayRun.Of($"{Record(0, 50)[1..]}{Record(5, 51)}\r\n{Record(10, 25)[1..]}{Record(15, 52)}", "");
        CollectionAssert.AreEqual(new double?[] { 50, 51, 25, 52 }, Every(5, run));
    }

    [TestMethod]
    public void Damage_that_cannot_be_mended_is_counted()
    {
        string[] records = [.. Enumerable.Range(0, 12).Select(i => Ascii($"03/14/2031 09:05:{5 * i:00}", 44, 90))];
        records[1] = records[1][..90];
        records[3] = records[3][12..];
        records[5] = records[5].Replace("09:05", "19:05");
        records[7] = records[7].Replace("    44.0", "    4.0");
        records[9] = records[9].Replace("On      |", "On      ");
        var run = ReplayRun.Of(string.Concat(records), "");
        Assert.AreEqual(44, run.Metric("lowest_bis"));
        Assert.Contains("7 whole records. Its other text is not read. Damaged records are skipped: 5.", run.Cli.Output);
    }

    [TestMethod]
    [DataRow(56.5, 0.0)]
    [DataRow(-3276.8, 56.5)]
    public void An_export_with_two_channels_gives_the_one_that_has_readings(double first, double second)
    {
        string Row(int t) => Invariant($"03/14/2031 09:05:0{t}|0010|{first}|88.5|8000|{second}|96.2|\r\n");
        string header = "S_HDR3|VISTA|\r\nTime|BISBIT00|DB13U01|SQI10|BISBIT00|DB13U01|SQI10|\r\n";
        Assert.AreEqual(56.5, ReplayRun.Of(header + Row(0) + Row(1), "").Metric("lowest_bis"));
    }

    [TestMethod]
    [DataRow("")]
    [DataRow("--bis-column AVGBIS")]
    public void A_history_export_is_judged_by_its_own_SQI(string options) =>
        Assert.AreEqual(46, ReplayRun.Of(History("03/14/2031 09", 46), options).Metric("lowest_bis"));

    [TestMethod]
    public void The_sessions_of_a_history_export_are_listed_and_chosen()
    {
        string text = History("03/14/2031 09", 46) + History("03/20/2031 09", 31) + History("03/20/2031 02", 22);
        CliResult listed = ReplayRun.Of(text, "").Cli;
        listed.AssertRefused("holds 3 sessions. Choose one with --session");
        Assert.Contains("2  03/20/2031 09:05:00 to 03/20/2031 09:08:00, 4 rows", listed.Error);
        Assert.AreEqual(31, ReplayRun.Of(text, "--session 2").Metric("lowest_bis"));
        Assert.AreEqual(22, ReplayRun.Of(text, "--session 3").Metric("lowest_bis"));
        ReplayRun.Of(text, "--session 4").Cli.AssertRefused("holds 3 sessions");
    }

    [TestMethod]
    public void A_dash_is_no_reading_and_a_torn_last_row_is_left_out()
    {
        var run = ReplayRun.Of(
            "Time,BSR,BIS,SQI\r\n14-03-2031 09:05:00.120,-,-,4.0\r\n14-03-2031 09:05:01.123,0.0,57,92.3\r\n"
            + "14-03-2031 09:05:02.126,0.0,56,92.3\r\n14-03-2031 09:05:03.129,0.0,5",
            "");
        CollectionAssert.AreEqual(new double?[] { null, 57, 56 }, run.Column("bis_measured"));
        Assert.Contains("Read 3 rows of Time, BIS, SQI. Columns not read: BSR. Line 5 is left out", run.Cli.Output);
    }

    [TestMethod]
    public void A_capture_whose_clock_was_set_back_is_refused_at_that_line() =>
        ReplayRun.Of(Ascii("02/28/2031 10:00:00", 41, 90) + Ascii("02/28/2031 09:00:05", 41, 90), "")
            .Cli.AssertRefused("line 2, TIME: time runs backwards");

    [TestMethod]
    public void The_suppression_ratio_and_EMG_are_those_of_the_readings_channel()
    {
        const string export = "Time|SR12|DB13U01|EMGLOW01|SQI10|SR12|DB13U01|EMGLOW01|SQI10|\n"
            + "09:05:00|1|0|31|90|12|35|44|90|\n09:05:01|1|0|31|90|-3276.8|35|?|90|\n";
        var run = ReplayRun.Of(export, "");
        CollectionAssert.AreEqual(new double?[] { 12, null }, run.Column("suppression_percent"));
        CollectionAssert.AreEqual(new double?[] { 44, null }, run.Column("emg_db"));

        run = ReplayRun.Of(Ascii("02/28/2031 10:00:00", 41, 90) + Ascii("02/28/2031 10:00:05", 41, 90), "");
        Assert.AreEqual((0, 28), (run.Column("suppression_percent")[0], run.Column("emg_db")[0]));
    }

    private static double?[] Every(int seconds, ReplayRun run) =>
        [.. run.Column("bis_measured").Where((_, t) => t % seconds == 0)];

    private static string History(string hour, int lowest) =>
        "HISTORY            |VISTA   |3.22    |        |\nTime               |AVGBIS  |MINBIS  |AVGSQI  |\n"
        + $"{hour}:05:00|   255.0|   255.0|     0.0|\n{hour}:06:00|    52.0|    10.0|    91.0|\n"
        + $"{hour}:07:00|    12.0|    10.0|    22.0|\n{hour}:08:00|    {lowest}.0|    10.0|    93.0|\n";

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
