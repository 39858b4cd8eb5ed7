using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Every process that a command has started. One that is idle serves the next case, so a program has no more of them
/// than there are cases at once. They are all killed when the pool is disposed of, or a signal asks us to end.
/// </summary>
internal sealed class ProgramPool(double timeoutSeconds = ProgramPool.UsualTimeoutSeconds) : IDisposable
{
    public const double UsualTimeoutSeconds = 10;

    private static readonly PosixSignal[] EndSignals =
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    private readonly Lock gate = new();
    private readonly List<ProgramProcess> started = [];
    private readonly List<ProgramCase> idle = [];
    private readonly ConcurrentDictionary<string, int> notes = new();
    private PosixSignalRegistration[]? handlers;
    private volatile bool interrupted;

    /// <summary>Hears, at <see cref="Finish"/>, of each doubtful thing that a program did.</summary>
    public Action<string>? Warn { get; init; }

    public void Note(string warning) => notes.AddOrUpdate(warning, 1, (_, times) => times + 1);

    /// <summary>Lets each program end by itself. Call it after the last case, before writing results.</summary>
    /// <exception cref="ProgramException">One of them had sent a line too many.</exception>
    public void Finish()
    {
        foreach ((string warning, int times) in notes.OrderBy(note => note.Key, StringComparer.Ordinal))
        {
            Warn?.Invoke($"{warning} ({(times == 1 ? "once" : $"{times} times")}).");
        }

        notes.Clear();

        // They are dead already, but an emulation that Ctrl-C has ended still has results to write.
        if (interrupted)
        {
            return;
        }

        idle.ForEach(last => last.Process.CloseInput());
        idle.ForEach(last => last.AwaitEnd());
    }

    /// <summary>A process that is free for a case.</summary>
    public ProgramProcess Take(ExternalProgram program)
    {
        lock (gate)
        {
            ThrowIfInterrupted();
            if (idle.Find(last => last.Program == program) is { } finished)
            {
                idle.Remove(finished);
                return finished.Process;
            }

            handlers ??= [.. EndSignals.Select(signal => PosixSignalRegistration.Create(signal, _ => Interrupt()))];
            started.Add(new ProgramProcess(program.Words, timeoutSeconds));
            return started[^1];
        }
    }

    public void GiveBack(ProgramCase finished)
    {
        lock (gate)
        {
            idle.Add(finished);
        }
    }

    /// <summary>A program that a signal made us kill has not failed.</summary>
    public void ThrowIfInterrupted()
    {
        if (interrupted)
        {
            throw new OperationCanceledException();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            started.ForEach(process => process.Dispose());
            started.Clear();
        }

        Array.ForEach(handlers ?? [], handler => handler.Dispose());
    }

    // The signal then takes its usual course.
    private void Interrupt()
    {
        lock (gate)
        {
            interrupted = true;
            started.ForEach(process => process.Kill());
        }
    }
}
