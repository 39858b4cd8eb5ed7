using System.Text.Json.Nodes;
using NanoTiva.Host.Commands;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class StudyRerunTests
{
    [TestMethod]
    public void TheWorstPatientsCommandGivesTheStudysFiguresAgain()
    {
        using ScratchFolder study = new(), alone = new();
        Run("study --count 3 --controllers pid --seed 9 --minutes 17 --target 55", study);
        JsonNode worst = study.Summary()["controllers"]!["pid"]!["worst"]![0]!;

        Run(((string)worst["command"]!)["nanotiva ".Length..], alone);

        string[][] table = [.. File.ReadLines(study.PathOf("patients.csv")).Select(line => line.Split(','))];
        var row = table[0].Zip(table.Single(cells => cells[0] == (string?)worst["id"])).ToDictionary();
        foreach (string key in new[] { "induction_iae", "maintenance_iae", "step_nadirp_bis", "propofol_mg_kg" })
        {
            Assert.AreEqual(row[key], alone.Summary()["metrics"]![key]!.ToJsonString(), key);
        }
    }

    private static void Run(string command, ScratchFolder folder)
    {
        using var error = new StringWriter();
        int exitCode = Cli.Run([.. command.Split(' '), "--out", folder.Path], TextWriter.Null, error);
        Assert.AreEqual(0, exitCode, error.ToString());
    }
}
