using System.ComponentModel;
using System.IO.Ports;
using System.Runtime.InteropServices;
using NanoTiva.Firmware.Board;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Simulation;

/// <summary>The board's serial line on a computer, where a port can be misnamed, forbidden or someone else's.</summary>
internal sealed class HostPort(string option, string name, int baud) : SerialLine(name, baud, new Clock())
{
    private const int NotATerminal = 25;

    private int locked = -1;
    private bool wasOpen = true;

    /// <exception cref="BadInputException">It cannot be opened. The message says what to do.</exception>
    public static HostPort Open(string option, string name, int baud)
    {
        var port = new HostPort(option, name, baud);
        return port.Open() is not { } failure
            ? port
            : throw new BadInputException($"{option}: {Explain(name, failure)}", failure);
    }

    public static string Explain(string name, Exception failure) => failure switch
    {
        Win32Exception { NativeErrorCode: Libc.Forbidden } =>
            $"you may not use {name}. Join the group that owns it ('sudo usermod -aG dialout $USER' on most "
            + "systems) and log in again.",
        Win32Exception { NativeErrorCode: Libc.Busy or Libc.WouldBlock } =>
            $"{name} is in use. Close the program that has it; 'fuser -v {name}' shows which.",
        Win32Exception { NativeErrorCode: Libc.NoSuchFile or Libc.NoDevice or Libc.NoSuchAddress }
            or FileNotFoundException => $"there is no port {name}. Plug it in, or check the name. {Choices()}",
        Win32Exception or ArgumentException => $"{name} is not a serial port. {Choices()}",
        UnauthorizedAccessException =>
            $"{name} is missing, in use or forbidden. Close any program that has it, and check the name. {Choices()}",
        _ => $"{name} cannot be set up as a serial port ({failure.Message}). {Choices()}",
    };

    /// <summary>A sentence if the port has gone or come back since the last call.</summary>
    public string? TakeNews()
    {
        bool changed = IsOpen != wasOpen;
        wasOpen = IsOpen;
        return !changed ? null
            : IsOpen ? $"{Name} ({option}) is back."
            : $"{Name} ({option}) has gone. It will be opened again when it returns.";
    }

    // Two controllers on one pump would each undo the other, and the port's own exclusive mode does not bind root.
    protected override void Claim()
    {
        if (!OperatingSystem.IsLinux())
        {
            return;
        }

        locked = Libc.OpenTerminal(Name);
        if (locked >= 0 && Libc.IsTerminal(locked) == 0)
        {
            throw new Win32Exception(NotATerminal);
        }

        if (locked < 0 || Libc.Lock(locked, Libc.LockAlone) < 0)
        {
            throw new Win32Exception(Marshal.GetLastPInvokeError());
        }
    }

    // While it is held, an adapter that returns would be given another name.
    protected override void Release()
    {
        if (locked >= 0)
        {
            _ = Libc.Close(locked);
            locked = -1;
        }
    }

    private static string Choices()
    {
        const string StableNames = "/dev/serial/by-id";
        string[] ports = Directory.Exists(StableNames) ? Directory.GetFiles(StableNames) : SerialPort.GetPortNames();
        return ports is []
            ? "This computer has no serial ports now."
            : $"This computer has {string.Join(", ", ports.Order(StringComparer.Ordinal).Take(12))}.";
    }
}
