namespace NanoTiva.Host.Input;

/// <summary>Tells whether two paths lead to one file.</summary>
internal static class FileIdentity
{
    private const int MaxLinks = 40;

    public static bool Same(string first, string second)
    {
        var (a, b) = (new FileInfo(RealPath(first)), new FileInfo(RealPath(second)));
        return a.FullName == b.FullName
            || (a.Exists && b.Exists && a.Length > 0 && a.Length == b.Length
                && a.LastWriteTimeUtc == b.LastWriteTimeUtc && ShareALock(a, b));
    }

    /// <summary>The absolute path with every symbolic link in it followed, those to folders included.</summary>
    public static string RealPath(string path) => Resolve(Path.GetFullPath(path), 0);

    private static string Resolve(string path, int links)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        string folder = Resolve(parent, links);
        string resolved = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        if (new FileInfo(resolved).LinkTarget is not { } target)
        {
            return resolved;
        }

        return links < MaxLinks
            ? Resolve(Path.Combine(folder, target), links + 1)
            : throw new IOException("its symbolic links form a loop.");
    }

    // .NET does not expose inode numbers, but a lock belongs to the file and not to its name. This catches hard
    // links, and other spellings on a file system that ignores case.
    private static bool ShareALock(FileInfo a, FileInfo b)
    {
        using FileStream held = a.Open(FileMode.Open, FileAccess.Read, FileShare.None);
        try
        {
            b.OpenRead().Dispose();
            return false;
        }
        catch (IOException)
        {
            return true;
        }
    }
}
