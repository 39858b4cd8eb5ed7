using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace NanoTiva.Host.Results;

/// <summary>Keeps users' text from acting on whatever shows it.</summary>
internal static partial class TerminalText
{
    /// <summary>One line, with control characters, direction overrides and broken Unicode spelt out.</summary>
    public static string Safe(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (Rune.IsControl(rune)
                || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF)
            {
                safe.Append(CultureInfo.InvariantCulture, $"\\u{rune.Value:x4}");
            }
            else
            {
                safe.Append(rune.ToString());
            }
        }

        return safe.ToString();
    }

    /// <summary>As <see cref="Safe"/>, for a message whose line breaks are meant.</summary>
    public static string SafeLines(string text) =>
        string.Join(Environment.NewLine, text.Split(["\r\n", "\n"], StringSplitOptions.None).Select(Safe));

    /// <summary>One argument of a command to paste into this system's shell.</summary>
    public static string ShellWord(string text) => ShellWord(text, OperatingSystem.IsWindows());

    /// <summary>Windows' cmd knows only double quotes, and a backslash before one escapes it.</summary>
    public static string ShellWord(string text, bool windows) =>
        text.Length > 0 && text.All(c => char.IsLetterOrDigit(c) || "-_./,=:+".Contains(c, StringComparison.Ordinal))
            ? text
            : windows ? $"\"{BeforeAQuote().Replace(text, "$1$1").Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>Aligned columns, the first to the left and the others to the right.</summary>
    public static void WriteTable(TextWriter terminal, IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => Safe(row[column]).Length))];
        foreach (string[] row in rows)
        {
            IEnumerable<string> cells =
                row.Select((cell, i) => i == 0 ? Safe(cell).PadRight(widths[i]) : Safe(cell).PadLeft(widths[i]));
            terminal.WriteLine(("  " + string.Join("   ", cells)).TrimEnd());
        }
    }

    [GeneratedRegex("""(\\+)(?="|$)""")]
    private static partial Regex BeforeAQuote();
}
