using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class TestCommandTests : IDisposable
{
    private const string Blocked = """
        minutes = 0.3
        [[event]]
        at_s = 3
        kind = "occlusion"
        pump = "propofol"
        for_s = 10
        [[expect.check]]
        from_s = 3
        within_s = 6

        """;

    private const string Passing = Blocked + "alarm = 'propofol-stalled'";
    private const string Failing = Blocked + "alarm = 'remifentanil-stalled'";
    private const string Refused = Passing + "\n[[event]]\nat_s = 15\nkind = 'start'";

    private readonly ScratchFolder scratch = new();

    [TestMethod]
    public void Each_scenario_in_a_folder_gets_a_verdict_a_report_and_a_test_case()
    {
        Directory.CreateDirectory(scratch.PathOf("cases"));
        scratch.Write("cases/a & b.toml", Passing);
        scratch.Write("cases/c.toml", Failing);
        scratch.Write("cases/d.toml", Refused);

        CliResult result = Test("@cases --junit @junit.xml");

        Assert.AreEqual(1, result.Code, result.Error);
        Assert.EndsWith("1 passed, 1 failed, 1 not performed.", result.Output.TrimEnd());
        Assert.Contains("c: Alarm remifentanil-stalled within 6 s from 3 s: not seen.", result.Error);
        Assert.AreEqual(("passed", "failed", "not-performed"), (Verdict("a & b"), Verdict("c"), Verdict("d")));
        Assert.Contains("Verdict: FAILED", File.ReadAllText(scratch.PathOf("out/c/report.html")));
        Assert.AreEqual(1, Summary("a & b")["checks"]!.AsArray().Count(check => check!["response_s"] is not null));
        XElement suite = XElement.Load(scratch.PathOf("junit.xml")).Element("testsuite")!;
        int Count(string name) => (int)suite.Attribute(name)!;
        Assert.AreEqual((3, 1, 1), (Count("tests"), Count("failures"), Count("errors")));
        Assert.AreEqual(
            "a & b:system-out c:failure d:error",
            string.Join(' ', suite.Elements("testcase").Select(
                each => $"{each.Attribute("name")!.Value}:{each.Elements().First().Name}")));
    }

    [TestMethod]
    public void A_test_that_never_began_takes_the_place_of_an_earlier_pass()
    {
        scratch.Write("case.toml", Passing);
        Test("@case.toml --junit @junit.xml").AssertDone();
        scratch.Write("case.toml", Passing + "\n[[event]]\nat_s = 900\nkind = 'stop'");

        Assert.AreEqual(1, Test("@case.toml --junit @junit.xml").Code);

        Assert.AreEqual("not-performed", Verdict("case"));
        Assert.IsFalse(File.Exists(scratch.PathOf("out/case/trace.csv")));
        Assert.Contains("<error", File.ReadAllText(scratch.PathOf("junit.xml")));
    }

    [TestMethod]
    public void A_scenario_of_the_suite_can_be_printed_and_tested_as_a_file()
    {
        scratch.Write("mine.toml", CliResult.Of("scenarios", "suite-stop").AssertDone().Output);

        Test("@mine.toml --shared-line").AssertDone();

        Assert.AreEqual("passed", Verdict("mine"));
    }

    [TestMethod]
    [DataRow(Passing, 0)]
    [DataRow(Failing, 1)]
    public void Run_judges_the_checks_too(string toml, int code)
    {
        var result = CliResult.Of("run", scratch.Write("case.toml", toml), "--out", scratch.PathOf("out/case"));

        Assert.AreEqual(code, result.Code, result.Error);
        Assert.AreEqual(code == 0 ? "passed" : "failed", (string?)Summary("case")["checks"]![0]!["verdict"]);
        Assert.AreEqual(6, (int?)Summary("case")["settings"]!["expect"]!["check"]![0]!["within_s"]);
    }

    [TestMethod]
    [DataRow("suite-stop suite-stpo", "Did you mean 'suite-stop'?")]
    [DataRow("suite-stop Suite-Stop", "two scenarios are named")]
    [DataRow("@empty", "holds no .toml scenario")]
    [DataRow("--pty --bis @a", "makes its own ports")]
    [DataRow("--bis @a --propofol @b", "also needs --operator,")]
    [DataRow("--ports @ports.toml", "also needs --propofol,")]
    [DataRow("--ports @ports.toml --propofol COM901", "is named for the operator and a device")]
    [DataRow("--ports @ports.toml --propofol COM903", "--operator: ")]
    [DataRow("--ports @misspelt.toml", "Did you mean 'propofol'?")]
    [DataRow("suite-stop --junit @ports.toml", "ports.toml")]
    public void Bad_input_is_refused_before_any_test(string line, string cause)
    {
        const string Ports = "operator = 'COM901'\nbis = 'COM902'\n";
        Directory.CreateDirectory(scratch.PathOf("empty"));
        scratch.Write("ports.toml", Ports);
        scratch.Write("misspelt.toml", Ports + "propofl = 'COM903'");

        Test(line).AssertRefused(cause);

        Assert.IsFalse(Path.Exists(scratch.PathOf("out")));
        Assert.AreEqual(Ports, File.ReadAllText(scratch.PathOf("ports.toml")));
    }

    public void Dispose() => scratch.Dispose();

    private CliResult Test(string line) => CliResult.Of(
        [.. $"test {line} --out @out".Split(' ').Select(word => word[0] == '@' ? scratch.PathOf(word[1..]) : word)]);

    private JsonNode Summary(string name) =>
        JsonNode.Parse(File.ReadAllText(scratch.PathOf($"out/{name}/summary.json")))!;

    private string? Verdict(string name) => (string?)Summary(name)["verdict"];
}
