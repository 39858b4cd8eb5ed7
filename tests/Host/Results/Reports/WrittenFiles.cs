using System.Text.Json.Nodes;

namespace NanoTiva.Tests.Host;

/// <summary>Reads back what a test wrote.</summary>
internal static class WrittenFiles
{
    public static string[] Names(this ScratchFolder folder) =>
        [.. Directory.GetFileSystemEntries(folder.Path).Select(path => Path.GetFileName(path)).Order()];

    public static string Text(this ScratchFolder folder, string name) => File.ReadAllText(folder.PathOf(name));

    public static JsonNode Summary(this ScratchFolder folder) => JsonNode.Parse(folder.Text("summary.json"))!;
}
