using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class DisturbanceTests
{
    private const string Header = "id,sex,age,height_cm,weight_kg,delay_s,minutes,disturbance\n";

    [TestMethod]
    [DataRow(9, 0.0)]
    [DataRow(10, 4.0)]
    [DataRow(15, 6.0)]
    [DataRow(29, 8.0)]
    [DataRow(30, null)]
    [DataRow(39, null)]
    [DataRow(40, -2.0)]
    [DataRow(50, -6.0)]
    [DataRow(51, 0.0)]
    public void It_runs_in_straight_lines_and_stands_still_before_a_gap(int seconds, double? bis) => Assert.AreEqual(
        bis, new Disturbance([new(10, 4), new(20, 8), new(30, null), new(40, -2), new(50, -6)]).At(seconds));

    [TestMethod]
    public void It_is_added_after_the_delay_and_clipped_and_is_no_part_of_the_true_bis()
    {
        var scenario = new Scenario { DelaySeconds = 2, Disturbance = (_, _) => new([new(1, 30), new(3, -10)]) };
        BisSignal signal = scenario.SignalFor(scenario.SubjectFor());
        BisSample[] samples = [.. Enumerable.Range(0, 5).Select(t => signal.Next(t, 80 - 10 * t))];
        Assert.AreSequenceEqual([80, 70, 60, 50, 40.0], samples.Select(sample => sample.True));
        Assert.AreSequenceEqual([80, 100, 90, 60, 60.0], samples.Select(sample => sample.Measured));
    }

    [TestMethod]
    public void A_row_brings_its_own_delay_length_and_disturbance_and_gets_no_other_noise()
    {
        using var folder = new ScratchFolder();
        folder.Write("d.csv", "time_s,bis\n0,0\n100,-10\n110,\n115,3\n");
        string population = folder.Write("p.csv", Header + "a,f,50,170,70,7,2,d.csv\n");
        CliResult.Of("run", "--population", population, "--out", folder.Path).AssertDone();

        double?[] truth = Column(folder, "bis_true"), measured = Column(folder, "bis_measured");
        Assert.HasCount(121, measured);
        for (int t = 7; t <= 100; t++)
        {
            Assert.AreEqual(truth[t - 7]!.Value - t / 10.0, measured[t]!.Value, 0.051);
        }

        Assert.AreSequenceEqual([110, 111, 112, 113, 114], Enumerable.Range(0, 121).Where(t => measured[t] is null));
        Assert.AreEqual(-5, Column(folder, "disturbance")[50]);
    }

    [TestMethod]
    public void A_named_scenario_keeps_its_stimulation_and_the_command_line_sets_the_length()
    {
        using var folder = new ScratchFolder();
        folder.Write("d.csv", "time_s,bis\n0,1\n900,1\n");
        string population = folder.Write("p.csv", Header + "a,f,50,170,70,,2,d.csv\n");
        CliResult.Of("run", "surgery", "--population", population, "--minutes", "10", "--out", folder.Path)
            .AssertDone();

        Assert.AreEqual(20, Column(folder, "stimulation")[600]);
    }

    [TestMethod]
    public void A_scenarios_disturbance_is_for_the_rows_that_have_none()
    {
        using var folder = new ScratchFolder();
        folder.Write("all.csv", "time_s,bis\n0,-5\n");
        folder.Write("own.csv", "time_s,bis\n0,-9\n");
        folder.Write("p.csv", Header + "a,f,50,170,70,,,\nb,f,50,170,70,,,own.csv\n");
        Scenario scenario =
            ScenarioFile.Read(folder.Write("s.toml", "population = 'p.csv'\n[monitor]\ndisturbance = 'all.csv'"));
        double FirstReading(int index) => scenario.SignalFor(Population.Draw(scenario, 1, index)).Next(0, 90).Measured;

        Assert.AreEqual((85, 81), (FirstReading(0), FirstReading(1)));
        Assert.HasCount(4, scenario.InputFiles);
    }

    [TestMethod]
    public void A_study_of_unequal_cases_names_a_command_that_repeats_each()
    {
        using var folder = new ScratchFolder();
        folder.Write("d.csv", "time_s,bis\n0,0\n200,-10\n");
        string population = folder.Write("p.csv", Header + "a,f,50,170,70,,1,d.csv\nb,m,60,180,80,,4,d.csv\n");
        CliResult.Of("study", "--population", population, "--controllers", "pid", "--out", folder.Path).AssertDone();
        var arm = folder.Summary()["controllers"]!["pid"]!;
        string command = (string)arm["worst"]!.AsArray().First(worst => (string?)worst!["id"] == "b")!["command"]!;

        CliResult.Of([.. command.Split(' ').Skip(1).Select(word => word.Trim('\'')), "--out", folder.Path])
            .AssertDone();
        Assert.AreEqual(
            (double)arm["spread"]!["induction_iae"]!["max"]!, (double)folder.Summary()["metrics"]!["induction_iae"]!);
    }

    [TestMethod]
    [DataRow(null, "p.csv, line 3, disturbance: there is no file")]
    [DataRow("", "d.csv, line 1: there are no rows")]
    [DataRow("0,1\n20,1\n10,1", "d.csv, line 4, time_s: out of order")]
    [DataRow("0,1\n0,2", "d.csv, line 3, time_s: out of order")]
    [DataRow("-1,1", "d.csv, line 2, time_s: -1 s is before")]
    [DataRow("0,1\n86401,1", "d.csv, line 3, time_s: too long")]
    [DataRow("0,1\n,1", "d.csv, line 3, time_s")]
    [DataRow("0,1\n10,nan", "d.csv, line 3, bis")]
    [DataRow("0,1\n10,inf", "d.csv, line 3, bis")]
    [DataRow("0,1e999", "d.csv, line 2, bis")]
    public void A_bad_one_is_refused_by_file_and_line_before_any_case_runs(string? rows, string cause)
    {
        using var folder = new ScratchFolder();
        if (rows is not null)
        {
            folder.Write("d.csv", "time_s,bis\n" + rows);
        }

        string population = folder.Write("p.csv", Header + "a,f,50,170,70,,,\nb,f,50,170,70,,,d.csv\n");
        CliResult.Of("study", "--population", population, "--out", folder.PathOf("o")).AssertRefused(cause);
        Assert.IsFalse(Directory.Exists(folder.PathOf("o")));
    }

    private static double?[] Column(ScratchFolder folder, string name)
    {
        string[][] rows = [.. File.ReadLines(folder.PathOf("trace.csv")).Select(line => line.Split(','))];
        int at = Array.IndexOf(rows[0], name);
        return
        [
            .. rows.Skip(1)
                .Select(row => row[at] is "" ? (double?)null : NumberText.Parse(row[at], DecimalMarks.Point)),
        ];
    }
}
