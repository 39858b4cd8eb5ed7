using System.Text;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace NanoTiva.Host.Commands;

/// <summary>
/// Paints a view above a prompt. The terminal keeps its own echo and line editing, and is put in no special mode. So
/// a command gets through even while painting is held up, and a kill leaves the terminal as it was.
/// </summary>
internal sealed class PromptScreen : IDisposable
{
    private const string Escape = "\e[", SaveCursor = "\e7", RestoreCursor = "\e8";
    private const int LeastWidth = 20, LeastHeight = 6;

    private readonly StringWriter text = new();
    private readonly IAnsiConsole terminal, paper;
    private readonly Stream output;
    private string[] shown = [];
    private (int Width, int Height, int LinesTyped) last;

    public PromptScreen(IAnsiConsole terminal, Stream output)
    {
        (this.terminal, this.output) = (terminal, output);
        paper = AnsiConsole.Create(Settings(text, AnsiSupport.Yes));
        paper.Profile.Capabilities.ColorSystem = terminal.Profile.Capabilities.ColorSystem;
    }

    /// <summary>The rows for the view. Below the prompt one stays empty, so that Enter does not scroll.</summary>
    public int Height => Math.Max(LeastHeight, terminal.Profile.Height) - 2;

    // A line that reached the last column would lose its last character to the erasing that follows it.
    private int Width => Math.Max(LeastWidth, terminal.Profile.Width) - 1;

    /// <summary>The console behind a command's output, if that is a terminal which can move its cursor.</summary>
    public static IAnsiConsole? Behind(TextWriter output) =>
        output == Console.Out && !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb"
        && AnsiConsole.Create(Settings(output)) is { Profile.Capabilities.Ansi: true } ansi
            ? ansi
            : null;

    public string[] ToLines(IRenderable content)
    {
        paper.Profile.Width = Width;
        paper.Write(content);
        string[] lines = text.ToString().ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');
        text.GetStringBuilder().Clear();
        return lines;
    }

    /// <param name="linesTyped">When it changes, the prompt is cleared for the next command.</param>
    public void Paint(string[] lines, int linesTyped, bool ring)
    {
        var frame = new StringBuilder(ring ? "\a" : "");
        (int, int, int) now = (Width, lines.Length, linesTyped);
        if (now != last)
        {
            // At first, what the screen held is scrolled away and not erased.
            frame.Append('\n', shown is [] ? lines.Length + 1 : 0).Append(Row(lines.Length)).Append($"{Escape}J> ");
            (shown, last) = ([], now);
        }

        frame.Append(SaveCursor);
        foreach (int row in Enumerable.Range(0, lines.Length).Where(row => lines[row] != shown.ElementAtOrDefault(row)))
        {
            frame.Append(Row(row)).Append(lines[row]).Append($"{Escape}K");
        }

        shown = lines;
        Send(frame.Append(RestoreCursor).ToString());
    }

    /// <summary>Takes the prompt away, so that what is printed next follows the last view.</summary>
    public void Dispose()
    {
        text.Dispose();
        Send($"{Row(shown.Length)}{Escape}J");
    }

    private static string Row(int index) => FormattableString.Invariant($"{Escape}{index + 1};1H");

    private static AnsiConsoleSettings Settings(TextWriter writer, AnsiSupport ansi = AnsiSupport.Detect) => new()
    {
        Out = new AnsiConsoleOutput(writer),
        Ansi = ansi,
        Enrichment = new() { UseDefaultEnrichers = false },
    };

    // In one write, or the echo of a key could land in the middle.
    private void Send(string frame) => output.Write(terminal.Profile.Encoding.GetBytes(frame));
}
