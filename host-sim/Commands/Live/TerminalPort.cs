using System.Text;
using System.Threading.Channels;
using Microsoft.Win32.SafeHandles;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Host.Commands;

/// <summary>The terminal as the operator port. When its input ends, the operator has merely fallen silent.</summary>
internal sealed class TerminalPort : IBytePort
{
    private const int LongestKept = 200;

    private static readonly byte[] StatusLine = "status all\n"u8.ToArray();

    private readonly Channel<byte> typed = Channel.CreateBounded<byte>(4096);
    private readonly StringBuilder partLine = new();
    private readonly Action<string?, string> heard;
    private volatile int linesTyped;
    private bool wantsStatus;

    /// <param name="heard">Gets each line from the firmware, after the typed line that it answers, if any.</param>
    public TerminalPort(Stream input, Action<string?, string> heard)
    {
        this.heard = heard;
        new Thread(() => Listen(input)) { IsBackground = true }.Start();
    }

    public int LinesTyped => linesTyped;

    /// <summary>The last whole line that was read. Null if it was the view's own <c>status</c>.</summary>
    public string? LastTyped { get; private set; }

    /// <summary>
    /// On Unix the console's own stream echoes through standard output, so a full pipe there would hold up a typed
    /// stop, and a kill would leave the terminal without its echo.
    /// </summary>
    public static Stream StandardInput() => OperatingSystem.IsWindows()
        ? Console.OpenStandardInput()
        : new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0);

    /// <summary>Slips a <c>status</c> in between two of the operator's lines.</summary>
    public void AskForStatus() => wantsStatus = true;

    /// <summary>It stops at the end of a line, so the next answer is to that line.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        if (wantsStatus && partLine.Length == 0 && count >= StatusLine.Length)
        {
            (wantsStatus, LastTyped) = (false, null);
            StatusLine.CopyTo(buffer, offset);
            return StatusLine.Length;
        }

        int read = 0;
        while (read < count && typed.Reader.TryRead(out byte next))
        {
            buffer[offset + read++] = next;
            if (next is (byte)'\n' or (byte)'\r')
            {
                LastTyped = partLine.ToString().Trim();
                partLine.Clear();
                break;
            }

            partLine.Append((char)next, partLine.Length < LongestKept ? 1 : 0);
        }

        return read;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        string line = Encoding.ASCII.GetString(buffer, offset, count).TrimEnd();
        heard(line.StartsWith("event", StringComparison.Ordinal) ? null : LastTyped, line);
    }

    /// <summary>Passes on a line from a board, whose answers may come after further lines have been typed.</summary>
    public void Show(string? typedLine, string line) => heard(typedLine, line);

    private void Listen(Stream input)
    {
        try
        {
            byte[] chunk = new byte[1024];
            for (int count; (count = input.Read(chunk)) > 0;)
            {
                Array.ForEach(chunk[..count], Pass);
                linesTyped += chunk.AsSpan(0, count).Count((byte)'\n');
            }

            // The last line may lack its ending.
            Pass((byte)'\n');
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException or UnauthorizedAccessException)
        {
            // The terminal has gone, or there never was one.
        }
    }

    private void Pass(byte value) => typed.Writer.WriteAsync(value).AsTask().Wait();
}
