using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Nodes;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Results;

/// <summary>
/// The result that a folder already holds. Its summary lists its files with their digests, which tells them from the
/// user's own files and from any that the user has changed.
/// </summary>
internal sealed class EarlierResult
{
    public const string FilesKey = "files";

    // How a file begins, to know it without a list: version 0.1 wrote none, and a script may move the summary away.
    private static readonly Dictionary<string, string> Beginnings = new()
    {
        [HtmlPage.FileName] = "<!DOCTYPE html>\n<html lang=\"en-GB\">\n<head>\n<meta charset=\"utf-8\">\n",
        [CaseOutputs.TraceFileName] = "time_s,target,mode,alarms,bis_true,",
        [CaseOutputs.LogFileName] = "\u00C5",
        [StudyOutputs.PatientsFileName] = "id,controller,sex,age,",
    };

    private readonly string folder;
    private readonly JsonObject? summary;

    public EarlierResult(string folder)
    {
        this.folder = folder;
        summary = ReadSummary(PathOf(SummaryJson.FileName));
    }

    public bool IsTwins => Source == "twins";

    private JsonObject? Listed => summary?[FilesKey] as JsonObject;

    private string? Source => summary?["source"]?.ToString();

    public static string Digest(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>Works out what becomes of this result's files when these are written. It changes nothing.</summary>
    /// <returns>Those to remove, and those that join the new result because it was made from them.</returns>
    /// <exception cref="BadInputException">Something of the user's would be lost.</exception>
    public (string[] Stale, string[] Kept) MakeWayFor(HashSet<string> names, InputSet inputs)
    {
        HashSet<string> own = [.. OwnFiles()];
        string[] left = [.. own.Except(names)];
        if (names.FirstOrDefault(name => HasContent(name) && !own.Contains(name) && !IsUnlistedOutput(name)) is { } its)
        {
            throw Refusal(its, "is not part of an earlier result");
        }

        string[] read = [.. left.Where(name => inputs.Find(PathOf(name)) is not null)];
        return own.Except(read).FirstOrDefault(IsChanged) is { } changed
            ? throw Refusal(changed, "has been changed since NanoTiva wrote it")
            : ([.. left.Except(read)], [.. read.Where(name => !IsChanged(name))]);
    }

    private static JsonObject? ReadSummary(string path)
    {
        try
        {
            JsonDocumentOptions strict = new() { AllowDuplicateProperties = false };
            return File.Exists(path) && JsonNode.Parse(File.ReadAllText(path), null, strict) is JsonObject read
                && read.ContainsKey("version") && (read.ContainsKey("scenario") || read.ContainsKey(FilesKey))
                ? read
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private IEnumerable<string> OwnFiles()
    {
        if (Listed is not null)
        {
            return Listed.Select(file => file.Key).Where(IsInside).Append(SummaryJson.FileName);
        }

        // A real case's log looks like a simulated one's, so only a summary can vouch for it.
        IEnumerable<string> known = summary is not null || IsUnlistedOutput(HtmlPage.FileName)
            ? Beginnings.Keys.Where(name => name != CaseOutputs.LogFileName || Source == "simulated")
            : [];
        return [.. known.Where(IsUnlistedOutput), .. summary is null ? [] : (string[])[SummaryJson.FileName]];
    }

    // A summary is a file like any other, so a name in it must not lead out of the folder, by dots or by a link.
    private bool IsInside(string name) => File.Exists(PathOf(name)) && !name.Split('/', '\\').Contains("..")
        && FileIdentity.RealPath(PathOf(name)) == Path.GetFullPath(Path.Join(FileIdentity.RealPath(folder), name));

    private bool HasContent(string name) => new FileInfo(PathOf(name)) is { Exists: true, Length: > 0 };

    private bool IsChanged(string name) =>
        Listed?[name] is { } digest && HasContent(name) && digest.ToString() != Digest(PathOf(name));

    private bool IsUnlistedOutput(string name) =>
        Listed is null && Beginnings.TryGetValue(name, out string? beginning) && HasContent(name)
        && OutputKind.StartOf(PathOf(name)).StartsWith(beginning, StringComparison.Ordinal);

    private BadInputException Refusal(string name, string why) =>
        new($"{PathOf(name)} {why}, and would be lost. Move it, or choose another place with --out.");

    private string PathOf(string name) => Path.Join(folder, name);
}
