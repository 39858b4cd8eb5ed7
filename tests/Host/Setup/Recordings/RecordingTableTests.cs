using System.Text;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class RecordingTableTests
{
    private const string Plain = "time_s,BIS,SQI,propofol_mg_s\n0,95.5,90,0.5\n10,80.5,90,0.25\n20,60,90,0\n";

    // The patient weighs 80 kg. Every row is 0.2 mg/s of propofol, or 0.2 µg/s of remifentanil.
    [TestMethod]
    [DataRow("propofol_20mg_per_mL_rate_mL_per_h", "36", "", "propofol_mg_s")]
    [DataRow("Orchestra/PPF20_RATE", "36", "", "propofol_mg_s")]
    [DataRow("Propofol 1% (mL/h)", "72", "", "propofol_mg_s")]
    [DataRow("PropofolRate [mg/kg/h]", "9", "", "propofol_mg_s")]
    [DataRow("propofol mg·kg-1·h-1", "9", "", "propofol_mg_s")]
    [DataRow("PROPOFOL (MCG/KG/MIN)", "150", "", "propofol_mg_s")]
    [DataRow("propofol_rate", "72", "--propofol-unit mL/h --propofol-mg-per-ml 10", "propofol_mg_s")]
    [DataRow("PPF20_RATE", "72", "--propofol-mg-per-ml 10", "propofol_mg_s")]
    [DataRow("propofol_ml_h", "9", "--propofol-unit mg/kg/h", "propofol_mg_s")]
    [DataRow("Propofol in mg/h", "720 mg/h", "", "propofol_mg_s")]
    [DataRow("Propofol\ns,,µg/min", "\"12,000.0\"", "", "propofol_mg_s")]
    [DataRow("pump A", "720", "--propofol-column 3 --propofol-unit mg/h", "propofol_mg_s")]
    [DataRow("Orchestra/RFTN20_RATE", "36", "", "remifentanil_ug_s")]
    [DataRow("Orchestra/RFTN50_RATE", "14.4", "", "remifentanil_ug_s")]
    [DataRow("Remi (µg/kg/min)", "0.15", "", "remifentanil_ug_s")]
    [DataRow("remifentanil 0.05 mg/mL ml/hr", "14.4", "", "remifentanil_ug_s")]
    [DataRow("remifentanil_ml_h", "18", "--remifentanil-ug-per-ml 40", "remifentanil_ug_s")]
    public void A_rate_is_converted_by_its_stated_unit(string heading, string rate, string options, string column)
    {
        var run = ReplayRun.Of($"time_s,BIS,{heading}\n0,95,{rate}\n10,90,{rate}\n", $"{ReplayRun.Patient} {options}");
        Assert.AreEqual(0.2, run.Column(column)[5]!.Value, 1e-9);
    }

    [TestMethod]
    [DataRow("time_s,BIS,propofol\n0,95,30\n9,90", "", "line 1, propofol: the rate's unit is not stated")]
    [DataRow("time_s,BIS,remifentanil_ml_h\n0,95,30\n9,90", "", "--remifentanil-ug-per-ml")]
    [DataRow("time_s,BIS,propofol_mg_s,propofol_mg_h\n0,95,1,3600\n9,90", "", "Choose one with --propofol-column")]
    [DataRow("time_s,BIS,PPF20_CE\n0,95,3\n9,90", "", "no column is plainly a dose of propofol")]
    [DataRow("time_s,BIS,PPF20_CE\n0,95,3\n9,90", "--propofol-column 3 --propofol-unit mg/h", "is a concentration")]
    [DataRow("time_s,BIS,PPF20_VOL\n0,95,3\n9,90", "--propofol-column 3 --propofol-unit mL/h", "is a running total")]
    [DataRow("time_s,BIS,propofol_mg\n0,95,3\n9,90", "--propofol-unit mg/h", "is an amount, and not a rate")]
    [DataRow("time_s,BIS,propofol_mg_h,propofol_dose_mg\n0,95,6,9\n9,90", "--propofol-column 3", "is an amount")]
    [DataRow("time_s,BIS_L,BIS_R\n0,95,90\n9,90,80", "", "--bis-column")]
    [DataRow("time_s,BIS,propofol_volume_ml\n0,95,3\n9,90", "", "--propofol-mg-per-ml")]
    [DataRow("time_s,BIS,PPF20_VOL\n0,95,50\n9,90,48", "", "line 3, PPF20_VOL: the running total falls")]
    [DataRow("time_s,BIS,Dose (mg)\n0,95,3\n9,90", "", "Dose (mg): this looks like a dose, but names no drug")]
    [DataRow("time_s,BIS,propofol_bolus_mg,propofol_bolus_ml\n0,95,20,1\n9,90", "", "may be the same doses")]
    [DataRow("time_s,BIS,propofol_mg_h\n0,95,3 mL/h\n9,90", "", "'3 mL/h' is not a number in mg/h")]
    [DataRow("time,BIS\n0.4,95\n0.41,90", "", "--time-unit h or d")]
    [DataRow("time_s,BIS,propofol_bolus\n0,95,3\n9,90", "", "a bolus needs its unit")]
    [DataRow("time_s,BIS,propofol_mg_s\n0,95,1200\n9,90", "", "line 2, propofol_mg_s: '1200' is 1200 mg/s")]
    [DataRow("time_s,BIS,propofol_mg_s\n0,95,-1\n9,90", "", "line 2, propofol_mg_s")]
    [DataRow("time_s,BIS\n0,95\n10,90\n5,80", "", "line 4, time_s: time runs backwards by 5 s")]
    [DataRow("time,BIS\n10:00:05,95\n10:00:01,90", "", "line 3, time: time runs backwards")]
    [DataRow("time_s,BIS\n0,95\n172801,90", "", "more than 48 hours")]
    [DataRow("time_s,BIS\n0,9\n0,9\n0,9\n0,9\n0,9\n0,9", "", "rows have this one time")]
    [DataRow("time,BIS\n10:05,95\n10:06,90", "", "--time-unit min or --time-unit s")]
    [DataRow("time,BIS,propofol_mg_s\n0,95,1\n90,50,0", "", "may be seconds or minutes")]
    [DataRow("time_s,BIS\n0,95\n,90", "", "line 3, time_s: the cell is empty")]
    [DataRow("time_s,BIS\n0,952\n1,90", "", "line 2, BIS: must be from 0 to 100")]
    [DataRow("time_s,BIS,SQI\n0,95,0.9\n1,90,0.9", "", "no dose and no valid reading")]
    [DataRow("time_s,BIS,bis\n0,95,90", "", "--bis-column")]
    [DataRow("BIS,SQI\n95,90\n94,90", "", "--interval")]
    [DataRow("time_s,BIS\n0,95", "", "two times or more")]
    [DataRow("", "", "the file is empty")]
    public void What_is_unknown_or_impossible_is_refused_with_its_place(string text, string options, string cause)
    {
        var run = ReplayRun.Of(text, $"{ReplayRun.Patient} {options}");
        run.Cli.AssertRefused(cause);
        Assert.AreEqual("", run.Trace);
    }

    [TestMethod]
    [DataRow("time_min", "2", "2.5", "")]
    [DataRow("Time", "1700000000", "1700000030", "")]
    [DataRow("time", "0", "30000", "--time-unit ms")]
    [DataRow("time", "0:45", "1:15", "--time-unit s")]
    [DataRow("time", "23:59:50", "00:00:20", "")]
    [DataRow("time", "12:59:50 PM", "1:00:20 PM", "")]
    [DataRow("timestamp", "2024-02-29T23:59:50", "2024-03-01 00:00:20.0", "")]
    [DataRow("timestamp", "2024-10-27T02:59:50+02:00", "2024-10-27T02:00:20+01:00", "")]
    [DataRow("Date/Time", "01/02/2024 23:59:50", "02/02/2024 00:00:20", "")]
    [DataRow("Date/Time", "01/02/2024 23:59:50", "01/03/2024 00:00:20", "")]
    [DataRow("Date/Time", "31.12.2024 23:59:50", "01.01.2025 00:00:20", "")]
    [DataRow("time", "47911.400000", "47911.400347", "")]
    [DataRow("time", "0.400000", "0.400347", "--time-unit d")]
    [DataRow("timestamp", "1700000000000", "1700000030000", "")]
    [DataRow("Time (mm:ss)", "0:45", "1:15", "")]
    [DataRow("time", "31 Mar 2031 23:59:50", "1 April 2031 00:00:20", "")]
    [DataRow("time", "\"March 31st, 2031 11:59:50 PM\"", "\"Apr 1, 2031 12:00:20 AM\"", "")]
    [DataRow("time", "Mon Mar 31 23:59:50 2031", "Tue Apr  1 00:00:20 2031", "")]
    [DataRow("time", "31MAR2031:23:59:50", "01APR2031:00:00:20", "")]
    [DataRow("Date,Time", "31-03-2031,23:59:50", "01-04-2031,00:00:20", "")]
    [DataRow("Uhrzeit", "１０:００:００", "10:00:30", "--time-column Uhrzeit")]
    [DataRow("time", "0 days 23:59:50", "1 days 00:00:20.000000", "")]
    [DataRow("time", "-1 days +23:59:50", "0 days 00:00:20", "")]
    [DataRow("time", "23:59:50", "\"1 day, 0:00:20\"", "")]
    [DataRow("Zeitpunkt", "2031-03-31 23:59:50", "2031-04-01 00:00:20", "")]
    [DataRow("time", "095950", "100020", "")]
    [DataRow("Time (hhmmss)", "235950", "20", "")]
    [DataRow("time", "95950.0", "100020.0", "--time-format hhmmss")]
    [DataRow("time", "20231120145950", "20231120150020", "")]
    [DataRow("time", "20231231T235950Z", "20240101T000020Z", "")]
    [DataRow("time", "20231120145950500", "20231120150020500", "")]
    [DataRow("date,time", "20231130,23:59:50", "20231201,00:00:20", "")]
    [DataRow("time", "1700000000000000000", "1700000030000000000", "")]
    [DataRow("row", "1", "2", "--interval 30")]
    public void These_times_are_thirty_seconds_apart(string heading, string first, string second, string options)
    {
        var run = ReplayRun.Of($"{heading},BIS\n{first},95\n{second},90\n", options);
        Assert.AreEqual(30, run.Column("time_s")[^1]);
    }

    [TestMethod]
    public void A_file_reads_the_same_however_it_was_saved()
    {
        var plain = ReplayRun.Of(Plain);
        plain.Cli.AssertDone();
        string continental =
            "Fall 7, Müller\r\n\r\n" + Plain.Replace(',', ';').Replace('.', ',').Replace("\n", "\r\n");
        byte[][] forms =
        [
            Encoding.Latin1.GetBytes(continental),
            Encoding.Unicode.GetBytes("\uFEFF" + Plain.Replace(',', '\t').ToUpperInvariant()),
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Plain.Replace("\n", "\r,,,\r"))],
        ];
        foreach (byte[] form in forms)
        {
            Assert.AreEqual(plain.Trace, ReplayRun.Of(form, ReplayRun.Patient).Trace);
        }
    }

    [TestMethod]
    public void A_rate_runs_on_through_empty_cells_and_uneven_rows()
    {
        var run = ReplayRun.Of("time_s,BIS,propofol_mg_s\n0,95,\n2.5,,2\n3.25,94,0.1\n50,80,\n103.25,,0\n110,60,\n");
        Assert.AreEqual(2 * 0.75 + 0.1 * 100, run.Metric("propofol_total_mg"), 1e-9);
        CollectionAssert.AreEqual(new double?[] { 0, 0, 1, 0.575, 0.1 }, run.Column("propofol_mg_s")[..5]);
        Assert.Contains("propofol_mg_s is empty before line 3, so it gives no propofol until 0:02", run.Cli.Output);
        Assert.Contains("propofol rate is not recorded for 100 s after 0:03", run.Cli.Output);
    }

    [TestMethod]
    public void Two_strengths_of_one_drug_add_up_in_a_VitalDB_export()
    {
        var run = ReplayRun.Of(
            "Time,BIS/BIS,BIS/SQI,Orchestra/RFTN20_RATE,Orchestra/RFTN50_RATE\n0,95,90,18,\n1,,,,36\n2,94,90,0,\n");
        CollectionAssert.AreEqual(new double?[] { 0.1, 0.6, 0.5 }, run.Column("remifentanil_ug_s"));
    }

    [TestMethod]
    [DataRow("0,0", null)]
    [DataRow("0,", null)]
    [DataRow("12,49.9", null)]
    [DataRow("-3276.8,80", null)]
    [DataRow("255,80", null)]
    [DataRow("30,255", null)]
    [DataRow(",80", null)]
    [DataRow("0,95", 0.0)]
    [DataRow("12,50", 12.0)]
    [DataRow("12,", 12.0)]
    public void A_drop_out_is_not_deep_anaesthesia(string cells, double? reading)
    {
        IEnumerable<string> rows = Enumerable.Range(0, 40).Select(t => $"{t},{(t == 20 ? cells : "45,90")}");
        var run = ReplayRun.Of("time_s,BIS,SQI\n" + string.Join('\n', rows), "");
        Assert.AreEqual(reading, run.Column("bis_measured")[20]);
        Assert.AreEqual(reading ?? 45, run.Metric("lowest_bis"));
    }

    [TestMethod]
    public void Without_SQI_a_BIS_of_zero_ends_the_reading_before_it()
    {
        double?[] bis = ReplayRun.Of("time_s,BIS\n0,50\n2,0\n4,52\n", "").Column("bis_measured");
        CollectionAssert.AreEqual(new double?[] { 50, 50, null, null, 52 }, bis);
    }

    [TestMethod]
    public void Doses_need_a_patient_from_the_options_or_the_file()
    {
        const string carried = "time_s,BIS,propofol_mg_s,sex,age,height_cm,weight_kg\n0,95,1,F,61,160,55\n9,90,0,,,,\n";
        ReplayRun.Of(Plain, "--sex male --age 40").Cli.AssertRefused("Add --height, --weight");
        Assert.Contains("woman, 61 y, 160 cm, 58 kg", ReplayRun.Of(carried, "--weight 58").Cli.AssertDone().Output);
        ReplayRun.Of(carried + "20,80,0,M,30,180,80\n", "").Cli.AssertRefused("line 4: the patient changes");
        ReplayRun.Of(carried.Replace("160", "1.6"), "").Cli.AssertRefused("line 2, height_cm");
    }

    [TestMethod]
    public void The_monitor_alone_gives_no_patient_dose_or_advice()
    {
        var run = ReplayRun.Of("time_s,BIS\n0,50\n5,52\n", "");
        foreach (string column in (string[])["propofol_mg_s", "propofol_ce", "bis_nominal", "advice_propofol_mg_s"])
        {
            Assert.IsTrue(run.Column(column).All(value => value is null), column);
        }

        Assert.IsNull(run.Json["patient"]);
        Assert.IsNull(run.Json["metrics"]!["propofol_total_mg"]);
        Assert.DoesNotContain(" kg", run.Report);
    }

    [TestMethod]
    public void A_trace_is_not_overwritten_by_its_own_replay()
    {
        using var folder = new ScratchFolder();
        string trace = folder.Write("trace.csv", "time_s,BIS\n0,50\n5,52\n");
        CliResult.Of("replay", trace, "--out", folder.Path).AssertRefused("trace.csv");
        Assert.AreEqual("time_s,BIS\n0,50\n5,52\n", File.ReadAllText(trace));
    }

    [TestMethod]
    public void A_heading_cannot_act_on_the_terminal()
    {
        CliResult cli = ReplayRun.Of("time_s,BIS,propofol \u001b[31m\n0,95,1\n9,90,1\n").Cli;
        cli.AssertRefused("the rate's unit");
        Assert.DoesNotContain('\u001b', cli.Error);
    }
}
