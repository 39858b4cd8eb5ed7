using System.Text.RegularExpressions;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class HeadlineTests
{
    // No dose brings the first patient down, and the second one's monitor reads far too low for two minutes.
    private const string Patients = """
        id,sex,age,height_cm,weight_kg,emax,minutes,disturbance
        awake,f,50,170,70,20,15,
        deep,f,50,170,70,,15,dip.csv
        brief,f,50,170,70,,5,
        """;

    [TestMethod]
    public void A_study_leads_with_figures_that_leave_no_patient_out_unsaid()
    {
        using var folder = new ScratchFolder();
        string[][] rows = Table(folder, "study", "--controllers", "clinical");

        Assert.AreSequenceEqual(
            [
                "Maintenance in range, %", "Maintenance in range, 5th percentile of patients, %", "Time to the band, s",
                "Light episode (1 min over target + 20), % of patients",
                "Deep episode (1 min under target − 20), % of patients",
            ],
            rows.Take(5).Select(row => row[0]));
        Assert.EndsWith(", n = 2", rows[0][1]);
        Assert.IsGreaterThan(900 / 3, int.Parse(rows[2][1], null));
        Assert.AreEqual("33.3", rows[4][1]);
    }

    [TestMethod]
    public void One_case_has_an_episode_or_not()
    {
        using var folder = new ScratchFolder();
        string[][] rows = Table(folder, "run", "--patient", "deep");

        Assert.AreSequenceEqual(["Deep episode (1 min under target − 20)", "yes"], rows[3]);
    }

    private static string[][] Table(ScratchFolder folder, params string[] command)
    {
        folder.Write("dip.csv", "time_s,bis\n700,-45\n820,-45\n");
        string population = folder.Write("p.csv", Patients);
        string output = CliResult.Of([.. command, "--population", population, "--out", folder.Path])
            .AssertDone().Output;
        return [.. output.Split('\n').Skip(2).Select(line => Regex.Split(line.Trim(), " {2,}"))];
    }
}
