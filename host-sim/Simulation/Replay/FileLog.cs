using System.Globalization;
using Microsoft.Win32.SafeHandles;
using NanoTiva.Firmware.Log;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// A case log that is only ever added to. Each record is with the system before its rates go out, so it survives a
/// kill. It is forced to the disk each second from another thread, so that the loop does not wait for that.
/// </summary>
internal sealed class FileLog : ILogSink, IDisposable
{
    // A lock on a byte that no log reaches keeps out a second writer, and no reader.
    private const long LockedByte = 1L << 40;

    private readonly FileStream file;
    private readonly SafeFileHandle handle;
    private readonly Timer flusher;
    private volatile bool flushFailed;
    private long length;

    private FileLog(string path, FileMode mode)
    {
        Path = path;
        file = new FileStream(path, mode, FileAccess.ReadWrite, FileShare.Read, bufferSize: 0);
        handle = file.SafeFileHandle;
        try
        {
            if (!OperatingSystem.IsMacOS())
            {
                file.Lock(LockedByte, 1);
            }

            length = file.Length;
        }
        catch
        {
            file.Dispose();
            throw;
        }

        flusher = new Timer(_ => Flush(), null, TimeSpan.FromSeconds(1), TimeSpan.FromSeconds(1));
    }

    public string Path { get; }

    /// <summary>Makes a file whose name holds the time, and which was not there before.</summary>
    public static FileLog Create(string folder, DateTimeOffset now) => Explained($"cannot write in {folder}", () =>
    {
        Directory.CreateDirectory(folder);
        string stem = System.IO.Path.Join(
            folder, "case-" + now.UtcDateTime.ToString("yyyyMMdd-HHmmss", CultureInfo.InvariantCulture));
        string path = Enumerable.Range(1, int.MaxValue)
            .Select(copy => copy == 1 ? $"{stem}.log" : $"{stem}-{copy}.log")
            .First(name => !System.IO.Path.Exists(name));
        return new FileLog(path, FileMode.CreateNew);
    });

    public static FileLog Append(string path) => Explained(
        $"cannot add to {path}, which must be a file that no controller is using", () => new(path, FileMode.Open));

    public bool Write(byte[] record, int count)
    {
        try
        {
            RandomAccess.Write(handle, record.AsSpan(0, count), length);
            length += count;
            return !flushFailed;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // The last is what a limit on file size gives.
            return false;
        }
    }

    public void Dispose()
    {
        flusher.Dispose();
        Flush();
        file.Dispose();
    }

    private static FileLog Explained(string problem, Func<FileLog> open)
    {
        try
        {
            return open();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or NotSupportedException)
        {
            throw new BadInputException($"{problem}. {e.Message}", e);
        }
    }

    private void Flush()
    {
        try
        {
            RandomAccess.FlushToDisk(handle);
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException)
        {
            flushFailed = true;
        }
    }
}
