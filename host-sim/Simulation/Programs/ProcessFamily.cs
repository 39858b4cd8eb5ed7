using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Starts a process so that it can be ended with all that it has started. Where there is <c>setsid</c>, as on Linux,
/// it leads a process group, which also holds the descendants whose parents have exited. Elsewhere only those are
/// found whose parents are alive.
/// </summary>
internal static class ProcessFamily
{
    private const int KillSignal = 9, LinuxContinueSignal = 18, LinuxStopSignal = 19;

    private static readonly string? Setsid = OperatingSystem.IsWindows() ? null : Find("setsid");

    /// <summary>With pipes for its input and output. It shares our standard error.</summary>
    public static Process Start(IReadOnlyList<string> words)
    {
        string program = OperatingSystem.IsWindows() ? words[0] : Find(words[0]) ?? throw new ProgramException(
            "it could not be started, because " + (File.Exists(words[0])
                ? $"{words[0]} is not an executable path. Name its interpreter first, as in: python3 {words[0]}"
                : $"there is no program called '{words[0]}'."));
        string[] line = [.. Setsid is null ? [] : new[] { Setsid }, program, .. words.Skip(1)];
        try
        {
            return Process.Start(new ProcessStartInfo(line[0], line[1..])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            })!;
        }
        catch (Win32Exception e)
        {
            throw new ProgramException($"it could not be started. {e.Message}", e);
        }
    }

    public static void Kill(Process process)
    {
        try
        {
            process.Kill(entireProcessTree: true);
        }
        catch (Exception e) when (e is AggregateException or Win32Exception)
        {
            // A descendant was already on its way out, or belongs to another user.
        }

        if (Setsid is not null)
        {
            _ = Signal(-process.Id, KillSignal);
        }
    }

    /// <summary>Halts a process where it is, or lets it go on. Only on Linux.</summary>
    public static void SetSuspended(Process process, bool suspended) =>
        _ = Signal(process.Id, suspended ? LinuxStopSignal : LinuxContinueSignal);

    private static string? Find(string name)
    {
        string[] folders = name.Contains('/') ? [""] : Environment.GetEnvironmentVariable("PATH")?.Split(':') ?? [];
        return folders.Select(folder => Path.GetFullPath(Path.Combine(folder, name))).FirstOrDefault(IsExecutable);
    }

    private static bool IsExecutable(string path) => File.Exists(path) && !OperatingSystem.IsWindows()
        && (File.GetUnixFileMode(path)
            & (UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute)) != 0;

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);
}
