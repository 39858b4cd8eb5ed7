using System.Text;
using NanoTiva.Host.Commands;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class TerminalPortTests
{
    [TestMethod]
    public void A_last_line_without_an_ending_is_completed_and_then_the_port_is_silent()
    {
        var port = new TerminalPort(new MemoryStream("ack\nstop"u8.ToArray()), (_, _) => { });
        byte[] read = new byte[32];
        int count = 0;

        SpinWait.SpinUntil(() => (count += port.Read(read, count, read.Length - count)) >= 9, TimeSpan.FromSeconds(30));

        Assert.AreEqual("ack\nstop\n", Encoding.ASCII.GetString(read, 0, count));
        Assert.AreEqual(0, port.Read(read, 0, read.Length));
    }

    [TestMethod]
    public void The_views_question_never_splits_a_typed_line_and_each_answer_finds_its_line()
    {
        List<string> heard = [];
        var port = new TerminalPort(
            new MemoryStream("target 45\nstop\n"u8.ToArray()), (typed, line) => heard.Add($"{typed}>{line}"));
        Assert.IsTrue(SpinWait.SpinUntil(() => port.LinesTyped == 2, TimeSpan.FromSeconds(30)));
        byte[] buffer = new byte[64];
        string Read(int count) => Encoding.ASCII.GetString(buffer, 0, port.Read(buffer, 0, count));
        void Answer(string line) => port.Write(Encoding.ASCII.GetBytes(line), 0, line.Length);

        Assert.AreEqual("tar", Read(3));
        port.AskForStatus();
        Assert.AreEqual("get 45\n", Read(64));
        Answer("ok 45");
        Assert.AreEqual("status all\n", Read(64));
        Answer("ok bis");
        Assert.AreEqual("stop\n", Read(64));
        Answer("ok");
        Answer("event");

        Assert.AreEqual("target 45>ok 45 | >ok bis | stop>ok | >event", string.Join(" | ", heard));
    }

    [TestMethod]
    public void Blocked_output_holds_nobody_up_and_keeps_the_newest_lines()
    {
        using var writer = new GatedWriter();
        using var outbox = new Outbox(writer);

        for (int line = 1; line <= 5000; line++)
        {
            outbox.Say($"line {line}");
        }

        writer.Gate.Set();
        Assert.IsTrue(SpinWait.SpinUntil(() => writer.Last == "line 5000", TimeSpan.FromSeconds(30)));
    }

    private sealed class GatedWriter : StringWriter
    {
        public ManualResetEventSlim Gate { get; } = new();

        public string? Last { get; private set; }

        public override void WriteLine(string? value) => Last = Gate.Wait(TimeSpan.FromSeconds(30)) ? value : null;
    }
}
