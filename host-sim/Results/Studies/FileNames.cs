namespace NanoTiva.Host.Results;

/// <summary>Names files in a subfolder after users' ids, so that every file system can hold them apart.</summary>
internal sealed class FileNames(string subfolder, string extension = "csv")
{
    private const int MaxLength = 60;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>A path that has not been given before.</summary>
    public string For(params string[] ids)
    {
        string stem = string.Join('-', ids.Select(id => string.Concat(
            id.TrimEnd(']').Take(MaxLength).Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? c : '_'))));
        string name = stem;
        for (int number = taken.Count + 1; !taken.Add(name); number++)
        {
            name = $"{stem}_{number}";
        }

        return $"{subfolder}/{name}.{extension}";
    }
}
