using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class EarlierResultTests : IDisposable
{
    private static readonly string[] Run = ["run", "--minutes", "1"];
    private static readonly string[] Study = ["study", "--count", "1", "--minutes", "1"];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    [DataRow(true)]
    [DataRow(false)]
    public void AStudyLeavesNothingOfARunAndAllOfTheUsers(bool summaryListsFiles)
    {
        Into(Run).AssertDone();
        string[] users = ["case-20260102-093000.log", "notes.txt"];
        Array.ForEach(users, name => File.Copy(scratch.PathOf("case.log"), scratch.PathOf(name)));
        if (!summaryListsFiles)
        {
            JsonObject summary = scratch.Summary().AsObject();
            summary.Remove("files");
            scratch.Write("summary.json", summary.ToJsonString());
        }

        Into(Study).AssertDone();

        CollectionAssert.AreEquivalent((string[])[.. Listed(), .. users, "summary.json"], scratch.Names());
        Assert.IsEmpty(scratch.Names().Intersect(["trace.csv", "case.log"]));
    }

    [TestMethod]
    public void ARunLeavesNothingOfAStudy()
    {
        Into(Study).AssertDone();
        Into(Run).AssertDone();

        Assert.AreEqual("case.log report.html summary.json trace.csv", string.Join(' ', scratch.Names()));
    }

    [TestMethod]
    [DataRow("run")]
    [DataRow("study")]
    public void AScriptMayMoveTheSummaryAwayBetweenCommands(string command)
    {
        for (int round = 0; round < 3; round++)
        {
            Into(command == "run" ? Run : Study).AssertDone();
            File.Move(scratch.PathOf("summary.json"), scratch.PathOf($"{round}.json"));
        }

        Assert.AreEqual(3, scratch.Names().Count(name => name.EndsWith(".json", StringComparison.Ordinal)));
    }

    [TestMethod]
    public void AnInputStaysWithTheResultThatWasMadeFromIt()
    {
        Into(Run).AssertDone();

        Into(["replay", scratch.PathOf("case.log")]).AssertDone();

        Assert.AreEqual("case.log report.html trace.csv", string.Join(' ', Listed()));
        Assert.IsTrue(File.Exists(scratch.PathOf("case.log")));
    }

    [TestMethod]
    public void APopulationThatTheUserEditedAndStudiedBecomesTheirs()
    {
        Into(Study).AssertDone();
        string edited = scratch.Text("population.csv").Replace("\n1,", "\nmine,", StringComparison.Ordinal);

        Into([.. Study, "--population", scratch.Write("population.csv", edited)]).AssertDone();
        Into(Run).AssertDone();

        Assert.AreEqual(edited, scratch.Text("population.csv"));
    }

    [TestMethod]
    [DataRow("trace.csv")]
    [DataRow("report.html")]
    public void AFileThatTheUserChangedIsNeitherReplacedNorRemoved(string name)
    {
        Into(Run).AssertDone();
        File.AppendAllText(scratch.PathOf(name), "my remarks");

        Into(Study).AssertRefused($"{name} has been changed");

        Assert.EndsWith("my remarks", scratch.Text(name));
    }

    [TestMethod]
    [DataRow("patients.csv", "id,sex,age,height_cm,weight_kg\n")]
    [DataRow("summary.json", "{\"version\": 3}")]
    [DataRow("summary.json", "not JSON")]
    [DataRow("report.html", "<p>mine")]
    public void AUsersFileWithAnOutputsNameIsNotReplaced(string name, string text)
    {
        scratch.Write(name, text);

        Into(Study).AssertRefused($"{name} is not part of an earlier result");

        Assert.AreEqual(text, scratch.Text(name));
    }

    [TestMethod]
    public void ASubfolderGoesWithItsResultUnlessTheUserHasAFileInIt()
    {
        Write("simulated", "a/1.csv", "a/2.csv", "b/1.csv", "c/1.csv");
        scratch.Write("b/mine.txt", "mine");

        Write("simulated", "a/2.csv");

        IEnumerable<string> all = Directory.GetFileSystemEntries(scratch.Path, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(scratch.Path, path).Replace('\\', '/'));
        Assert.AreEqual("a a/2.csv b b/mine.txt summary.json", string.Join(' ', all.Order()));
    }

    [TestMethod]
    public void OnlyTwinsTakeThePlaceOfTwins()
    {
        Write("twins", "population.csv", "1.csv");

        Into(Run).AssertRefused("holds twins");
        Write("twins", "population.csv");

        Assert.AreEqual("population.csv summary.json", string.Join(' ', scratch.Names()));
    }

    [TestMethod]
    public void ASummaryCannotHaveAFileOutsideItsFolderRemoved()
    {
        string outside = scratch.Write("mine.txt", "mine");
        Directory.CreateDirectory(scratch.PathOf("out"));
        string digest = EarlierResult.Digest(outside);
        scratch.Write("out/summary.json", $$$"""{"version": "1", "files": {"../mine.txt": "{{{digest}}}"}}""");

        CliResult.Of([.. Run, "--out", scratch.PathOf("out")]).AssertDone();

        Assert.AreEqual("mine", scratch.Text("mine.txt"));
    }

    [TestMethod]
    public void CommandsThatFinishTogetherLeaveOneWholeResult()
    {
        Parallel.For(0, 16, i => Write("simulated", $"{i}.csv", $"{i}.log"));

        Assert.HasCount(3, scratch.Names());
    }

    [TestMethod]
    public void AFileThatAppearsDuringTheWorkIsNotReplaced()
    {
        using var folder = OutputFolder.Open(scratch.Path, ["a.csv", "summary.json"]);
        folder.Stage(OutputFile.Text("a.csv", "new"));
        scratch.Write("a.csv", "mine");

        Assert.ThrowsExactly<BadInputException>(() => folder.Write(SummaryJson.File([])));

        Assert.AreEqual("a.csv mine", $"{string.Join(' ', scratch.Names())} {scratch.Text("a.csv")}");
    }

    private CliResult Into(string[] command) => CliResult.Of([.. command, "--out", scratch.Path]);

    private IEnumerable<string> Listed() => scratch.Summary()["files"]!.AsObject().Select(file => file.Key);

    private void Write(string source, params string[] names) =>
        OutputFolder.OpenForTwins(scratch.Path, [.. names, "summary.json"]).Write(
        [
            .. names.Select(name => OutputFile.Text(name, name)),
            SummaryJson.File(new() { ["version"] = "1", ["source"] = source }),
        ]);
}
