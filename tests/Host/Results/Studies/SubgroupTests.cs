using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class SubgroupTests : IDisposable
{
    private const string Ward = "id,sex,age,height_cm,weight_kg,c50p,delay_s,ASA\n"
        + "a,F,92,160,50,,,III\nb,M,30,180,120,3,11,I\nc,M,70,170,95,,,iii\nd,F,40,165,60,,,\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow("theatre", 75, 90, 35, 45)]
    [DataRow("benchmark", 18, 18, 12, 13)]
    [DataRow("benchmark", 99, 100, 65, 70)]
    public void Drawn_patients_fill_the_ranges_and_keep_within_them(
        string cohort, int young, int old, int thin, int heavy)
    {
        Scenario scenario = ScenarioFile.Parse(
            $"patient = {{ cohort = '{cohort}', age_range = [{young}, {old}], bmi_range = [{thin}, {heavy}] }}", "a");

        Demographics[] bodies = [.. Enumerable.Range(0, 300).Select(i => Population.Draw(scenario, 1, i).Demographics)];

        Assert.AreEqual((young, old), (bodies.Min(body => body.AgeYears), bodies.Max(body => body.AgeYears)));
        Assert.IsInRange(thin, thin + 0.3, bodies.Min(body => body.BodyMassIndex));
        Assert.IsInRange(heavy - 0.3, heavy, bodies.Max(body => body.BodyMassIndex));
    }

    [TestMethod]
    [DataRow("age_range = [80, 70]", "line 2, patient.age_range: the second number must be from 80 to 100")]
    [DataRow("bmi_range = [5, 30]", "the first number must be from 12 to 70")]
    [DataRow("age_range = 70", "must be 2 numbers")]
    public void A_range_that_holds_no_adult_is_refused(string key, string cause) => Assert.Contains(
        cause, Assert.ThrowsExactly<BadInputException>(() => ScenarioFile.Parse($"[patient]\n{key}", "a")).Message);

    [TestMethod]
    public void Varied_rows_keep_what_they_state_and_draw_the_rest()
    {
        Scenario scenario = BuiltInScenarios.Get("theatre").WithPopulation(folder.Write("ward.csv", Ward));

        Subject[] rows =
            [.. Enumerable.Range(0, 4).Select(i => Population.Draw(scenario with { VaryRows = true }, 1, i))];

        Assert.AreEqual(
            (3, 11, 120), (rows[1].Response.C50Propofol, rows[1].DelaySeconds, rows[1].Demographics.WeightKg));
        Assert.HasCount(4, rows.DistinctBy(row => row.Response.Gamma));
        Assert.AreEqual(ResponseSurface.Bouillon, Population.Draw(scenario, 1, 0).Response);
    }

    [TestMethod]
    public void A_varied_scenario_warns_of_rows_that_are_not_varied()
    {
        Assert.Contains("theatre varies its patients, but 3 of the 4 rows", Study().Error);
        Assert.DoesNotContain("varies its patients", Study("--vary-rows").Error);
        Assert.Contains("--vary-rows", (string)folder.Summary()["controllers"]!["pid"]!["worst"]![0]!["command"]!);
    }

    [TestMethod]
    public void A_group_has_the_means_and_pairs_of_its_own_patients()
    {
        CliResult result = Study("--group-by", "asa");

        // The rows of patients.csv are a, b, c and d, each under tci and then pid.
        double?[] doses = folder.Column("patients.csv", "propofol_total_mg");
        JsonObject groups = folder.Summary()["groups"]!.AsObject();
        Assert.AreEqual("I III none", string.Join(' ', groups.Select(group => group.Key)));
        Assert.AreEqual(
            (doses[1] + doses[5])!.Value / 2,
            (double)groups["III"]!["controllers"]!["pid"]!["propofol_total_mg"]!,
            1e-5);
        Assert.AreEqual(
            (doses[2] - doses[3])!.Value,
            (double)groups["I"]!["paired"]!["tci"]!["propofol_total_mg"]!["difference"]!,
            1e-5);
        Assert.Contains("By asa: III (n = 2)", folder.Text("report.html"));
        Assert.DoesNotContain("not read", result.Error);
        Assert.EndsWith(",III", folder.Text("population.csv").Split('\n')[1]);
    }

    [TestMethod]
    [DataRow("sex", "female:2 male:2")]
    [DataRow("age_group,bmi_group", "elderly,non-obese:1 elderly,obese:1 younger,non-obese:1 younger,obese:1")]
    public void Groups_can_come_from_the_demographics(string columns, string expected)
    {
        Study("--group-by", columns);

        Assert.AreEqual(
            expected,
            string.Join(' ', folder.Summary()["groups"]!.AsObject().Select(g => $"{g.Key}:{g.Value!["patients"]}")));
    }

    [TestMethod]
    [DataRow("age_grop", "Did you mean 'age_group'?")]
    [DataRow("weight_kg", "the most is 30")]
    public void A_column_that_gives_no_groups_is_refused(string column, string cause) =>
        CliResult.Of("study", "--count=200", "--group-by", column, "--out", folder.Path).AssertRefused(cause);

    private CliResult Study(params string[] options) => CliResult.Of(
    [
        "study", "theatre", "--population", folder.Write("ward.csv", Ward), "--minutes=0.5", "--controllers=tci,pid",
        "--out", folder.Path, .. options,
    ]).AssertDone();
}
