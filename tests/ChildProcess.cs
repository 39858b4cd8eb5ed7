using System.Collections.Concurrent;
using System.Diagnostics;

namespace NanoTiva.Tests;

/// <summary>Another .NET process. Waits are for what it does, and their limit only prevents a hang.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = new();

    private ChildProcess(string[] arguments)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        process = Process.Start(new ProcessStartInfo(dotnet, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    /// <summary>Standard output and error so far.</summary>
    public string Text => string.Join('\n', lines);

    public StreamWriter Input => process.StandardInput;

    public static ChildProcess Dotnet(params string[] arguments) => new(arguments);

    public static ChildProcess Nanotiva(params string[] arguments) =>
        new([Path.Combine(AppContext.BaseDirectory, "nanotiva.dll"), .. arguments]);

    /// <summary>Waits for a line that matches among those after the first <paramref name="skip"/>.</summary>
    /// <returns>How many lines there are by then.</returns>
    public int Await(string pattern, int skip = 0, Action? prod = null)
    {
        for (var waited = Stopwatch.StartNew(); !lines.Skip(skip).Any(Matches); Thread.Sleep(200))
        {
            Assert.IsTrue(waited.Elapsed < Patience, $"No line matched '{pattern}' in:\n{Text}");
            prod?.Invoke();
        }

        return lines.Count;

        bool Matches(string line) => System.Text.RegularExpressions.Regex.IsMatch(line, pattern);
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
    }

    public void AssertExits(int code) => Assert.AreEqual(code, AwaitExit(), Text);

    /// <returns>The exit code.</returns>
    public int AwaitExit()
    {
        Assert.IsTrue(process.WaitForExit(Patience), Text);

        // Only the wait without a limit also waits for the last of the output.
        process.WaitForExit();
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs received) => lines.Enqueue(received.Data ?? "");
}
