using System.Security.Cryptography;
using System.Text;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>One command's turn at a folder, so that two which finish together do not mix their files.</summary>
internal sealed class FolderTurn : IDisposable
{
    private readonly Mutex? mutex;

    /// <summary>Waits for the turn.</summary>
    public FolderTurn(string folder)
    {
        string path = Path.TrimEndingDirectorySeparator(FileIdentity.RealPath(folder));
        string key = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(path)));
        try
        {
            mutex = new Mutex($"nanotiva-{key}", new() { CurrentUserOnly = true, CurrentSessionOnly = false });
            mutex.WaitOne();
        }
        catch (AbandonedMutexException)
        {
            // The other command was killed, and the turn is ours.
        }
        catch (Exception error) when (mutex is null && error is IOException or UnauthorizedAccessException)
        {
            // The system has nowhere to keep a mutex, as under a read-only /tmp. That must not cost the result.
        }
    }

    public void Dispose()
    {
        mutex?.ReleaseMutex();
        mutex?.Dispose();
    }
}
