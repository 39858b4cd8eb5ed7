using System.Diagnostics;
using System.Text;
using NanoTiva.Host.Results;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

/// <summary>control on a terminal, which util-linux's script provides, with ports on which nothing answers.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
internal sealed class LiveDeskTests
{
    private const string Script = "/usr/bin/script";

    [TestMethod]
    public void On_a_terminal_control_draws_its_alarms_and_obeys_what_is_typed()
    {
        if (!File.Exists(Script))
        {
            Assert.Inconclusive($"{Script} is needed to make a terminal.");
        }

        using var scratch = new ScratchFolder();
        using Pty bis = new(scratch.PathOf("a")), first = new(scratch.PathOf("b")), second = new(scratch.PathOf("c"));
        CliResult.Of("plan", "--scenario", "bench", "--out", scratch.PathOf("case.plan")).AssertDone();
        string[] command =
        [
            "exec", Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            Path.Combine(AppContext.BaseDirectory, "nanotiva.dll"), "control", "--plan", "case.plan",
            "--bis", scratch.PathOf("a"), "--propofol", scratch.PathOf("b"), "--remifentanil", scratch.PathOf("c"),
        ];
        string line = $"stty rows 24 cols 100; {string.Join(' ', command.Select(TerminalText.ShellWord))}";
        using Process terminal = Process.Start(new ProcessStartInfo(Script, ["-qfec", line, "screen"])
        {
            WorkingDirectory = scratch.Path,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["TERM"] = "xterm", ["SHELL"] = "/bin/sh" },
        })!;
        var screen = new StringBuilder();
        void Await(string text)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
            using CancellationTokenRegistration giveUp = patience.Token.Register(() => terminal.Kill(true));
            char[] chunk = new char[4096];
            while (!screen.ToString().Contains(text, StringComparison.Ordinal))
            {
                int count = terminal.StandardOutput.Read(chunk);
                Assert.IsGreaterThan(0, count, $"'{text}' never came in:\n{screen}");
                screen.Append(chunk, 0, count);
            }
        }

        Await("Propofol pump does not answer");
        terminal.StandardInput.Write("target 20\ntarget 45\n");
        Await("from 30 to 80");
        Await("ok 45.000");
        terminal.StandardInput.Write('\u0003');
        Await("THE REMIFENTANIL PUMP DID NOT CONFIRM THE STOP");
        terminal.WaitForExit();

        Assert.AreEqual(1, terminal.ExitCode);
        Assert.DoesNotContain("ok bis", screen.ToString());
    }
}
