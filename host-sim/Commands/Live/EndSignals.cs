using System.Runtime.InteropServices;

namespace NanoTiva.Host.Commands;

/// <summary>Turns the signals that would end the process into a request, so that it can end in good order.</summary>
internal sealed class EndSignals : IDisposable
{
    private readonly List<PosixSignalRegistration> registrations;
    private volatile bool requested;

    public EndSignals()
    {
        PosixSignal[] ends = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        registrations = [.. ends.Select(signal => PosixSignalRegistration.Create(signal, Catch))];
        if (!OperatingSystem.IsWindows())
        {
            // Ctrl-Z would freeze a loop that has to keep time.
            registrations.Add(PosixSignalRegistration.Create(PosixSignal.SIGTSTP, context => context.Cancel = true));
        }
    }

    public bool Requested => requested;

    public void Request() => requested = true;

    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    private void Catch(PosixSignalContext context) => context.Cancel = requested = true;
}
