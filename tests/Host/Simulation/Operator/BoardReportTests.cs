using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.SelfTest;
using NanoTiva.Host.Simulation;
using NanoTiva.Tests.Firmware;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class BoardReportTests
{
    private const string Digest = "digest: 7 of 3 pump commands";

    [TestMethod]
    [DataRow(Digest, "Self-test passed.", null)]
    [DataRow("digest: 8 of 3 pump commands", "Self-test passed.", "the board's digest differs")]
    [DataRow(Digest, "Self-test FAILED: no induction.", "the board's self-test failed")]
    public void Only_a_whole_report_is_judged_by_its_verdict_and_its_digest(
        string digest, string verdict, string? problem)
    {
        string[] report = Read($"ytes\r\nSelf-test passed.\r\n{SelfTestReport.Heading}\r\n{digest}\r\n{verdict}\r\n");

        CollectionAssert.AreEqual(new[] { digest, verdict }, report);
        Assert.AreEqual(problem, BoardReport.ProblemWith(report, Digest)?[..(problem?.Length ?? 0)]);
    }

    [TestMethod]
    [DataRow("@NT C502\r\n", "runs the controller")]
    [DataRow("Self-test passed.\r\n", "No report came")]
    public void Anything_else_on_the_port_is_explained(string text, string cause) =>
        Assert.Contains(cause, Assert.ThrowsExactly<IOException>(() => Read(text)).Message);

    private static string[] Read(string text)
    {
        var wire = new LineWire();
        wire.Type(text);
        return BoardReport.Await(wire, new HurriedClock());
    }

    private sealed class HurriedClock : Clock
    {
        private long nowMs;

        public override void Sleep(int ms) => nowMs += 60_000;

        protected override long TickMs() => nowMs;
    }
}
