using System.Text.Json.Nodes;
using NanoTiva.Host.Results;

namespace NanoTiva.Tests.Host;

/// <summary>Commands for --external and --plant. A test is skipped where their interpreter is missing.</summary>
internal static class Programs
{
    public const string Idle = """{"propofol_mg_s":0,"remifentanil_ug_s":0}""";

    public static string Example(string interpreter, string file) =>
        Command(interpreter, Path.Combine(AppContext.BaseDirectory, "examples", file));

    public static string Shell(this ScratchFolder folder, string script) =>
        Command("sh", folder.Write($"{Guid.NewGuid():N}.sh", $"cd {TerminalText.ShellWord(folder.Path)}\n{script}\n"));

    /// <summary>Gives one answer to every step, and keeps what it hears in a file named after its process.</summary>
    public static string Answering(this ScratchFolder folder, string answer, string before = "") => folder.Shell($"""
        while read -r line; do
          printf '%s\n' "$line" >> $$.heard
          case $line in *'"step"'*) {before}
            echo '{answer}';;
          esac
        done
        """);

    /// <summary>What each process of <see cref="Answering"/> heard.</summary>
    public static JsonNode[][] Heard(this ScratchFolder folder) =>
    [
        .. Directory.GetFiles(folder.Path, "*.heard")
            .Select(file => File.ReadLines(file).Select(line => JsonNode.Parse(line)!).ToArray()),
    ];

    public static double?[] Column(this ScratchFolder folder, string file, string name)
    {
        string[][] rows = [.. File.ReadLines(folder.PathOf(file)).Select(line => line.Split(','))];
        int column = Array.IndexOf(rows[0], name);
        return [.. rows[1..].Select(row => row[column] == "" ? null : (double?)JsonNode.Parse(row[column]))];
    }

    private static string Command(string interpreter, string script)
    {
        // Python's installer for Windows makes python.exe, and the python3.exe there may only open the Store.
        string name = interpreter == "python3" && OperatingSystem.IsWindows() ? "python" : interpreter;
        if (Installed.Find(name) is null)
        {
            Assert.Inconclusive($"This test needs {name}, which is not on the PATH.");
        }

        return $"{name} {TerminalText.ShellWord(script)}";
    }
}
