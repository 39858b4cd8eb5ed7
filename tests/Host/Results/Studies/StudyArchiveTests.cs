namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class StudyArchiveTests : IDisposable
{
    private const string Ward = """
        id,sex,age,height_cm,weight_kg,delay_s,minutes,disturbance
        bed 1/a,F,61,160,58.5,35,2,bump.csv
        BED 1:A,M,40,180,80,,3,gap.csv
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    [DataRow("benchmark")]
    [DataRow("surgery")]
    [DataRow("thirteen")]
    [DataRow("theatre")]
    public void The_written_population_gives_the_same_results(string scenario)
    {
        string[] study = ["study", scenario, "--seed", "8", "--minutes", "4", "--controllers", "tuned-pid"];

        Run([.. study, "--count", "15"], "first");
        Run([.. study, "--population", folder.PathOf("first/population.csv")], "again");

        Assert.AreEqual(folder.Text("first/patients.csv"), folder.Text("again/patients.csv"));
        Assert.AreEqual(folder.Text("first/population.csv"), folder.Text("again/population.csv"));
    }

    [TestMethod]
    public void Disturbances_go_with_the_population_to_another_place()
    {
        string[] inputs = WriteWard("ward.csv");
        Run(["study", "--population", inputs[0], "--count", "3"], "first");
        Array.ForEach(inputs, File.Delete);
        Directory.Move(folder.PathOf("first"), folder.PathOf("moved"));

        Run(["study", "--population", folder.PathOf("moved/population.csv")], "again");

        Assert.AreEqual(folder.Text("moved/patients.csv"), folder.Text("again/patients.csv"));
        Assert.HasCount(2, Directory.GetFiles(folder.PathOf("moved/disturbances")));
    }

    [TestMethod]
    public void A_study_can_be_written_beside_its_own_population()
    {
        Run(["study", "--population", WriteWard("population.csv")[0]], "");

        Assert.AreEqual(Ward, folder.Text("population.csv"));
        Assert.HasCount(3, File.ReadAllLines(folder.PathOf("study-population.csv")));
    }

    [TestMethod]
    public void Each_trace_is_the_one_that_the_case_gives_alone()
    {
        string[] ward = ["--population", WriteWard("ward.csv")[0]];

        Run(["study", .. ward, "--traces"], "study");
        Run(["run", .. ward, "--patient", "BED 1:A", "--controller", "clinical"], "alone");

        string[] traces = Directory.GetFiles(folder.PathOf("study/traces"));
        Assert.HasCount(4, traces);
        Assert.ContainsSingle(traces.Where(trace => File.ReadAllText(trace) == folder.Text("alone/trace.csv")));
    }

    private string[] WriteWard(string name) =>
    [
        folder.Write(name, Ward),
        folder.Write("bump.csv", "time_s,bis\n0,0\n50.5,-12.3456789012\n100,0"),
        folder.Write("gap.csv", "time_s,bis\n10,1\n60,\n90,4"),
    ];

    private void Run(string[] args, string into) => CliResult.Of([.. args, "--out", folder.PathOf(into)]).AssertDone();
}
