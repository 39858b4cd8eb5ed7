using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed partial class ScenarioSettingsTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void TheSettingsHaveJustTheKeysThatAScenarioFileTakes()
    {
        // The reader lists a table's keys when it refuses an unknown one, so a new key cannot be missed here.
        static void Compare(JsonObject table, string path)
        {
            string toml = path is "" ? "zzzzzz = 1" : $"[{path}]\nzzzzzz = 1";
            string refusal = Assert.ThrowsExactly<BadInputException>(() => ScenarioFile.Parse(toml, "a.toml")).Message;
            Assert.AreEqual(
                string.Join(", ", KeysHere().Match(refusal).Groups[1].Value.Split(", ").Order()),
                string.Join(", ", table.Select(entry => entry.Key).Order()),
                $"Declare the new key of [{path}] in {nameof(ScenarioKeys)}.");
            foreach ((string key, JsonNode? inner) in table.Where(entry => entry.Value is JsonObject))
            {
                Compare(inner!.AsObject(), $"{path}.{key}".TrimStart('.'));
            }
        }

        Compare(Of(new Scenario()), "");
    }

    [TestMethod]
    public void EveryBuiltInsSettingsReadBackAsTheSameCaseUnderEveryController()
    {
        foreach ((string name, NamedController controller) in BuiltInScenarios.Names.SelectMany(
            _ => NamedController.BuiltIn, (name, kind) => (name, (NamedController)kind)))
        {
            Scenario first = BuiltInScenarios.Get(name) with { Controller = controller };

            Scenario again = ScenarioFile.Parse(Toml(Of(first)), "again.toml");

            Assert.AreEqual(Of(first).ToJsonString(), Of(again).ToJsonString(), name);
            Assert.AreEqual(first.SubjectFor().Response, again.SubjectFor().Response, name);
            CollectionAssert.AreEqual(first.Events.ToList(), again.Events.ToList(), name);
        }
    }

    [TestMethod]
    public void ARunsSettingsHoldItsOptionsAndDefaultsAndGiveTheSameTrace()
    {
        string[] options = ["--minutes", "3", "--age", "70", "--target", "45", "--seed", "9"];
        CliResult.Of(["run", "surgery", .. options, "--out", scratch.Path]).AssertDone();
        JsonNode settings = scratch.Summary()["settings"]!;

        CliResult.Of("run", scratch.Write("again.toml", Toml(settings)), "--out", scratch.PathOf("again")).AssertDone();

        Assert.AreEqual(
            "3 70 45 20 8 60",
            $"{settings["minutes"]} {settings["patient"]!["age"]} {settings["target"]} "
            + $"{settings["monitor"]!["delay_s"]} "
            + $"{settings["limits"]!["propofol_ce"]} {settings["pump"]!["propofol"]!["syringe_ml"]}");
        Assert.AreEqual(scratch.Text("trace.csv"), scratch.Text("again/trace.csv"));
        Assert.Contains("<td>delay_s</td><td>20</td>", scratch.Text("report.html"));
    }

    [TestMethod]
    public void AStudyHasEachControllersOwnSettings()
    {
        string gentle = scratch.Write("gentle.toml", "controller = 'clinical'\n[mpc]\nhorizon = 5");

        CliResult.Of("study", "--count=1", "--minutes=1", $"--controllers={gentle},pid", "--out", scratch.Path)
            .AssertDone();

        JsonNode summary = scratch.Summary();
        Assert.AreEqual("pas1", (string?)summary["settings"]!["monitor"]!["noise"]);
        Assert.AreEqual(5, (int?)summary["controllers"]!["gentle"]!["settings"]!["mpc"]!["horizon"]);
        Assert.AreEqual("off", (string?)summary["controllers"]!["pid"]!["settings"]!["limits"]!["propofol_ce"]);
        Assert.MatchesRegex("<td>horizon</td><td[^>]*>5</td><td[^>]*>not used</td>", scratch.Text("report.html"));
    }

    [TestMethod]
    public void AReplayedLogHasItsPlansSettingsAndNotTheDefaults()
    {
        string scenario = scratch.Write(
            "a.toml", "minutes = 1\n[limits]\npropofol_ce = 6\n[mpc]\nr = [2, 2]\n[pump.propofol]\nmg_per_ml = 10");
        CliResult.Of("run", scenario, "--out", scratch.PathOf("run")).AssertDone();

        CliResult.Of("replay", scratch.PathOf("run/case.log"), "--out", scratch.Path).AssertDone();

        JsonNode settings = scratch.Summary()["settings"]!;
        Assert.AreEqual("6 10", $"{settings["limits"]!["propofol_ce"]} {settings["pump"]!["propofol"]!["mg_per_ml"]}");
        Assert.IsNull(settings["mpc"]!["r"]);
    }

    [TestMethod]
    public void AReplayedRecordingHasItsOwnSyringesStrength()
    {
        string recording = scratch.Write("a.csv", "time_s,bis,propofol_10mg_per_mL_rate_mL_per_h\n0,95,60\n10,90,60\n");
        string[] patient = ["--sex=F", "--age=56", "--height=180", "--weight=92"];

        CliResult.Of(["replay", recording, .. patient, "--out", scratch.Path]).AssertDone();

        Assert.Contains("mL/h at 10 mg/mL", scratch.Text("report.html"));
    }

    private static JsonObject Of(Scenario scenario)
    {
        Subject subject = scenario.SubjectFor();
        return new ScenarioSettings(scenario, scenario.SettingsFor(scenario.Controller, subject.Demographics))
        {
            Subject = subject,
        }.ToJson();
    }

    private static string Toml(JsonNode table, string separator = "\n") => string.Join(
        separator,
        table.AsObject().Where(key => key.Value is not null).Select(key => $"{key.Key} = {Value(key.Value)}"));

    private static string Value(JsonNode? node) => node switch
    {
        JsonObject table => $"{{{Toml(table, ", ")}}}",
        JsonArray list => $"[{string.Join(", ", list.Select(Value))}]",
        _ => node!.ToJsonString(),
    };

    [GeneratedRegex(@"The keys here are ([\w, ]+)\.")]
    private static partial Regex KeysHere();
}
