using NanoTiva.Host.Input;

namespace NanoTiva.Host.Simulation;

/// <summary>Ptys under fixed names in a folder, so that a script need not read them from the output.</summary>
internal sealed class PtyFolder : IDisposable
{
    private readonly string folder;
    private readonly FileStream claim;
    private readonly List<Pty> ptys = [];

    public PtyFolder(string folder)
    {
        this.folder = folder;
        try
        {
            Directory.CreateDirectory(folder);
            claim = new FileStream(
                PathOf(".lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException e)
        {
            throw new BadInputException(
                $"cannot keep ptys in {folder}. Is another emulator using it? Choose another --out. {e.Message}", e);
        }

        // An emulator that was killed leaves its links behind.
        foreach (FileSystemInfo entry in new DirectoryInfo(folder).EnumerateFileSystemInfos())
        {
            if (entry.LinkTarget?.StartsWith("/dev/pts/", StringComparison.Ordinal) == true)
            {
                entry.Delete();
            }
        }
    }

    public string PathOf(string name) => Path.Join(folder, name);

    public Pty Add(string name)
    {
        if (Path.Exists(PathOf(name)))
        {
            throw new BadInputException($"{PathOf(name)} is in the way of a pty. Move it, or choose another --out.");
        }

        ptys.Add(new Pty(PathOf(name)));
        return ptys[^1];
    }

    public void Dispose()
    {
        ptys.ForEach(pty => pty.Dispose());
        claim.Dispose();
    }
}
