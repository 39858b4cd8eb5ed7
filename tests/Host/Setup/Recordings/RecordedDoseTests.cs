using static System.FormattableString;

namespace NanoTiva.Tests.Host;

/// <summary>Doses in the forms that pumps and data sets give them, and files that contradict themselves.</summary>
[TestClass]
internal sealed class RecordedDoseTests
{
    private const string Patient = "--sex F --age 50 --height 170 --weight 70";
    private const string Nonmem =
        "ID,TIME,DV,AMT,RATE,EVID\n1,0,.,140,70,1\n1,1,80,.,.,0\n1,3,45,.,.,0\n1,9,60,.,.,0\n";
    private const string AsPropofol = "--bis-column DV --propofol-column AMT --propofol-unit mg --time-unit min";

    [TestMethod]
    public void VitalDB_volumes_give_the_doses_with_no_option()
    {
        var run = Replay(Rows(
            "Time,BIS/BIS,Orchestra/PPF20_VOL,Orchestra/RFTN20_VOL", 21, i => $"{60 * i},46,{0.6 * i},{0.4 * i}"));
        Assert.AreEqual(240, run.Metric("propofol_total_mg"), 1e-6);
        Assert.AreEqual(160, run.Metric("remifentanil_total_ug"), 1e-6);
        Assert.AreEqual(0.2, run.Column("propofol_mg_s")[90]!.Value, 1e-9);
    }

    [TestMethod]
    [DataRow("PPF20_VOL", "0 1 2 0 1 2", 80, "starts again")]
    [DataRow("PPF20_VOL", "0 5 10 0.5 1 2", 240, "starts again")]
    [DataRow("PPF20_VOL", "0 1 0 - 4 5", 100, "Read 6 rows")]
    [DataRow("PPF20_VOL", "3 4 5 6 7 8", 100, "starts at 60 mg")]
    [DataRow("Propofol infused (mg/kg)", "0 0 1 1 2 2", 140, "Read 6 rows")]
    public void A_running_total_is_followed_through_new_syringes_and_drop_outs(
        string heading, string totals, double mg, string note)
    {
        var run = Replay(Rows($"time_min,BIS,{heading}", 6, i => $"{i},50,{totals.Split(' ')[i]}"));
        Assert.AreEqual(mg, run.Metric("propofol_total_mg"), 1e-6);
        Assert.Contains(note, run.Cli.Output);
    }

    [TestMethod]
    public void A_rate_that_its_own_volume_contradicts_is_flagged()
    {
        static string File(double rate) =>
            Rows("time_min,BIS,PPF20_RATE,PPF20_VOL", 11, i => $"{i},50,{rate},{0.6 * i}");

        Assert.AreEqual("", Replay(File(36)).Cli.AssertDone().Error);
        Assert.Contains("come to 60 mg, but the file's own PPF20_VOL to 120", Replay(File(18)).Cli.Error);
        Assert.AreEqual(120, Replay(File(18), "--propofol-column PPF20_VOL").Metric("propofol_total_mg"), 1e-6);
        Assert.Contains(
            "cannot be checked", Replay(File(36).Replace("PPF20_VOL", "propofol_volume")).Cli.AssertDone().Error);
    }

    [TestMethod]
    public void A_rate_that_its_own_concentration_contradicts_is_flagged_and_can_be_overridden()
    {
        double[] ce = [0, 0.45, 1.08, 1.47, 1.72, 1.91, 2.06, 2.18, 2.28, 2.38, 2.46];
        string file = Rows("time_min,BIS,PPF20_RATE,PPF20_CE", 11, i => $"{i},50,{(i == 0 ? 42.86 : 8)},{ce[i]}");
        Assert.Contains("of the file's own PPF20_CE. Check the unit", Replay(file).Cli.AssertDone().Error);
        var mended = Replay(file, "--propofol-unit mg/kg/h");
        Assert.AreEqual(70 * (42.86 + 9 * 8) / 60, mended.Metric("propofol_total_mg"), 0.2);
        Assert.AreEqual("", mended.Cli.Error);
    }

    [TestMethod]
    public void A_strength_that_its_own_column_contradicts_is_flagged()
    {
        const string file = "time_s,BIS,propofol_ml_h,propofol_mg_per_ml\n0,90,60,10\n60,50,60,10\n";
        Assert.AreEqual("", Replay(file, "--propofol-mg-per-ml 10").Cli.AssertDone().Error);
        Assert.Contains("line 2, propofol_mg_per_ml", Replay(file, "--propofol-mg-per-ml 20").Cli.Error);
    }

    [TestMethod]
    [DataRow("1.200", "0,5", 1200, "'1.200' is read as 1200")]
    [DataRow("1.200", "awake, calm", 1.2, "Read 2 rows")]
    [DataRow("1,200", "", 1.2, "Read 2 rows")]
    [DataRow("1,200", "0.5", 1200, "'1,200' is read as 1200")]
    public void The_rest_of_the_file_says_what_a_lone_mark_is(string rate, string other, double mg, string note)
    {
        var run = Replay($"time_s;BIS;propofol_mg_h;remark\n0;90;{rate};{other}\n360;50;0;\n");
        Assert.AreEqual(mg / 10, run.Metric("propofol_total_mg"), 1e-6);
        Assert.Contains(note, run.Cli.Output);
    }

    [TestMethod]
    [DataRow(AsPropofol)]
    [DataRow("--bis-column DV --propofol-column RATE --propofol-unit mg/min")]
    public void A_NONMEM_dose_ends_when_its_amount_is_given(string options)
    {
        string[] forms =
        [
            Nonmem, Nonmem.Replace('.', '0'), "TABLE NO. 1\n" + Nonmem.Replace(",", "  "),
            Nonmem.Replace("AMT,RATE", "AMT (mg),RATE (mg/min)"),
        ];
        foreach (string text in forms)
        {
            var run = Replay(text, options);
            Assert.AreEqual(140, run.Metric("propofol_total_mg"), 1e-6);
            Assert.AreEqual((45, 0), (run.Metric("lowest_bis"), run.Column("propofol_mg_s")[120]));
        }
    }

    [TestMethod]
    public void NONMEM_boluses_repeats_comments_and_subjects_are_followed()
    {
        const string text = "C,ID,TIME,DV,AMT,RATE,ADDL,II,MDV,SEX\n.,4,0,90,.,.,.,.,0,1\n.,4,9,70,.,.,.,.,0,1\n"
            + ".,7,0,0,100,0,.,.,1,1\nC,7,1,0,999,0,.,.,1,1\n.,7,2,0,10,20,2,2,1,1\n.,7,9,44,.,.,.,.,0,1\n";
        Replay(text, AsPropofol).Cli.AssertRefused("holds 2 sessions");
        var run = Replay(text, $"{AsPropofol} --session 7");
        Assert.AreEqual(100, run.Column("propofol_bolus_mg").Sum());
        Assert.AreEqual(30, run.Column("propofol_mg_s").Sum()!.Value, 1e-6);
    }

    [TestMethod]
    [DataRow(Nonmem, "", "AMT: a NONMEM data set does not say")]
    [DataRow(Nonmem, "--bis-column DV --propofol-column RATE", "AMT: a NONMEM data set does not say")]
    [DataRow("TIME,DV,AMT,RATE\n0,.,140,-2\n9,50,.,.", AsPropofol, "line 2: a negative RATE")]
    [DataRow("TIME,DV,AMT,SS\n0,.,140,1\n9,50,.,.", AsPropofol, "line 2: SS asks for a steady state")]
    [DataRow("TIME,DV,AMT,CMT\n0,.,140,1\n0,.,70,4\n9,50,.,7", AsPropofol, "line 3, CMT")]
    [DataRow("TIME,DV,AMT,DVID\n0,.,140,.\n5,2.5,.,1\n9,50,.,2", AsPropofol, "line 4, DVID")]
    public void A_NONMEM_set_that_leaves_the_dose_open_is_refused(string text, string options, string cause) =>
        Replay(text, options).Cli.AssertRefused(cause);

    [TestMethod]
    [DataRow("03:00", "summer time begins")]
    [DataRow("01:00", "summer time ends")]
    public void An_hour_that_the_clock_jumps_is_not_dosed(string after, string cause)
    {
        string file = Rows(
            "time,BIS,propofol_mg_h", 9, i => $"2031-03-30 {(i < 6 ? $"01:59:{i}0" : $"{after}:{i - 6}0")},50,900");
        Replay(file).Cli.AssertRefused(cause);
        Assert.AreEqual(20, Replay(file, "--clock-jump summer-time").Metric("propofol_total_mg"), 1e-6);
    }

    [TestMethod]
    public void An_hour_that_really_passed_is_dosed_and_without_doses_a_jump_is_only_flagged()
    {
        const string file = "time,BIS,propofol_mg_h\n9:59:40,50,360\n9:59:50,50,\n11:00:00,50,\n11:00:10,50,\n";
        Assert.AreEqual(363, Replay(file, "--clock-jump gap").Metric("propofol_total_mg"), 1e-6);
        Assert.Contains("summer time", Replay(file, "--ignore-column 3").Cli.AssertDone().Error);
    }

    [TestMethod]
    [DataRow("", 1.44, "form without opioids")]
    [DataRow("--propofol-model eleveld-opioid", 1.91, "eleveld-opioid for propofol")]
    public void Propofol_alone_follows_the_form_without_opioids(string options, double ce, string note)
    {
        var run = Replay(
            "time_s,BIS,propofol_bolus_mg,propofol_mg_s\n0,90,140,0.15\n1200,50,0,0\n1800,50,0,0", options);
        Assert.AreEqual(ce, run.Column("propofol_ce")[1800]!.Value, 0.005);
        Assert.Contains(note, run.Cli.Output);
    }

    private static ReplayRun Replay(string text, string options = "") => ReplayRun.Of(text, $"{Patient} {options}");

    private static string Rows(string header, int count, Func<int, FormattableString> row) =>
        string.Join('\n', [header, .. Enumerable.Range(0, count).Select(i => Invariant(row(i)))]);
}
