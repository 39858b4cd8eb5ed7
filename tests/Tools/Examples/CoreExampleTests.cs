using System.Diagnostics;
using System.Globalization;
using NanoTiva.Tests.Host;

namespace NanoTiva.Tests.Tools;

[TestClass]
internal sealed class CoreExampleTests
{
    [TestMethod]
    public void The_example_solves_its_QP_and_brings_its_patient_to_the_target()
    {
        using var folder = new ScratchFolder();
        string plan = folder.PathOf("example.plan");
        CliResult.Of("plan", "--sex", "male", "--age", "40", "--height", "175", "--weight", "80", "--out", plan)
            .AssertDone();

        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Join(AppContext.BaseDirectory, "NanoTiva.Example.dll"), plan]);
        start.RedirectStandardOutput = true;
        using Process example = Process.Start(start)!;
        string[] lines = example.StandardOutput.ReadToEnd().TrimEnd().Split(Environment.NewLine);
        example.WaitForExit();

        Assert.AreEqual(0, example.ExitCode);
        Assert.AreEqual("A small QP. Optimal: x = 0.000, y = 1.000", lines[0]);
        Assert.StartsWith("900 s: BIS ", lines[^1]);
        Assert.AreEqual(45, double.Parse(lines[^1].Split(' ', ',')[3], CultureInfo.InvariantCulture), 2);
    }
}
