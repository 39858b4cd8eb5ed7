using System.ComponentModel;
using NanoTiva.Firmware;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

[TestClass]
[OSCondition(OperatingSystems.Linux)]
internal sealed class BenchCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    [TestMethod]
    [DataRow("control --plan @plan --bis @a", "--propofol, --remifentanil")]
    [DataRow("control --bis @a --propofol @b --remifentanil @c", "--plan FILE")]
    [DataRow("control --plan @plan --bis @a --propofol @b --remifentanil @absent", "--remifentanil: there is no port")]
    [DataRow("control --plan @plan --bis @plan --propofol @b --remifentanil @c", "is not a serial port")]
    [DataRow("control --plan @plan --bis @a --propofol @busy --remifentanil @c", "is in use")]
    [DataRow("control --plan @plan --bis @a --propofol @a --remifentanil @c", "The monitor needs its own")]
    [DataRow("control --plan @plan --bis @a --propofol @b --remifentanil @b", "both have address 0")]
    [DataRow("control --resume @plan --bis @a --propofol @b --remifentanil @c", "not a case log")]
    [DataRow("control --resume @plan --start --bis @a --propofol @b --remifentanil @c", "waits for the operator")]
    [DataRow("emulate", "or use --pty")]
    [DataRow("emulate --pty --bis @a", "makes its own ports")]
    [DataRow("emulate --pty --shared-line", "both have address 0")]
    [DataRow("emulate --bis @absent --propofol @b --remifentanil @c", "--bis: there is no port")]
    public void A_bench_that_cannot_work_is_refused_and_nothing_is_written(string line, string cause)
    {
        using Pty a = new(scratch.PathOf("a")), b = new(scratch.PathOf("b")), c = new(scratch.PathOf("c"));
        using var taken = new Pty(scratch.PathOf("busy"));
        using var holder = HostPort.Open("--other", taken.Device, 9600);
        scratch.Write("plan", BuiltInPlan.Bytes());

        string[] words = $"{line} --out @out".Split(' ');
        CliResult.Of([.. words.Select(word => word[0] == '@' ? scratch.PathOf(word[1..]) : word)]).AssertRefused(cause);

        Assert.IsFalse(Path.Exists(scratch.PathOf("out")));
        CollectionAssert.AreEqual(BuiltInPlan.Bytes(), File.ReadAllBytes(scratch.PathOf("plan")));
    }

    // A test may run as root, to whom nothing is forbidden.
    [TestMethod]
    public void A_forbidden_port_is_explained_by_its_group() =>
        Assert.Contains("usermod -aG dialout", HostPort.Explain("/dev/ttyUSB0", new Win32Exception(13)));

    [TestMethod]
    public void With_no_controller_the_wait_ends_in_a_failure_and_the_links_are_gone()
    {
        Directory.CreateDirectory(scratch.PathOf("pty"));
        File.CreateSymbolicLink(scratch.PathOf("pty/bis"), "/dev/pts/left-by-a-kill");

        var result = CliResult.Of("emulate", "stop", "--pty", "--wait", "1", "--out", scratch.Path);

        Assert.AreEqual(1, result.Code, result.Error);
        Assert.Contains("will prompt you for: stop at", result.Error);
        Assert.Contains("no pump was started", result.Error);
        Assert.IsEmpty(Directory.GetFiles(scratch.Path, "*", SearchOption.AllDirectories));
    }

    [TestMethod]
    public void A_second_emulator_cannot_take_the_first_one_s_links()
    {
        using var first = new PtyFolder(scratch.PathOf("pty"));

        CliResult.Of("emulate", "--pty", "--wait", "1", "--out", scratch.Path).AssertRefused("another emulator");
    }

    public void Dispose() => scratch.Dispose();
}
