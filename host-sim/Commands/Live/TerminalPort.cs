using System.Text;
using System.Threading.Channels;
using Microsoft.Win32.SafeHandles;
using NanoTiva.Firmware.Devices;

namespace NanoTiva.Host.Commands;

/// <summary>The terminal as the operator port. When its input ends, the operator has merely fallen silent.</summary>
internal sealed class TerminalPort : IBytePort
{
    private readonly Channel<byte> typed = Channel.CreateBounded<byte>(4096);
    private readonly Outbox output;

    public TerminalPort(Stream input, Outbox output)
    {
        this.output = output;
        new Thread(() => Listen(input)) { IsBackground = true }.Start();
    }

    /// <summary>
    /// On Unix the console's own stream echoes through standard output, so a full pipe there would hold up a typed
    /// stop, and a kill would leave the terminal without its echo.
    /// </summary>
    public static Stream StandardInput() => OperatingSystem.IsWindows()
        ? Console.OpenStandardInput()
        : new FileStream(new SafeFileHandle(0, ownsHandle: false), FileAccess.Read, bufferSize: 0);

    public int Read(byte[] buffer, int offset, int count)
    {
        int read = 0;
        while (read < count && typed.Reader.TryRead(out byte next))
        {
            buffer[offset + read++] = next;
        }

        return read;
    }

    public void Write(byte[] buffer, int offset, int count) =>
        output.Say(Encoding.ASCII.GetString(buffer, offset, count).TrimEnd());

    private void Listen(Stream input)
    {
        try
        {
            byte[] chunk = new byte[1024];
            for (int count; (count = input.Read(chunk)) > 0;)
            {
                Array.ForEach(chunk[..count], Pass);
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
