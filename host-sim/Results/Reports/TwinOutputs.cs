using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Results;

/// <summary>A twin, and the recording that it was made from.</summary>
/// <param name="Notes">How the recording was read.</param>
/// <param name="Warnings">Why the twin may be wrong.</param>
internal sealed record FittedRecording(
    string File, Twin Twin, IReadOnlyList<string> Notes, IReadOnlyList<string> Warnings)
{
    public string Id => Twin.Subject.Id;
}

internal sealed record SkippedRecording(string File, string Reason);

/// <summary>Writes what <c>twin</c> leaves behind.</summary>
internal sealed class TwinOutputs(IReadOnlyList<FittedRecording> fitted, IReadOnlyList<SkippedRecording> skipped)
{
    private const int MostPrinted = 10;

    private static readonly string[] Always = [PopulationOutput.FileName, SummaryJson.FileName, HtmlPage.FileName];

    /// <summary>Refuses a folder that cannot be written, so that no fit is made in vain.</summary>
    public static void Check(string path, string[] inputs) => OutputFolder.OpenForTwins(path, Always, inputs).Dispose();

    public void Write(string path, string[] inputs, TextWriter terminal)
    {
        OutputFile[] population = PopulationOutput.Files([.. fitted.Select(each => each.Twin.Subject)]);
        using var folder = OutputFolder.OpenForTwins(path, Always.Union(population.Select(file => file.Name)), inputs);
        string table = folder.PathOf(PopulationOutput.FileName);
        var report = new TwinReport(fitted, skipped);
        folder.Write([.. population, report.Page().ToFile(), SummaryJson.File(Summary())]);

        terminal.WriteLine($"{report.Description}.");
        if (fitted.Count <= MostPrinted)
        {
            TerminalText.WriteTable(terminal, [TwinReport.Header, .. fitted.Select(each => TwinReport.Row(each.Twin))]);
        }

        terminal.WriteLine(TerminalText.Safe(
            $"Wrote {folder.PathOf(HtmlPage.FileName)}, with {PopulationOutput.FileName}, its disturbances and "
            + $"{SummaryJson.FileName}."));
        terminal.WriteLine(TerminalText.Safe(
            $"Next: nanotiva {(fitted.Count == 1 ? "run" : "study")} --population {TerminalText.ShellWord(table)}"));
    }

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);

    private JsonObject Summary() => new()
    {
        ["version"] = Display.Version,
        ["source"] = "twins",
        ["residual_rms_bis"] = SummaryJson.Number(fitted.Average(each => each.Twin.ResidualRms)),
        ["twins"] = new JsonArray(
        [
            .. fitted.Select(each => new JsonObject
            {
                ["id"] = each.Id,
                ["recording"] = each.File,
                ["start_s"] = each.Twin.StartSeconds,
                ["minutes"] = SummaryJson.Number(each.Twin.Subject.Minutes),
                ["residual_rms_bis"] = SummaryJson.Number(each.Twin.ResidualRms),
                ["at_limit"] = Texts(each.Twin.AtLimit),
                ["notes"] = Texts(each.Notes),
                ["warnings"] = Texts(each.Warnings),
            }),
        ]),
        ["skipped"] = new JsonArray(
            [.. skipped.Select(each => new JsonObject { ["recording"] = each.File, ["reason"] = each.Reason })]),
    };
}
