using System.Text;
using System.Text.RegularExpressions;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Operator;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Simulation;

/// <summary>Reads a case log as a desktop writes it, or as captured from a board's operator port or debugger.</summary>
internal static partial class LogFile
{
    /// <summary>A day's capture takes about 10 MB.</summary>
    public const int MaxMegabytes = 256;

    /// <summary>The log's own bytes, for <see cref="LoggedCase.Play"/>.</summary>
    public static byte[] Read(string path) => Decode(InputFile.ReadBytes(path, MaxMegabytes));

    /// <summary>The log in a capture, whatever lies around its lines. Any other content is returned as it is.</summary>
    public static byte[] Decode(byte[] content)
    {
        if (content is [LogFormat.Marker, >= 1 and <= LogFormat.Version, ..]
            || !content.Contains((byte)OperatorLink.LogMark[0]))
        {
            return content;
        }

        // A board's boot noise is in no encoding, and without its zeros UTF-16 reads as ASCII.
        string text = Encoding.Latin1.GetString(content).Replace("\0", "");
        using var log = new MemoryStream();
        foreach (ValueMatch line in LogLine().EnumerateMatches(text))
        {
            log.Write(Convert.FromHexString(text.AsSpan(line.Index, line.Length)[OperatorLink.LogMark.Length..]));
        }

        return log.Length > 0 ? log.ToArray() : content;
    }

    [GeneratedRegex(OperatorLink.LogMark + "(?:[0-9A-F]{2})+")]
    private static partial Regex LogLine();
}
