using System.Text;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>A file's name in its folder, and what writes its content.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    public static OutputFile Text(string name, string text) =>
        new(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
}

/// <summary>
/// Where a command's results go. Open it before the work, so that a bad path is refused at once. Files appear
/// together or not at all, so a failed or interrupted command leaves earlier results whole.
/// </summary>
internal sealed class OutputFolder
{
    private readonly string folder;
    private readonly string[] names;

    private OutputFolder(string folder, string[] names) => (this.folder, this.names) = (folder, names);

    /// <summary>Checks that the files can be written and that none is an input. Creates nothing yet.</summary>
    /// <param name="inputs">The files that the command reads. Nulls stand for options not given.</param>
    /// <exception cref="BadInputException">They cannot, or one is.</exception>
    public static OutputFolder Open(string path, IEnumerable<string> fileNames, params string?[] inputs)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new BadInputException("The output path is empty.");
        }

        var opened = new OutputFolder(path, [.. fileNames]);
        try
        {
            opened.CheckFolder();
            foreach (string name in opened.names)
            {
                CheckFile(opened.PathOf(name), inputs.OfType<string>());
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"Cannot write in {path}: {error.Message}", error);
        }

        return opened;
    }

    /// <summary>As <see cref="Open"/>, for one file. Write it with <see cref="Write(ReadOnlyMemory{byte})"/>.</summary>
    public static OutputFolder ForFile(string path, params string?[] inputs) =>
        Path.GetFileName(path) is { Length: > 0 } name
            ? Open(Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".", [name], inputs)
            : throw new BadInputException($"The output \"{path}\" needs a file name.");

    public string PathOf(string name) => Path.Join(folder, name);

    /// <summary>Writes the file of <see cref="ForFile"/>.</summary>
    public void Write(ReadOnlyMemory<byte> content) =>
        Write(new OutputFile(names.Single(), stream => stream.Write(content.Span)));

    public void Write(params OutputFile[] files)
    {
        if (files.FirstOrDefault(file => !names.Contains(file.Name)) is { } stranger)
        {
            throw new ArgumentException($"{stranger.Name} was not named when the folder was opened.", nameof(files));
        }

        Directory.CreateDirectory(folder);
        Staged[] staged =
            [.. files.Select(file => new Staged(PathOf(file.Name), TemporaryIn(folder), TemporaryIn(folder)))];
        try
        {
            foreach ((OutputFile file, Staged paths) in files.Zip(staged))
            {
                using var stream = new FileStream(paths.New, FileMode.CreateNew, FileAccess.Write);
                file.Write(stream);
                stream.Flush(flushToDisk: true);
            }

            MoveIn(staged);
        }
        finally
        {
            Array.ForEach(staged, paths => File.Delete(paths.New));
        }
    }

    // A move can still fail, as when a spreadsheet on Windows holds the old file. Then the old set is put back.
    private static void MoveIn(Staged[] staged)
    {
        int moved = 0;
        try
        {
            foreach (Staged paths in staged)
            {
                if (File.Exists(paths.Target))
                {
                    File.Replace(paths.New, paths.Target, paths.Old);
                }
                else
                {
                    File.Move(paths.New, paths.Target);
                }

                moved++;
            }
        }
        catch
        {
            foreach (Staged paths in staged[..moved])
            {
                File.Delete(paths.Target);
                if (File.Exists(paths.Old))
                {
                    File.Move(paths.Old, paths.Target);
                }
            }

            throw;
        }

        Array.ForEach(staged, paths => File.Delete(paths.Old));
    }

    private void CheckFolder()
    {
        string existing = FileIdentity.RealPath(folder);
        if (Path.TrimEndingDirectorySeparator(existing) is "/dev")
        {
            throw new IOException("outputs replace the file at their path, so they cannot go to a device.");
        }

        while (!Path.Exists(existing))
        {
            existing = Path.GetDirectoryName(existing) ?? throw new IOException("there is no such drive.");
        }

        if (!Directory.Exists(existing))
        {
            throw new IOException($"{existing} is a file, not a folder.");
        }

        try
        {
            File.Create(TemporaryIn(existing), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"no file can be created in {existing}. Choose another place with --out.", error);
        }
    }

    private static void CheckFile(string path, IEnumerable<string> inputs)
    {
        if (inputs.FirstOrDefault(input => FileIdentity.Same(input, path)) is { } clash)
        {
            throw new BadInputException($"Writing {path} would overwrite {clash}. Choose another place with --out.");
        }

        if (Directory.Exists(path))
        {
            throw new BadInputException($"Cannot write {path}: it is a folder.");
        }

        if (File.Exists(path))
        {
            File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
        }
    }

    private static string TemporaryIn(string folder) => Path.Join(folder, $".nanotiva-{Guid.NewGuid():N}.tmp");

    private sealed record Staged(string Target, string New, string Old);
}
