namespace NanoTiva.Tests.Host;

/// <summary><c>test</c> in real time, against the board layer in another process.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
internal sealed class TestProcessTests : IDisposable
{
    // Only a process that was really halted lets the pump time out, and only a new one reads the journal.
    private const string Halts = """
        minutes = 0.5
        limits.propofol_mg_s = 0.4
        event = [
            { at_s = 3, kind = "controller-freeze", for_s = 8 },
            { at_s = 15, kind = "mains-cut", for_s = 1 },
        ]
        expect.check = [
            { from_s = 9, for_s = 2, idle = "propofol" },
            { from_s = 11, within_s = 4, alarm = "overrun" },
            { from_s = 16, within_s = 14, alarm = "history-restored" },
        ]
        """;

    private readonly ScratchFolder scratch = new();

    // They run side by side, since each spends its time waiting.
    [TestMethod]
    public void Scenarios_of_the_suite_pass_on_ptys_and_on_a_board_s_ports()
    {
        string[] lines = ["operator", "bis", "propofol"];
        using var cables = new NullModems(scratch, lines);
        string ports = scratch.Write("ports.toml", string.Concat(lines.Select(n => $"{n} = '{scratch.PathOf(n)}0'\n")));
        string halts = scratch.Write("halts.toml", Halts);
        using var board = ChildProcess.Nanotiva(
        [
            "virtual-board", "--flash", scratch.PathOf("flash"),
            .. lines.SelectMany(name => new[] { $"--{name}", scratch.PathOf(name + "1") }),
        ]);
        using var onPtys = ChildProcess.Nanotiva("test", "suite-stop", "--pty", "--out", scratch.Path);
        using var halted = ChildProcess.Nanotiva("test", halts, "--pty", "--out", scratch.PathOf("pty"));
        using var onPorts = ChildProcess.Nanotiva("test", "suite-end", halts, "--ports", ports, "--out", scratch.Path);

        onPtys.AssertExits(0);
        halted.AssertExits(0);
        onPorts.AssertExits(1);

        Assert.Contains("suite-end: PASSED", onPorts.Text);
        Assert.Contains("halts: NOT PERFORMED", onPorts.Text);
        Assert.Contains("no wire can halt a board", onPorts.Text);
        var replay = CliResult.Of("replay", scratch.PathOf("suite-end/case.log"), "--out", scratch.PathOf("replay"));
        Assert.Contains("reproduced exactly", replay.AssertDone().Output);
    }

    public void Dispose() => scratch.Dispose();
}
