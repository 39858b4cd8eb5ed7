namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ReportLayoutTests : IDisposable
{
    private const string Unreadable = """
        <svg viewBox="0 0 880 100">
        <text y="20" font-size="13">10</text><text x="5" y="20" font-size="13">20</text>
        </svg>
        <table><tr><td style="overflow-wrap: anywhere">remifentanil</td><td><div style="width: 400px"></div></table>
        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void EveryKindOfReportIsReadableOnATelephoneAndOnADesk()
    {
        string population = scratch.Write("patients of the long study.csv", """
            id,sex,age,height_cm,weight_kg
            a-patient-with-a-name-that-is-much-too-long-for-one-line-of-a-telephone,female,85,150,45
            2,male,40,175,80
            """);
        string[] patient = ["--sex=F", "--age=56", "--height=180", "--weight=92"];
        Dictionary<string, string> pages = new()
        {
            ["run"] = Report("run", "run", "occlusion"),
            ["paper"] = Report("paper", "run", "paper"),
            ["log"] = Report("log", "replay", scratch.PathOf("run/case.log")),
            ["recording"] = Report("recording", ["replay", scratch.PathOf("run/trace.csv"), .. patient]),
            ["study"] = Report(
                "study", "study", "--population", population, "--controllers", "clinical,benchmark,paper,pid,tci"),
            ["pair"] = Report("pair", "study", "--count", "2"),
            ["sweep"] = Report(
                "sweep", "study", "--count=4", "--minutes=12", "--controllers=tuned-pid", "--group-by=age_group,sex",
                "--vary=limits.propofol_mg_s=0.5,1,2", "--vary=limits.propofol_ce=4,off"),
            ["twins"] = Report("twins", "twin", scratch.PathOf("run/case.log"), population),
            ["unreadable"] = Unreadable,
        };

        ILookup<bool, string> faults = Browser.Faults(pages, 390, 1200)
            .ToLookup(fault => fault.StartsWith("unreadable", StringComparison.Ordinal));

        Assert.IsEmpty(faults[false], string.Join('\n', faults[false]));
        foreach (string kind in (string[])["small chart text", "overlapping tick", "broken word", "wider than"])
        {
            Assert.Contains($"unreadable at 390: {kind}", string.Join('\n', faults[true]));
        }
    }

    private string Report(string folder, params string[] command)
    {
        CliResult.Of([.. command, "--out", scratch.PathOf(folder)]).AssertDone();
        return scratch.Text($"{folder}/report.html");
    }
}
