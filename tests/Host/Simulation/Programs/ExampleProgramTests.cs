namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ExampleProgramTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow("python3", "pid.py")]
    [DataRow("octave-cli", "pid_controller.m")]
    public void The_example_pid_scores_as_the_tuned_pid_does(string interpreter, string file)
    {
        CliResult.Of(
            "study", "surgery", "--count", "4", "--minutes", "30", "--out", folder.Path,
            "--external", $"mine={Programs.Example(interpreter, file)}").AssertDone();

        foreach ((string metric, double within) in new[] { ("in_range_percent", 0.2), ("propofol_total_mg", 0.5) })
        {
            foreach (double?[] pair in folder.Column("patients.csv", metric).Chunk(2))
            {
                Assert.AreEqual(pair[1]!.Value, pair[0]!.Value, within, metric);
            }
        }

        Assert.AreEqual(4, (int?)folder.Summary()["paired"]!["mine"]!["in_range_percent"]!["pairs"]);
    }

    [TestMethod]
    [DataRow("--sex female --age 25 --height 160 --weight 55")]
    [DataRow("--sex male --age 78 --height 185 --weight 120")]
    public void The_example_patient_has_the_typical_patients_bis(string patient)
    {
        string scenario = folder.Write("typical.toml", "minutes = 20\ncontroller = 'tuned-pid'\nstimulation = 'step'");
        double?[] TrueBis(string name, params string[] more)
        {
            CliResult.Of(["run", scenario, .. patient.Split(' '), "--out", folder.PathOf(name), .. more]).AssertDone();
            return folder.Column($"{name}/trace.csv", "bis_true");
        }

        double?[] example = TrueBis("example", "--plant", Programs.Example("python3", "patient.py"));

        Assert.HasCount(1201, example);
        Assert.IsLessThan(0.2, example.Zip(TrueBis("built-in"), (a, b) => Math.Abs(a!.Value - b!.Value)).Max());
    }
}
