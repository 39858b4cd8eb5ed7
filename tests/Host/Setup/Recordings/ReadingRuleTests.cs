namespace NanoTiva.Tests.Host;

/// <summary>The rules that keep a dose or a reading from being misread in silence. The patient weighs 70 kg.</summary>
[TestClass]
internal sealed class ReadingRuleTests
{
    private const string Patient = "--sex female --age 50 --height 170 --weight 70";
    private const string Amt = "--propofol-column AMT --propofol-unit mg --time-unit min";
    private const string Nonmem = Amt + " --bis-column DV";

    [TestMethod]
    [DataRow("dose-row-reading.csv", Nonmem, 720, 120, 6, 33.0)]
    [DataRow("TIME,AMT,DV\n0,100,0\n1,.,80\n2,20,35\n5,.,50", Nonmem, 300, 120, 3, 35.0)]
    [DataRow("TIME,AMT,DV,MDV,BIS\n0,100,.,1,95\n2,.,.,1,35\n5,.,2.1,0,50", Amt, 300, 100, 3, 35.0)]
    [DataRow("hash-comment.csv", Nonmem, 600, 140, 3, 45.0)]
    [DataRow("time_s,BIS,propofol_bolus_mg\n0,95,100\n#30,20,100\n60,50,", "", 60, 100, 2, 50.0)]
    [DataRow("id,time_s,BIS,propofol_bolus_mg\n#7,0,95,100\n#7,60,50,", "", 60, 100, 2, 50.0)]
    [DataRow("compact-clock.csv", "", 600, 120, 21, 45.0)]
    [DataRow("time,BIS,propofol_mg_h\n955,95,600\n1000,60,600\n1005,50,600", "", 600, 100, 3, 50.0)]
    [DataRow("time,BIS,propofol_mg_h\n202311201455,95,600\n202311201505,50,600", "", 600, 100, 2, 50.0)]
    [DataRow("time,BIS,propofol_mg_h\n95930,95,600\n100000,60,600\n100030,50,600", "", 60, 10, 3, 50.0)]
    [DataRow("time,BIS,propofol_mg_h\n0,95,600\n600,60,600\n1200,50,600", "", 1200, 200, 3, 50.0)]
    [DataRow("time,BIS,propofol_mg_h\n0.0,95,600\n600.0,60,600\n1200.0,50,600", "", 1200, 200, 3, 50.0)]
    [DataRow("time,BIS,propofol_mg_h\n45123.5,95,600\n45123.5125,50,600", "", 1080, 180, 2, 50.0)]
    [DataRow("newest-first.csv", "", 900, 180, 4, 45.0)]
    [DataRow("time,BIS,propofol_mg_h\n00:05:00,50,0\n23:59:00,60,0\n23:53:00,95,600", "", 720, 60, 3, 50.0)]
    [DataRow("time_min,BIS,propofol_total_mg\n9,50,150\n4,60,100\n0,95,0", "", 540, 150, 3, 50.0)]
    [DataRow("time-date.csv", "", 4, 0, 5, 86.0)]
    [DataRow(",propofol_mg_h\n0 days 0:00:00,360\n0 days 0:00:10,\n0 days 1:00:20,0", "", 3620, 362, 0, null)]
    [DataRow("pas-names.csv", "", 660, 132, 12, 45.0)]
    [DataRow("Time,BIS,MAP,u_propo,x_propo_1\n0,95,90,0.5,0\n100,50,70,0.5,2", "", 100, 50, 2, 50.0)]
    [DataRow("doses-only.csv", "", 900, 210, 0, null)]
    [DataRow("Date,2031-03-04\nTime,Propofol 1% (mL/h)\n9:00:00,60\n9:10:00,0", "", 600, 100, 0, null)]
    [DataRow("ID,TIME,AMT,DV\n1,0,140,.\n1,5,.,2.4", Amt, 300, 140, 0, null)]
    [DataRow("unknown-headings.csv", "--interval 1 --propofol-column 4 --propofol-unit mg/s", 5, 10, 0, null)]
    [DataRow("Pumpe 1\nNr;Fluss\n1;1\n2;1", "--interval 9 --propofol-column 2 --propofol-unit mg/s", 9, 9, 0, null)]
    public void A_file_gives_its_length_propofol_and_readings_without_a_warning(
        string file, string options, int seconds, double mg, int readings, double? lowest)
    {
        ReplayRun run = Replay(file, options);
        Assert.AreEqual(seconds, run.Column("time_s")[^1]);
        double pumped = (double?)run.Json["metrics"]!["propofol_total_mg"] ?? 0;
        Assert.AreEqual(mg, pumped + run.Column("propofol_bolus_mg").Sum()!.Value, 1e-6);
        Assert.Contains(readings == 0 ? "there are no readings" : $"There are {readings} readings", run.Cli.Output);
        Assert.AreEqual(lowest, (double?)run.Json["metrics"]!["lowest_bis"]);
        Assert.AreEqual("", run.Cli.Error);
    }

    [TestMethod]
    public void The_simulators_remifentanil_is_in_micrograms_a_second() =>
        Assert.AreEqual(198, Replay("pas-names.csv").Metric("remifentanil_total_ug"), 1e-6);

    [TestMethod]
    public void Doses_alone_give_the_same_concentrations()
    {
        ReplayRun alone = Replay("doses-only.csv");
        ReplayRun withBis = Replay("time_s,BIS,propofol_mg_s\n0,95,4\n30,80,0.15\n630,50,0\n900,70,0");
        Assert.IsGreaterThan(1, alone.Column("propofol_ce")[600]!.Value);
        Assert.AreSequenceEqual(withBis.Column("propofol_ce"), alone.Column("propofol_ce"));
        Assert.MatchesRegex("Time to the band, s +no valid BIS", alone.Cli.Output);
        Assert.Contains("The file gives 210 mg of propofol.", alone.Cli.Output);
        Assert.IsTrue(alone.Column("sensitivity").Concat(alone.Column("bis_predicted")).All(value => value is null));
        Assert.DoesNotContain("Open-loop advice", alone.Report);
    }

    [TestMethod]
    [DataRow("total-jump.csv", "line 5, Orchestra/PPF20_VOL: '14.0' gives 280 mg in 10 s, which no syringe pump can")]
    [DataRow("time_s,RFTN20_RATE\n0,20\n10,2400\n20,20\n30,0", "line 3, RFTN20_RATE: '2400' gives 133.333 ug in 10 s")]
    [DataRow("repeated-row.csv", "line 5, propofol_bolus_mg: the row is repeated")]
    [DataRow("TIME,AMT,RATE\n0,100,50\n0,100,50\n9,.,.", "line 3, AMT: the row is repeated", Amt)]
    [DataRow("bolus-in-total.csv", "line 3, propofol_bolus_mg: this bolus of 120 mg may count twice")]
    [DataRow(
        "time_min,remi_bolus_ug,remi_total_ug\n0,,0\n5,,50\n10,60,100\n15,,210\n20,,260",
        "line 4, remi_bolus_ug: this bolus of 60 ug may count twice")]
    [DataRow("time_min,propofol_mg_min\n0,10\n10,600\n20,10\n30,0", "line 3, propofol_mg_min: the propofol from 10:00")]
    [DataRow("time_s,propofol_bolus_mg\n0,140\n5,140\n10,140\n15,140\n99,", "line 5, propofol_bolus_mg: the propofol")]
    public void A_dose_that_makes_no_sense_gets_one_warning_that_names_its_row(
        string file, string warning, string options = "") =>
        Assert.Contains(warning, Replay(file, options).Cli.AssertDone().Error.Trim().Split('\n').Single());

    [TestMethod]
    [DataRow("time_s,PPF20_RATE,RFTN50_RATE\n0,1200,1200\n10,1200,30\n30,40,30\n7200,0,0")]
    [DataRow("time_s,PPF20_VOL\n0,0\n1,0\n2,0\n3,1\n4,1\n5,1\n6,2\n60,3")]
    [DataRow("time_s,propofol_bolus_mg\n0,140\n300,30\n360,30\n600,")]
    [DataRow("time_min,propofol_bolus_mg,propofol_total_mg\n0,140,0\n5,,50\n10,30,100\n15,,150\n20,,200")]
    [DataRow("time_s,propofol_mg_s\n0,1\n60,0.2\n60,0.2\n600,0")]
    public void Doses_that_a_real_case_may_have_get_no_warning(string file) =>
        Assert.AreEqual("", Replay(file).Cli.AssertDone().Error);

    [TestMethod]
    [DataRow("time,propofol_mg_h\n100000,600\n100500,600\n101000,0", "--time-unit or --time-format hhmmss")]
    [DataRow("time,propofol_mg_h\n955,600\n1012,600\n1640,0", "--time-unit or --time-format hhmm")]
    [DataRow("time,BIS\n200105101500,95\n200105101600,50", "--time-format yyyymmddhhmm or --time-format yymmddhhmmss")]
    [DataRow("time,propofol_mg_h\n095500,600\n095590,600\n100500,0", "line 3, time: '095590' is not a time")]
    [DataRow("time,BIS\n20231120235900,95\n20231120240000,90", "line 3, time: '20231120240000' is not a time")]
    [DataRow("time,propofol_mg_h\n0,600\n30000,600\n60000,0", "may be seconds or milliseconds")]
    [DataRow("time,propofol_mg_h\n10:10:00,600\n10:05:00,600", "line 3, time: time runs backwards by 300 s. Sort")]
    [DataRow("time_s,BIS_left,propofol_mg_s\n0,95,1\n9,90,1", "BIS may be in BIS_left")]
    [DataRow("time_s,HR\n0,70\n9,72", "no dose and no valid reading")]
    [DataRow(
        "time_s,drug,rate\n0,propofol,600\n5,remifentanil,20\n99,propofol,0",
        "line 3, drug",
        "--propofol-column rate --propofol-unit mg/h")]
    public void What_could_be_read_in_two_ways_is_asked_about(string file, string question, string options = "") =>
        Replay(file, options).Cli.AssertRefused(question);

    [TestMethod]
    public void Every_line_and_every_reading_is_used_or_counted_with_its_reason()
    {
        const string file = "Ward 3\nID,TIME,AMT,DV,EVID\n1,0,100,96,1\n1,1,.,70,0\n1,1,.,68,0\n#1,2,50,.,1\n"
            + "ID,TIME,AMT,DV,EVID\n1,3,.,255,0\n1,4,.,.,0\n1,9,.,45,0\n2,0,90,.,1\n2,9,.,50,0\nTotal,,190,,";
        string said = Replay(file, $"{Nonmem} --session 1").Cli.AssertDone().Output;

        string[] expected =
        [
            "Read 6 rows", "Line 1 is left out: above the header", "Line 6 is left out: comments",
            "Line 7 is left out: the header again", "2 lines are left out, the first being line 11: other sessions",
            "Line 13 is left out: totals", "There are 2 readings. 1 of 4 readings are left out as no signal",
            "1 rows have no BIS", "DV is not used in 1 of the rows, first on line 3: EVID or MDV",
            "DV is not used in 1 of the rows, first on line 4: a later row has a reading in the same second",
        ];
        Array.ForEach(expected, sentence => Assert.Contains(sentence, said));
    }

    [TestMethod]
    public void A_recording_may_number_its_patients_sex()
    {
        const string file = "time_s,propofol_mg_s,SEX,AGE,HT,WT\n0,1,1,61,160,55\n9,0,1,61,160,55";
        ReplayRun.Of(file, "").Cli.AssertRefused("--sex-coding");
        Assert.Contains("woman, 61 y", ReplayRun.Of(file, "--sex-coding female=1,male=0").Cli.AssertDone().Output);
    }

    /// <param name="file">The name of a file among the test data, or a file's text.</param>
    private static ReplayRun Replay(string file, string options = "") => ReplayRun.Of(
        file.Contains('\n') ? file : File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Data/recordings", file)),
        $"{Patient} {options}");
}
