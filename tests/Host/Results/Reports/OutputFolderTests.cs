using System.Diagnostics;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class OutputFolderTests : IDisposable
{
    private static readonly OutputKind Old = OutputKind.BeginningWith("an old file", "old");

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void NewFilesReplaceOldOnesAndLeaveNothingElse()
    {
        File.WriteAllText(scratch.PathOf("a"), "old");

        OutputFolder.ForFiles(scratch.Path, ["a", "b"], Old)
            .Write(OutputFile.Text("a", "new"), OutputFile.Text("b", "too"));

        Assert.AreEqual("a b", string.Join(' ', scratch.Names()));
        Assert.AreEqual("new too", $"{scratch.Text("a")} {scratch.Text("b")}");
    }

    [TestMethod]
    public void AFailureWhileWritingLeavesTheOldFiles()
    {
        File.WriteAllText(scratch.PathOf("a"), "old");
        var folder = OutputFolder.ForFiles(scratch.Path, ["a", "b"], Old);

        Assert.ThrowsExactly<IOException>(
            () => folder.Write(
                OutputFile.Text("a", "new"), new OutputFile("b", _ => throw new IOException("disk full"))));

        Assert.AreEqual("a", string.Join(' ', scratch.Names()));
        Assert.AreEqual("old", scratch.Text("a"));
    }

    [TestMethod]
    public void AFailureWhileMovingPutsTheOldFilesBack()
    {
        File.WriteAllText(scratch.PathOf("a"), "old");
        string[] names = ["a", "b", "c"];
        var folder = OutputFolder.ForFiles(scratch.Path, names, Old);
        Directory.CreateDirectory(scratch.PathOf("c"));

        Assert.Throws<Exception>(() => folder.Write([.. names.Select(name => OutputFile.Text(name, "new"))]));

        Assert.AreEqual("a c", string.Join(' ', scratch.Names()));
        Assert.AreEqual("old", scratch.Text("a"));
    }

    [TestMethod]
    public void OpeningCreatesNothingAndWritingCreatesTheFolders()
    {
        var folder = OutputFolder.ForFile(scratch.PathOf("x/y/plan.bin"), Old);
        Assert.IsEmpty(scratch.Names());

        folder.Write("plan"u8.ToArray());
        Assert.AreEqual("plan", scratch.Text("x/y/plan.bin"));
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [DataRow("data/trace.csv", "data")]
    [DataRow("data/../data/./trace.csv", "data/")]
    [DataRow("data/trace.csv", "folder-link")]
    [DataRow("file-link", "data")]
    [DataRow("hard-link", "data")]
    public void AnInputIsNeverOverwritten(string input, string output)
    {
        Directory.CreateDirectory(scratch.PathOf("data"));
        File.WriteAllText(scratch.PathOf("data/trace.csv"), "precious");
        Directory.CreateSymbolicLink(scratch.PathOf("folder-link"), "data");
        File.CreateSymbolicLink(scratch.PathOf("file-link"), "folder-link/trace.csv");
        using (var link = Process.Start("ln", [scratch.PathOf("data/trace.csv"), scratch.PathOf("hard-link")]))
        {
            link.WaitForExit();
        }

        string relative = Path.GetRelativePath(Environment.CurrentDirectory, scratch.Path) + "/" + input;
        var error = Assert.ThrowsExactly<BadInputException>(
            () => CaseOutputs.Open(scratch.PathOf(output), null, relative));

        Assert.Contains("would overwrite", error.Message);
    }

    [TestMethod]
    public void ACopyOfAnInputMayBeOverwritten()
    {
        File.WriteAllText(scratch.PathOf("input"), "old");
        File.Copy(scratch.PathOf("input"), scratch.PathOf("copy"));
        File.SetLastWriteTimeUtc(scratch.PathOf("input"), DateTime.UnixEpoch);
        File.SetLastWriteTimeUtc(scratch.PathOf("copy"), DateTime.UnixEpoch);

        OutputFolder.ForFile(scratch.PathOf("copy"), Old, scratch.PathOf("input")).Write("new"u8.ToArray());

        Assert.AreEqual("old new", $"{scratch.Text("input")} {scratch.Text("copy")}");
    }

    [TestMethod]
    [DataRow("file/out", "is a file, not a folder")]
    [DataRow("file/below/out", "is a file, not a folder")]
    [DataRow("folder", "it is a folder")]
    [DataRow("folder/", "needs a file name")]
    public void APlaceThatCannotBeWrittenIsRefusedBeforeTheWork(string path, string cause)
    {
        File.WriteAllText(scratch.PathOf("file"), "");
        Directory.CreateDirectory(scratch.PathOf("folder"));

        Assert.Contains(
            cause,
            Assert.ThrowsExactly<BadInputException>(() => OutputFolder.ForFile(scratch.PathOf(path), Old)).Message);
    }

    [TestMethod]
    public void AFileOfAnotherKindIsKeptEvenIfItAppearsDuringTheWork()
    {
        var folder = OutputFolder.ForFile(scratch.PathOf("a"), Old);
        File.WriteAllText(scratch.PathOf("a"), "mine");

        Assert.ThrowsExactly<BadInputException>(() => OutputFolder.ForFile(scratch.PathOf("a"), Old));
        Assert.ThrowsExactly<BadInputException>(() => OutputFolder.Open(scratch.Path, ["a"]));
        Assert.ThrowsExactly<BadInputException>(() => folder.Write("new"u8.ToArray()));

        Assert.AreEqual("a mine", $"{string.Join(' ', scratch.Names())} {scratch.Text("a")}");
    }

    [TestMethod]
    [OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
    [DataRow("TERM")]
    [DataRow("HUP")]
    public void ASignalDuringAStudyLeavesNoTemporaryFile(string signal)
    {
        using var study = ChildProcess.Nanotiva(
            "study", "--count", "20000", "--minutes", "2", "--controllers", "pid", "--traces", "--out", scratch.Path);
        Assert.IsTrue(SpinWait.SpinUntil(() => scratch.Names().Length > 2, TimeSpan.FromMinutes(2)), study.Text);

        study.Signal(signal);

        Assert.AreNotEqual(0, study.AwaitExit(), study.Text);
        Assert.IsEmpty(scratch.Names());
    }
}
