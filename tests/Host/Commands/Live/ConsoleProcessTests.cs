using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

/// <summary>console and virtual-board as separate processes, joined by ptys. No device is plugged in.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
internal sealed class ConsoleProcessTests
{
    [TestMethod]
    public void It_uploads_a_plan_reboots_the_board_and_ends_with_a_stop_and_a_log_of_that_plan()
    {
        using var scratch = new ScratchFolder();
        using Pty boardEnd = new(), hostEnd = new(), monitor = new(), pumps = new();
        string scenario = scratch.Write("case.toml", "[patient]\nage = 33\n[pump.remifentanil]\naddress = 1\n");
        CliResult.Of("plan", "--scenario", scenario, "--out", scratch.PathOf("case.plan")).AssertDone();
        using var cable = new Cable(boardEnd, hostEnd);
        using var board = ChildProcess.Nanotiva(
            "virtual-board", "--operator", boardEnd.Device, "--bis", monitor.Device, "--propofol", pumps.Device,
            "--flash", scratch.PathOf("flash"));
        string journal = scratch.PathOf("flash/case1.ntj");
        Assert.IsTrue(SpinWait.SpinUntil(() => File.Exists(journal), TimeSpan.FromMinutes(2)), board.Text);
        using var console = ChildProcess.Nanotiva(
            "console", hostEnd.Device, "--plan", scratch.PathOf("case.plan"), "--out", scratch.PathOf("out"));

        int seen = console.Await("^log: ");
        console.Input.WriteLine("reboot");
        console.Await("^ok$", seen);
        console.Input.WriteLine("target 20");
        console.Await("^refused: the value is out of range$");
        console.Signal("TERM");

        console.AssertExits(0);
        Assert.Contains("The board accepted the stop.", console.Text);
        var log = LoggedCase.Play(LogFile.Read(Directory.GetFiles(scratch.PathOf("out")).Single()));
        CollectionAssert.AreEqual(File.ReadAllBytes(scratch.PathOf("case.plan")), log.PlanBytes);
    }

    // It has a thread of its own, because other tests can keep the pool busy for longer than the console waits.
    private sealed class Cable : IDisposable
    {
        private readonly Thread carrier;
        private volatile bool unplugged;

        public Cable(Pty first, Pty second)
        {
            carrier = new Thread(() =>
            {
                for (byte[] bytes = new byte[4096]; !unplugged; Thread.Sleep(5))
                {
                    second.Write(bytes, 0, first.Read(bytes, 0, bytes.Length));
                    first.Write(bytes, 0, second.Read(bytes, 0, bytes.Length));
                }
            });
            carrier.Start();
        }

        public void Dispose()
        {
            unplugged = true;
            carrier.Join();
        }
    }
}
