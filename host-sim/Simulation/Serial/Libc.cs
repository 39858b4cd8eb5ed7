using System.Runtime.InteropServices;
using System.Text;

namespace NanoTiva.Host.Simulation;

/// <summary>The few Linux calls for terminals that .NET does not wrap. The numbers hold on x86 and ARM.</summary>
internal static class Libc
{
    public const int NoSuchFile = 2, NoSuchAddress = 6, WouldBlock = 11, Forbidden = 13, Busy = 16, NoDevice = 19;

    /// <summary>O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.</summary>
    public const int TerminalFlags = 0x2 | 0x100 | 0x800 | 0x80000;

    /// <summary>LOCK_EX and LOCK_NB.</summary>
    public const int LockAlone = 2 | 4;

    /// <summary>TIOCNXCL.</summary>
    public const int EndExclusiveUse = 0x540D;

    private const string Library = "libc";

    public static int OpenTerminal(string path) => Open(Encoding.UTF8.GetBytes(path + '\0'), TerminalFlags);

    [DllImport(Library, EntryPoint = "close")]
    public static extern int Close(int file);

    [DllImport(Library, EntryPoint = "read")]
    public static extern nint Read(int file, ref byte buffer, nint count);

    [DllImport(Library, EntryPoint = "write")]
    public static extern nint Write(int file, ref byte buffer, nint count);

    [DllImport(Library, EntryPoint = "flock", SetLastError = true)]
    public static extern int Lock(int file, int operation);

    [DllImport(Library, EntryPoint = "ioctl")]
    public static extern int Control(int file, nuint request);

    [DllImport(Library, EntryPoint = "isatty")]
    public static extern int IsTerminal(int file);

    [DllImport(Library, EntryPoint = "posix_openpt", SetLastError = true)]
    public static extern int OpenPty(int flags);

    [DllImport(Library, EntryPoint = "unlockpt", SetLastError = true)]
    public static extern int UnlockPty(int file);

    [DllImport(Library, EntryPoint = "ptsname_r", SetLastError = true)]
    public static extern int PtyName(int file, [Out] byte[] name, nint size);

    [DllImport(Library, EntryPoint = "tcgetattr", SetLastError = true)]
    public static extern int GetSettings(int file, [Out] byte[] termios);

    [DllImport(Library, EntryPoint = "cfmakeraw")]
    public static extern void MakeRaw([In, Out] byte[] termios);

    [DllImport(Library, EntryPoint = "tcsetattr", SetLastError = true)]
    public static extern int SetSettings(int file, int when, byte[] termios);

    [DllImport(Library, EntryPoint = "open", SetLastError = true)]
    private static extern int Open(byte[] path, int flags);
}
