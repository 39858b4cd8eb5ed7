namespace NanoTiva.Tests;

/// <summary>Finds the programs that some tests need.</summary>
internal static class Installed
{
    /// <summary>The path of the first of these programs that is on the PATH, or null.</summary>
    public static string? Find(params string[] names) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => names.Select(name => Path.Join(folder.Trim('"'), FileName(name))))
            .FirstOrDefault(File.Exists);

    private static string FileName(string program) => OperatingSystem.IsWindows() ? program + ".exe" : program;
}
