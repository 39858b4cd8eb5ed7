using System.Runtime.InteropServices;
using System.Text;
using NanoTiva.Firmware.Devices;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Simulation;

/// <summary>The device's end of a new pseudo-terminal, whose other end a controller opens as a serial port.</summary>
internal sealed class Pty : IBytePort, IDisposable
{
    private readonly string? link;

    // The far end is held open too, so that it keeps its settings while controllers come and go.
    private int near = -1, far = -1;

    /// <param name="link">Where to keep a symbolic link to it, for as long as it exists.</param>
    public Pty(string? link = null)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new BadInputException("ptys are made only on Linux. Here, name serial ports or virtual COM pairs.");
        }

        byte[] name = new byte[256], termios = new byte[256];
        near = Checked(Libc.OpenPty(Libc.TerminalFlags));
        Checked(Libc.UnlockPty(near));
        Checked(-Libc.PtyName(near, name, name.Length));
        Device = Encoding.UTF8.GetString(name, 0, Array.IndexOf(name, (byte)0));
        far = Checked(Libc.OpenTerminal(Device));
        Checked(Libc.GetSettings(far, termios));
        Libc.MakeRaw(termios);
        Checked(Libc.SetSettings(far, 0, termios));
        if (link is not null)
        {
            File.CreateSymbolicLink(link, Device);
            this.link = link;
        }
    }

    public string Device { get; }

    public int Read(byte[] buffer, int offset, int count)
    {
        int read = count == 0 ? 0 : (int)Libc.Read(near, ref buffer[offset], count);
        if (read > 0)
        {
            // A controller's exclusive use of a real port ends when it is killed, but that of a pty would outlive it.
            _ = Libc.Control(far, Libc.EndExclusiveUse);
        }

        return Math.Max(0, read);
    }

    /// <summary>What does not fit, because nobody is reading, is lost as it would be on a wire.</summary>
    public void Write(byte[] buffer, int offset, int count) => _ = Libc.Write(near, ref buffer[offset], count);

    public void Dispose()
    {
        // The link goes first, since the device's name may next be given to someone's terminal.
        if (link is not null && near >= 0 && new FileInfo(link).LinkTarget == Device)
        {
            File.Delete(link);
        }

        _ = Libc.Close(far);
        _ = Libc.Close(near);
        near = far = -1;
    }

    private int Checked(int result)
    {
        if (result >= 0)
        {
            return result;
        }

        string cause = Marshal.GetLastPInvokeErrorMessage();
        Dispose();
        throw new IOException($"No pty could be made: {cause}.");
    }
}
