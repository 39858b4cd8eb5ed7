using System.Globalization;
using System.Text;
using System.Xml.Linq;
using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Results;

/// <summary>Bench tests in the XML form that CI servers read.</summary>
internal static class JUnitReport
{
    private const string Name = "nanotiva", Declaration = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n";

    public static OutputKind Kind { get; } =
        OutputKind.BeginningWith("a JUnit report", $"{Declaration}<testsuites name=\"{Name}\"");

    /// <param name="where">How the tests ran.</param>
    public static byte[] Of(IReadOnlyList<BenchResult> results, string where)
    {
        XAttribute[] Totals() =>
        [
            new("name", Name),
            new("tests", results.Count),
            new("failures", results.Count(result => result.Verdict == TestVerdict.Failed)),
            new("errors", results.Count(result => result.Verdict == TestVerdict.NotPerformed)),
            Time(results.Sum(result => result.Seconds)),
        ];

        var suite = new XElement(
            "testsuite",
            Totals(),
            new XAttribute("skipped", 0),
            new XElement("properties", Property("version", Display.Version), Property("ran", where)),
            results.Select(TestCase));
        return Encoding.UTF8.GetBytes($"{Declaration}{new XElement("testsuites", Totals(), suite)}\n");
    }

    private static XElement TestCase(BenchResult result) => new(
        "testcase",
        new XAttribute("name", TerminalText.Safe(result.Name)),
        new XAttribute("classname", Name),
        Time(result.Seconds),
        result.Outcomes.Problems() is [var first, ..] problems
            ? new XElement(
                result.Verdict == TestVerdict.Failed ? "failure" : "error",
                new XAttribute("type", Words.Of(result.Verdict)),
                new XAttribute("message", TerminalText.Safe(first)),
                Lines(problems))
            : null,
        new XElement("system-out", Lines(result.Outcomes.Select(each => $"{each.Verdict.Banner()}: {each.Text}"))));

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines.Select(TerminalText.Safe));

    private static XAttribute Time(double seconds) =>
        new("time", seconds.ToString("0.0", CultureInfo.InvariantCulture));

    private static XElement Property(string name, string value) =>
        new("property", new XAttribute("name", name), new XAttribute("value", TerminalText.Safe(value)));
}
