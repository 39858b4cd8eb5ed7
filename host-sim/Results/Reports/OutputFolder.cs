using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>A file's path in its folder, with / after a subfolder, and what writes its content.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    /// <summary>The content, if this is a result's summary. The folder lists the other files in it.</summary>
    public JsonObject? Summary { get; init; }

    public static OutputFile Text(string name, string text) =>
        new(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
}

/// <summary>
/// Where a command's results go. Open it before the work, so that a bad path is refused at once. Files appear
/// together or not at all, so a failed or interrupted command leaves earlier results whole. Files that come with a
/// summary are a result, and take the place of the whole <see cref="EarlierResult"/>. Any other file may replace only
/// one of its own <see cref="OutputKind"/>. Every command writes through this class, so none overwrites a user's file.
/// </summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly string folder;
    private readonly HashSet<string> names;
    private readonly InputSet inputs;
    private readonly OutputKind? kind;
    private readonly ConcurrentDictionary<string, string> staged = new();

    private OutputFolder(string folder, IEnumerable<string> names, string?[] inputs, OutputKind? kind) =>
        (this.folder, this.names, this.inputs, this.kind) = (folder, [.. names], new(inputs.OfType<string>()), kind);

    /// <summary>Checks that the files can be written, and that nothing would be lost. Creates nothing yet.</summary>
    /// <param name="inputs">The files that the command reads. Nulls stand for options not given.</param>
    /// <exception cref="BadInputException">They cannot, or something would.</exception>
    public static OutputFolder Open(string path, IEnumerable<string> fileNames, params string?[] inputs) =>
        new OutputFolder(path, fileNames, inputs, kind: null).Checked(mayReplaceTwins: false);

    /// <summary>Twins are an input to other commands, so only new twins may take their place.</summary>
    public static OutputFolder OpenForTwins(string path, IEnumerable<string> fileNames, params string?[] inputs) =>
        new OutputFolder(path, fileNames, inputs, kind: null).Checked(mayReplaceTwins: true);

    /// <summary>As <see cref="Open"/>, for files that have no summary.</summary>
    public static OutputFolder ForFiles(string path, string[] fileNames, OutputKind kind, params string?[] inputs) =>
        new OutputFolder(path, fileNames, inputs, kind).Checked(mayReplaceTwins: false);

    /// <summary>The same for one file. Write it with <see cref="Write(ReadOnlyMemory{byte})"/>.</summary>
    public static OutputFolder ForFile(string path, OutputKind kind, params string?[] inputs) =>
        Path.GetFileName(path) is { Length: > 0 } name
            ? ForFiles(Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".", [name], kind, inputs)
            : throw new BadInputException($"The output \"{path}\" needs a file name.");

    public string PathOf(string name) => Path.Join(folder, name);

    /// <summary>Writes the file of <see cref="ForFile"/>.</summary>
    public void Write(ReadOnlyMemory<byte> content) =>
        Write(new OutputFile(names.Single(), stream => stream.Write(content.Span)));

    /// <summary>Writes a file now, out of sight, to appear with the rest. Any thread may call it.</summary>
    public void Stage(OutputFile file)
    {
        string temporary = TemporaryFiles.NameIn(folder);
        if (!names.Contains(file.Name) || !staged.TryAdd(file.Name, temporary))
        {
            throw new ArgumentException($"{file.Name} was not named at the opening, or comes twice.", nameof(file));
        }

        Directory.CreateDirectory(folder);
        using FileStream stream = TemporaryFiles.Create(temporary);
        file.Write(stream);
        stream.Flush(flushToDisk: true);
    }

    /// <summary>Makes these files appear, with those that were staged.</summary>
    public void Write(params OutputFile[] files)
    {
        try
        {
            Array.ForEach([.. files.Where(file => file.Summary is null)], Stage);
            using var turn = new FolderTurn(folder);
            string[] stale = [];
            if (Array.Find(files, file => file.Summary is not null) is { } last)
            {
                stale = StageSummary(last.Summary!);
            }
            else
            {
                // A file may have appeared while the command worked.
                CheckKinds();
            }

            TemporaryFiles.Uninterrupted(() => MoveIn(stale));
        }
        finally
        {
            Dispose();
        }
    }

    /// <summary>Discards what was staged and never written.</summary>
    public void Dispose()
    {
        Array.ForEach([.. staged.Values], TemporaryFiles.Delete);
        staged.Clear();
    }

    /// <returns>The earlier result's files that have to go.</returns>
    private string[] StageSummary(JsonObject summary)
    {
        (string[] stale, string[] kept) =
            new EarlierResult(folder).MakeWayFor([.. staged.Keys, SummaryJson.FileName], inputs);
        summary[EarlierResult.FilesKey] = SummaryJson.Object(
            staged.Keys.Concat(kept).Order(StringComparer.Ordinal),
            name => name,
            name => EarlierResult.Digest(staged.GetValueOrDefault(name) ?? PathOf(name)));
        Stage(SummaryJson.File(summary));
        return stale;
    }

    // A move can still fail, as when a spreadsheet on Windows holds the old file. Then the old set is put back.
    private void MoveIn(string[] stale)
    {
        Stack<(string Target, string Old)> moved = [];
        try
        {
            // The summary comes last, since it says that the rest are there.
            foreach (string name in stale.Concat(staged.Keys.OrderBy(name => name == SummaryJson.FileName)))
            {
                (string target, string old) = (PathOf(name), TemporaryFiles.NameIn(folder));
                if (!staged.TryGetValue(name, out string? fresh))
                {
                    File.Move(target, old);
                }
                else if (File.Exists(target))
                {
                    File.Replace(fresh, target, old);
                }
                else
                {
                    Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                    File.Move(fresh, target);
                }

                moved.Push((target, old));
            }
        }
        catch
        {
            foreach ((string target, string old) in moved)
            {
                File.Delete(target);
                if (File.Exists(old))
                {
                    File.Move(old, target);
                }
            }

            throw;
        }

        Array.ForEach([.. moved.Select(paths => paths.Old)], File.Delete);
        foreach (string subfolder in stale.Select(Path.GetDirectoryName).Distinct().OfType<string>())
        {
            if (subfolder.Length > 0 && !Directory.EnumerateFileSystemEntries(PathOf(subfolder)).Any())
            {
                Directory.Delete(PathOf(subfolder));
            }
        }
    }

    private OutputFolder Checked(bool mayReplaceTwins)
    {
        if (string.IsNullOrWhiteSpace(folder))
        {
            throw new BadInputException("The output path is empty.");
        }

        try
        {
            CheckFolder();
            Array.ForEach([.. names.Select(PathOf)], CheckFile);
            if (names.Contains(SummaryJson.FileName))
            {
                CheckEarlier(mayReplaceTwins);
            }
            else
            {
                CheckKinds();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"Cannot write in {folder}: {error.Message}", error);
        }

        return this;
    }

    private void CheckEarlier(bool mayReplaceTwins)
    {
        using var turn = new FolderTurn(folder);
        var earlier = new EarlierResult(folder);
        if (earlier.IsTwins && !mayReplaceTwins)
        {
            throw new BadInputException($"{folder} holds twins, which would be lost. Choose another place with --out.");
        }

        earlier.MakeWayFor(names, inputs);
    }

    private void CheckKinds()
    {
        foreach (string path in names.Select(PathOf))
        {
            if (new FileInfo(FileIdentity.RealPath(path)) is { Exists: true, Length: > 0 }
                && kind?.Recognises(OutputKind.StartOf(path)) != true)
            {
                throw new BadInputException($"{path} is not {kind?.Name ?? "a file"} that NanoTiva wrote, and would "
                    + "be lost. Move it, or choose another name.");
            }
        }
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
            File.Create(TemporaryFiles.NameIn(existing), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"no file can be created in {existing}. Choose another place with --out.", error);
        }
    }

    private void CheckFile(string path)
    {
        if (File.Exists(Path.GetDirectoryName(path)))
        {
            throw new IOException($"{Path.GetDirectoryName(path)} is a file, not a folder.");
        }

        if (!Path.Exists(path))
        {
            return;
        }

        if (inputs.Find(path) is { } clash)
        {
            throw new BadInputException($"Writing {path} would overwrite {clash}. Choose another place with --out.");
        }

        if (Directory.Exists(path))
        {
            throw new BadInputException($"Cannot write {path}: it is a folder.");
        }

        File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite).Dispose();
    }
}
