using System.Runtime.InteropServices;
using NanoTiva.Firmware.Board;

namespace NanoTiva.Host.Commands;

/// <summary>
/// A clock that goes on while the computer sleeps, so that the controller sees a closed lid as the hang that it is.
/// .NET's own tick count stands still then on Linux and macOS, and the calendar clock can be set.
/// </summary>
internal sealed class ComputerClock : Clock
{
    // CLOCK_BOOTTIME on Linux. On macOS it is CLOCK_MONOTONIC that counts sleep.
    private const int LinuxBootTime = 7, MacMonotonic = 6;

    protected override long TickMs()
    {
        if (OperatingSystem.IsWindows())
        {
            return GetTickCount64();
        }

        return GetTime(OperatingSystem.IsMacOS() ? MacMonotonic : LinuxBootTime, out TimeSpec time) == 0
            ? 1000L * time.Seconds + time.Nanoseconds / 1_000_000
            : throw new PlatformNotSupportedException("This system has no clock that counts the time spent asleep.");
    }

    [DllImport("kernel32")]
    private static extern long GetTickCount64();

    [DllImport("libc", EntryPoint = "clock_gettime")]
    private static extern int GetTime(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(nint Seconds, nint Nanoseconds);
}
