using System.Diagnostics;
using NanoTiva.Firmware;
using NanoTiva.Firmware.SelfTest;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using NanoTiva.Tests.Host;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class SelfTestTests
{
    private const string NothingAllocated = "allocated after start-up: 0 bytes", Core = "NanoTiva.Nano.Core";

    [TestMethod]
    public void It_passes_on_dotnet_and_allocates_nothing_after_start_up()
    {
        CliResult result = CliResult.Of("self-test");

        Assert.Contains(SelfTestRun.PassedLine, result.Output);
        Assert.Contains(NothingAllocated, result.AssertDone().Output);
    }

    [TestMethod]
    public void The_real_interpreter_sends_the_same_commands_and_allocates_nothing_after_start_up()
    {
        string interpreter = Tool("NANOTIVA_NANOCLR"), processor = Tool("NANOTIVA_METADATA_PROCESSOR");
        using var folder = new ScratchFolder();
        string Convert(string assembly)
        {
            string image = folder.PathOf($"{assembly}.pe");
            string converted = Run(
                processor,
                ["-loadhints", "mscorlib", Built("mscorlib.dll"), "-loadhints", Core, Built($"{Core}.dll"),
                    "-parse", Built($"{assembly}.dll"), "-compile", image, "false"]);
            Assert.IsTrue(File.Exists(image), converted);
            return image;
        }

        string output = Run(interpreter, [Built("mscorlib.pe"), Convert(Core), Convert("NanoTiva.Nano")]);

        Assert.Contains(SelfTestRun.PassedLine, output);
        Assert.Contains(new SelfTestRun(BuiltInPlan.Bytes()).DigestLine, output);
        Assert.Contains(NothingAllocated, output);
    }

    [TestMethod]
    public void The_digest_changes_with_the_doses()
    {
        string digest = Of(Usual).DigestLine;

        Assert.AreEqual(digest, Of(Usual).DigestLine);
        Assert.AreNotEqual(digest, Of(Usual with { TargetBis = 50.1 }).DigestLine);
    }

    [TestMethod]
    public void It_fails_when_the_firmware_does_not_do_its_job()
    {
        SelfTestRun run = Of(Usual with
        {
            Propofol = Usual.Propofol with { CeilingCe = 1 },
            Remifentanil = Usual.Remifentanil with { CeilingCe = 1 },
            RemifentanilFloorCe = 0,
        });

        Assert.AreEqual("Self-test FAILED: induction did not bring BIS to the target.", run.Lines()[^1]);
    }

    [TestMethod]
    public void A_plan_for_the_ascii_protocol_is_refused_by_name()
    {
        PlanSettings ascii = Usual with { Monitor = MonitorProtocol.Ascii };

        Assert.Contains("binary monitor protocol", Assert.ThrowsExactly<PlanException>(() => Of(ascii)).Message);
    }

    private static PlanSettings Usual => Tunings.For(ControllerKind.Clinical, Demographics.Paper);

    private static SelfTestRun Of(PlanSettings settings) => new(PlanWriter.ToBytes(PlanSynthesis.Make(settings)));

    private static string Built(string name) => Path.Combine(AppContext.BaseDirectory, "Nano", name);

    private static string Tool(string variable)
    {
        string? path = Environment.GetEnvironmentVariable(variable);
        if (string.IsNullOrEmpty(path))
        {
            Assert.Inconclusive($"{variable} is not set. See docs/performance.md.");
        }

        Assert.IsTrue(File.Exists(path), $"{variable} names {path}, which does not exist.");
        return path;
    }

    // Neither tool's exit code shows a failure, so only what they write is judged.
    private static string Run(string program, string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
        }

        return output.Result + error.Result;
    }
}
