using System.Runtime.InteropServices;

namespace NanoTiva.Host.Results;

/// <summary>
/// The hidden files in which outputs wait until all of them are written. A signal ends the process without running
/// any <c>finally</c> block, so this class keeps the list of files and deletes them itself.
/// </summary>
internal static class TemporaryFiles
{
    private static readonly Lock Gate = new();
    private static readonly HashSet<string> Paths = [];
    private static PosixSignalRegistration[]? handlers;
    private static bool ending;

    /// <summary>
    /// Call it first in the process. The handler that was registered first runs last, and so learns whether a command
    /// has cancelled the signal in order to finish its work.
    /// </summary>
    public static void DeleteAtSignal()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        handlers ??= [.. signals.Select(signal => PosixSignalRegistration.Create(signal, OnSignal))];
    }

    public static string NameIn(string folder) => Path.Join(folder, $".nanotiva-{Guid.NewGuid():N}.tmp");

    public static FileStream Create(string path)
    {
        FileStream? file = null;
        Uninterrupted(() =>
        {
            // Without FileShare.Delete, Windows would not let the signal's handler delete a file that is open.
            file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);
            Paths.Add(path);
        });
        return file!;
    }

    /// <summary>Deletes a file of <see cref="Create"/>, unless it has been moved into its place.</summary>
    public static void Delete(string path)
    {
        lock (Gate)
        {
            if (Paths.Remove(path))
            {
                File.Delete(path);
            }
        }
    }

    /// <summary>Runs a short piece of work, for which a signal waits.</summary>
    /// <exception cref="OperationCanceledException">A signal is already ending the process.</exception>
    public static void Uninterrupted(Action work)
    {
        lock (Gate)
        {
            if (ending)
            {
                throw new OperationCanceledException();
            }

            work();
        }
    }

    private static void OnSignal(PosixSignalContext signal)
    {
        if (signal.Cancel)
        {
            return;
        }

        lock (Gate)
        {
            ending = true;
            Array.ForEach([.. Paths], Delete);
        }
    }
}
