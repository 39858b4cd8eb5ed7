using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>The files that a command reads, of which a population with disturbances has thousands.</summary>
internal sealed class InputSet(IEnumerable<string> paths)
{
    private readonly ILookup<long, string> bySize = paths.Where(File.Exists).ToLookup(SizeOf);

    /// <summary>The input that an existing file is, under whatever name or link; null if it is none.</summary>
    public string? Find(string path) => bySize[SizeOf(path)].FirstOrDefault(input => FileIdentity.Same(input, path));

    private static long SizeOf(string path) =>
        new FileInfo(FileIdentity.RealPath(path)) is { Exists: true } file ? file.Length : -1;
}
