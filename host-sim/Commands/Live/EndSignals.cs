using System.Runtime.InteropServices;

namespace NanoTiva.Host.Commands;

/// <summary>Turns the signals that would end the process into a request, so that it can end in good order.</summary>
internal sealed class EndSignals : IDisposable
{
    // Windows allows about five seconds after a window is closed.
    private static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(4.5);

    private readonly List<PosixSignalRegistration> registrations;
    private readonly TaskCompletionSource finished = new();
    private volatile bool requested;

    /// <param name="interrupts">False to ignore Ctrl-C, in a child process whose parent will end it.</param>
    public EndSignals(bool interrupts = true)
    {
        PosixSignal[] ends = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        registrations =
        [
            .. ends.Select(signal => PosixSignalRegistration.Create(
                signal, signal == PosixSignal.SIGINT && !interrupts ? Ignore : Catch)),
        ];
        if (!OperatingSystem.IsWindows())
        {
            // Ctrl-Z would freeze a loop that has to keep time.
            registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGTSTP, Ignore));
        }
    }

    public bool Requested => requested;

    public void Request() => requested = true;

    /// <summary>Call it once the pumps have been stopped, since it lets a waiting handler return.</summary>
    public void Dispose()
    {
        finished.TrySetResult();
        registrations.ForEach(registration => registration.Dispose());
    }

    /// <summary>
    /// Windows reports a closed window as SIGHUP and a shutdown as SIGTERM, and ends the process as soon as the
    /// handler returns, whatever it answers. So the handler waits for the stop to be sent. That is harmless elsewhere.
    /// </summary>
    internal void Catch(PosixSignalContext context)
    {
        context.Cancel = requested = true;
        if (context.Signal is PosixSignal.SIGHUP or PosixSignal.SIGTERM)
        {
            finished.Task.Wait(LongestHold);
        }
    }

    private static void Ignore(PosixSignalContext context) => context.Cancel = true;
}
