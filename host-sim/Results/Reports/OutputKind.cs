using System.Text;

namespace NanoTiva.Host.Results;

/// <summary>
/// A kind of file that a command writes without a summary that lists it. Such an output may replace only an earlier
/// one of its own kind, which is known by the way it begins.
/// </summary>
/// <param name="Name">For a message, such as "a plan".</param>
/// <param name="Recognises">Is given the start of a file, with one character for each byte.</param>
internal sealed record OutputKind(string Name, Func<string, bool> Recognises)
{
    private const int StartBytes = 1024;

    public static OutputKind BeginningWith(string name, string beginning) =>
        new(name, start => start.StartsWith(beginning, StringComparison.Ordinal));

    public static string StartOf(string path)
    {
        using FileStream file = File.OpenRead(path);
        byte[] start = new byte[StartBytes];
        return Encoding.Latin1.GetString(start, 0, file.ReadAtLeast(start, StartBytes, throwOnEndOfStream: false));
    }
}
