using System.Text;
using System.Text.Unicode;

namespace NanoTiva.Host.Input;

/// <summary>The one way in for a user's file. It refuses what cannot be read, and decodes what people save.</summary>
internal static class InputFile
{
    private const int BytesPerMegabyte = 1 << 20;

    /// <summary>The text without its byte-order mark, and with every line ending as "\n".</summary>
    public static string ReadText(string path, int maxMegabytes) => Decode(ReadBytes(path, maxMegabytes), path);

    public static byte[] ReadBytes(string path, int maxMegabytes)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path} is a folder. Name a file in it.");
        }

        try
        {
            // A spreadsheet that still has the file open holds it for writing.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return ReadAtMost(file, (long)maxMegabytes * BytesPerMegabyte) ?? throw new BadInputException(
                $"{path} is larger than {maxMegabytes} MB, the limit for this kind of file.");
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"there is no file '{path}'.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"{path} cannot be read: {e.Message}", e);
        }
    }

    /// <param name="name">What a message calls the file.</param>
    public static string Decode(byte[] bytes, string name)
    {
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new BadInputException($"{name} is a workbook or an archive, not text. Save the sheet as CSV.");
        }

        // Joined files have marks inside them, DOS tools end a file with Ctrl-Z, and text mode can double a CR.
        // A BIS monitor follows a line with a NUL, and a file that was cut off may be padded with them.
        string text = EncodingOf(bytes).GetString(bytes).Replace("\uFEFF", "").TrimEnd('\x1A', '\0')
            .Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n').Replace("\n\0", "\n");
        if (text.AsSpan().IndexOfAnyInRange('\0', '\b') is >= 0 and int at)
        {
            int line = text.AsSpan(0, at).Count('\n') + 1;
            throw new Place(name, line).Refuse("this is binary data, not text. Save or unpack the file as plain text.");
        }

        return text;
    }

    /// <summary>Whether the file is in some code page, so that letters outside ASCII may be decoded wrongly.</summary>
    public static bool IsEncodingGuessed(byte[] bytes) => EncodingOf(bytes).IsSingleByte;

    // A pipe has no length, so the limit is also kept while reading.
    private static byte[]? ReadAtMost(FileStream file, long maxBytes)
    {
        if (file.CanSeek && file.Length > maxBytes)
        {
            return null;
        }

        using var content = new MemoryStream(file.CanSeek ? (int)file.Length : 0);
        byte[] block = new byte[1 << 16];
        while (content.Length <= maxBytes && file.Read(block) is > 0 and int count)
        {
            content.Write(block, 0, count);
        }

        return content.Length > maxBytes ? null
            : content.Length == content.Capacity ? content.GetBuffer()
            : content.ToArray();
    }

    // Keys and numbers are ASCII, so taking another code page for Windows-1252 can only misspell free text.
    private static Encoding EncodingOf(byte[] bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };
}
