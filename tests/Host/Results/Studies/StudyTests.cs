using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class StudyTests : IDisposable
{
    private static readonly StudyDefinition Twenty =
        new("benchmark", 3, 20, [ControllerKind.Clinical, ControllerKind.Pid]);

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void TheSummaryHasMeansPairsAndTheWorstPatients()
    {
        Write(new StudyRunner(Twenty, Patient, Case).Run());

        JsonNode summary = scratch.Summary();
        JsonNode pid = summary["controllers"]!["pid"]!, clinical = summary["controllers"]!["clinical"]!;
        Assert.AreEqual(9.5 * 599, (double?)pid["induction_iae"]);
        Assert.AreEqual(9.5 * 100, (double?)pid["maintenance_iae"]);
        Assert.AreEqual(45, (double?)pid["below_40_percent"]);
        Assert.AreEqual(55, (double?)pid["in_range_percent"]);
        Assert.AreEqual(1.5, (double?)pid["propofol_mg_kg"]);
        Assert.AreEqual(3, (double?)pid["remifentanil_ug_kg"]);
        Assert.IsFalse(pid.AsObject().ContainsKey("work_mean"));
        Assert.AreEqual(0, (double?)clinical["below_40_percent"]);
        Assert.AreEqual(1019, (double?)clinical["work_max"]);
        Assert.AreEqual(0.5, (double?)summary["paired"]!["clinical"]!["induction_iae"]!["ratio"]);
        Assert.AreEqual("p19 p18 p17", string.Join(' ', pid["worst"]!.AsArray().Select(worst => worst!["id"])));
        Assert.Contains("nanotiva run benchmark --seed 3 --patient p19 --controller pid", scratch.Text("report.html"));
        Assert.HasCount(41, File.ReadAllLines(scratch.PathOf("patients.csv")));
    }

    [TestMethod]
    public void TheFilesDoNotDependOnTheCoresOrTheOrderOfFinishing()
    {
        // The patients tie in pairs, and with several cores the first finishes last.
        using var others = new CountdownEvent(19);
        CaseResult Tied(Subject subject, NamedController controller) =>
            Case(subject with { NoiseSeed = (19 - subject.NoiseSeed) / 2 }, controller);
        CaseResult FirstIsLast(Subject subject, NamedController controller)
        {
            Assert.IsTrue(subject.NoiseSeed > 0 || others.Wait(TimeSpan.FromMinutes(1)));
            return Tied(subject, controller);
        }

        string alone = Write(new StudyRunner(Twenty, Patient, Tied) { Cores = 1 }.Run());
        string together = Write(new StudyRunner(Twenty, Patient, FirstIsLast) { Cores = 4 }
            .Run(() => _ = others.IsSet || others.Signal()));

        Assert.AreEqual(alone, together);
    }

    [TestMethod]
    public void ARefusedPatientIsReportedAndLeftOutOfThePairs()
    {
        CaseResult Picky(Subject subject, NamedController controller) =>
            subject.NoiseSeed >= 10 && controller == ControllerKind.Clinical
                ? throw new BadInputException("too <frail>")
                : Case(subject, controller);

        string everything = Write(new StudyRunner(Twenty, Patient, Picky).Run());

        JsonNode paired = scratch.Summary()["paired"]!["clinical"]!["maintenance_iae"]!;
        Assert.AreEqual(10, (int?)paired["pairs"]);
        Assert.AreEqual(-225, (double?)paired["difference"]);
        Assert.AreEqual(10, (int?)scratch.Summary()["controllers"]!["clinical"]!["refused"]);
        Assert.MatchesRegex(@"\np10,clinical,male,40,175,80,+too <frail>\n", scratch.Text("patients.csv"));
        Assert.Contains("too &lt;frail&gt;", scratch.Text("report.html"));
        Assert.Contains("clinical has no plan for 10 of 20", everything);
    }

    [TestMethod]
    public void AControllerThatRefusesEveryoneLeavesTheOthersResults()
    {
        CaseResult NoPid(Subject subject, NamedController controller) =>
            controller == ControllerKind.Pid ? throw new BadInputException("no") : Case(subject, controller);

        Write(new StudyRunner(Twenty with { Count = 1 }, Patient, NoPid).Run());

        Assert.IsNull(scratch.Summary()["controllers"]!["pid"]!["induction_iae"]);
        Assert.AreEqual(100, (double?)scratch.Summary()["controllers"]!["clinical"]!["in_range_percent"]);
    }

    [TestMethod]
    public void AStudyInWhichNothingRanIsBadInput()
    {
        var runner = new StudyRunner(Twenty, Patient, (_, _) => throw new BadInputException("horizon too long"));

        Assert.Contains("horizon too long", Assert.ThrowsExactly<BadInputException>(() => runner.Run()).Message);
    }

    [TestMethod]
    public void ACrashNamesTheCaseToRunAgain()
    {
        var runner = new StudyRunner(
            Twenty, Patient, (s, c) => s.Id == "p4" ? throw new ArithmeticException() : Case(s, c));

        Assert.Contains("--patient p4", Assert.ThrowsExactly<InvalidOperationException>(() => runner.Run()).Message);
    }

    [TestMethod]
    public void CancellingBeginsNoFurtherCase()
    {
        using var stop = new CancellationTokenSource();
        int begun = 0;
        var runner = new StudyRunner(Twenty, Patient, (s, c) => Case(s with { NoiseSeed = ++begun }, c)) { Cores = 1 };

        Assert.Throws<OperationCanceledException>(() => runner.Run(stop.Cancel, stop.Token));
        Assert.AreEqual(2, begun);
    }

    [TestMethod]
    public void AStudyHoldsOnToNoTrace()
    {
        List<WeakReference> traces = [];
        CaseResult Watched(Subject subject, NamedController controller)
        {
            CaseResult result = Case(subject, controller);
            traces.Add(new WeakReference(result.Rows));
            return result;
        }

        StudyResult study = new StudyRunner(Twenty, Patient, Watched) { Cores = 1 }.Run();
        GC.Collect();

        Assert.HasCount(40, traces);
        Assert.DoesNotContain(trace => trace.IsAlive, traces);
        GC.KeepAlive(study);
    }

    [TestMethod]
    public void BandsGiveTheNearestRankAtEachTime()
    {
        StudyBands bands = new StudyRunner(Twenty, Patient, Case).Run()[ControllerKind.Pid].Bands!;

        // True BIS is 32 to 51, one patient each.
        Assert.AreEqual((700, 32), bands.Curve(bands.TrueBis, 5)[^1]);
        Assert.AreEqual((0, 41), bands.Curve(bands.TrueBis, 50)[0]);
        Assert.AreEqual((5, 50), bands.Curve(bands.TrueBis, 95)[1]);
        Assert.AreEqual(0.2 * 3600 / 80, bands.Curve(bands.PropofolRate, 50)[9].Value, 0.09);
    }

    [TestMethod]
    public void PairedIntervalsMatchStudentsSleepData()
    {
        // Student, Biometrika 1908;6:1. The paired test gives 1.58, from 0.700 to 2.460.
        double[] first = [0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2];
        double[] second = [1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4];

        var comparison = PairedComparison.Of([.. second.Zip(first)])!;

        Assert.AreEqual(0.700, comparison.Difference.Low, 1e-3);
        Assert.AreEqual(2.460, comparison.Difference.High, 1e-3);
        Assert.IsNull(comparison.Ratio);
    }

    [TestMethod]
    public void TheRatiosIntervalCoversTheTruthNineteenTimesInTwenty()
    {
        var random = new Random(5);
        (double, double) Pair()
        {
            double baseline = 2000 + 4000 * random.NextDouble();
            return (baseline * (0.6 + 0.4 * random.NextDouble()), baseline);
        }

        int covered = Enumerable.Range(0, 2000)
            .Select(_ => PairedComparison.Of([.. Enumerable.Range(0, 50).Select(_ => Pair())])!.Ratio!)
            .Count(ratio => ratio.Low < 0.8 && ratio.High > 0.8);

        Assert.AreEqual(1900, covered, 30);
    }

    [TestMethod]
    [DataRow("a b'; ls", @"--patient 'a b'\''; ls'")]
    [DataRow("-7", "--patient=-7")]
    public void ARerunCommandKeepsEachArgumentWhole(string id, string expected) => Assert.AreEqual(
        $"nanotiva run benchmark --seed 3 {expected} --population 'my ward.csv' --controller pid --minutes 5",
        (Twenty with { PopulationFile = "my ward.csv", RerunArguments = ["--minutes", "5"] })
            .RerunCommand(id, ControllerKind.Pid));

    [TestMethod]
    public void PipedProgressIsTenPlainLines()
    {
        using var log = new StringWriter { NewLine = "|" };

        StudyProgress.Show(log, 200, "patients", done => Parallel.For(0, 200, _ => done()));

        Assert.AreEqual(
            string.Concat(Enumerable.Range(1, 10).Select(i => $"{20 * i} of 200 patients|")), log.ToString());
    }

    private static Subject Patient(int index)
    {
        var kinetics = new Kinetics(1, 1, 1, 1, 1, 1, 1);
        return new($"p{index}", MadeUpCase.Patient, kinetics, kinetics, ResponseSurface.Bouillon, index);
    }

    /// <summary>Patient n stays n points below the target under the PID, and half that under an MPC.</summary>
    private static CaseResult Case(Subject subject, NamedController controller)
    {
        int n = subject.NoiseSeed;
        return controller == ControllerKind.Pid
            ? MadeUpCase.Of(700, _ => 50 - n) with { Work = null }
            : MadeUpCase.Of(700, _ => 50 - n / 2.0) with { Work = new(10, 5000, 1000 + n, 0) };
    }

    /// <summary>Returns what was printed, followed by every file.</summary>
    private string Write(StudyResult result)
    {
        using var terminal = new StringWriter();
        StudyOutputs.Write(result, StudyOutputs.Open(scratch.Path), terminal);
        return terminal + string.Concat(scratch.Names().Select(scratch.Text));
    }
}
