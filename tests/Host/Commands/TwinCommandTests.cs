using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;
using static System.FormattableString;

namespace NanoTiva.Tests.Host;

/// <summary>The recordings are made up, in the form of VitalDB's: mL/h of 20 mg/mL and of 20 µg/mL.</summary>
[TestClass]
internal sealed class TwinCommandTests : IDisposable
{
    private const int DelaySeconds = 35;

    private static readonly string[] Patient = ["--sex=F", "--age=50", "--height=165", "--weight=60"];

    private static readonly Subject Truth = new PatientSpec("", new(Sex.Female, 50, 165, 60)).ToSubject(
        typical => typical with
        {
            Propofol = typical.Propofol with { Ke0 = 0.12 },
            Response = new(C50Propofol: 2.4, C50Remifentanil: 19.3, Gamma: 3, Beta: 0, E0: 94, Emax: 72),
        },
        noiseSeed: 0);

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [TestMethod]
    public void A_clean_recording_gives_the_patient_who_made_it()
    {
        Twin(Record("clean.csv"), Patient).AssertDone();

        Subject twin = Twins().SubjectFor();

        // The two Ce50s can stand in for each other, so the priors pull each. Their joint effect is well determined.
        Assert.AreEqual(2.4, twin.Response.C50Propofol, 0.4);
        Assert.AreEqual(Truth.Response.Bis(2.5, 4), twin.Response.Bis(2.5, 4), 2);
        Assert.AreEqual(3, twin.Response.Gamma, 0.5);
        Assert.AreEqual(DelaySeconds, twin.DelaySeconds!.Value, 4);
        Assert.AreEqual(("clean", 94, 40), (twin.Id, twin.Response.E0, twin.Minutes));
        Assert.IsLessThan(0.6, (double)Summary()["residual_rms_bis"]!);
    }

    [TestMethod]
    [DataRow(1, 0)]
    [DataRow(2, 301)]
    [DataRow(10, 300)]
    [DataRow(60, 0)]
    public void A_twin_given_the_recorded_doses_gives_back_the_recording(int interval, int leadIn)
    {
        Disturbance noise = Theatre.Fitted.Noise.Draw(seed: 3, 2400);
        double? Reading(int time, double bis) =>
            time is >= 900 and < 1080 ? null : Math.Clamp(bis + (noise.At(time) ?? 0), 1, 100);
        string file = Record("noisy.csv", Reading, interval, leadIn);
        Twin(file, Patient).AssertDone();

        Scenario scenario = Twins();
        Subject twin = scenario.SubjectFor();
        (var patient, BisSignal signal) = (new SimulatedPatient(twin), scenario.SignalFor(twin));
        var options = new ReadingOptions { Patient = StatedPatient.Of(twin.Demographics) };
        int start = (int)Summary()["twins"]![0]!["start_s"]!;
        Assert.AreEqual(leadIn, start, 1);
        foreach ((int time, RecordedSecond second) in RecordingFile.Read(file, options).Seconds.Skip(start).Index())
        {
            BisSample sample = signal.Next(time, patient.Bis);
            Assert.AreEqual(second.NewBis ?? sample.Measured, sample.Measured, 0.06, $"at {time} s");
            Assert.AreEqual(second.Bis is null, sample.Disturbance is null, $"at {time} s");
            patient.Advance(1, second.Propofol.Pumped, second.Remifentanil.Pumped);
        }
    }

    [TestMethod]
    public void A_sample_that_the_recorder_missed_is_no_drop_out()
    {
        Twin(Record("a.csv", (time, bis) => time % 50 == 25 ? null : bis, interval: 1), Patient).AssertDone();

        Assert.DoesNotContain(row => row.Bis is null, Twins().SubjectFor().Disturbance!.Rows);
    }

    [TestMethod]
    public void The_case_ends_with_the_propofol_if_the_patient_then_wakes()
    {
        Twin(Record("a.csv", seconds: 4800), Patient).AssertDone();
        Assert.AreEqual(2400, Twins().LongestSeconds, 1);

        Twin(Record("a.csv", seconds: 4800), [.. Patient, "--minutes", "25"]).AssertDone();
        Assert.AreEqual(1500, Twins().LongestSeconds);
    }

    [TestMethod]
    public void A_late_monitor_gives_an_assumed_awake_level_and_a_warning()
    {
        CliResult result = Twin(Record("a.csv", (time, bis) => time < 40 ? null : bis), Patient).AssertDone();

        Assert.Contains("95 is assumed", result.Error);
        Assert.AreEqual(0, Twins().SubjectFor().Disturbance!.At(0));
    }

    [TestMethod]
    public void Recordings_that_identify_no_patient_are_skipped_with_the_reason_and_the_rest_go_on()
    {
        Record("vitaldb-0001.csv");
        Record("002.csv", seconds: 300);
        Record("3.csv", (_, bis) => Math.Min(bis, 50));
        Record("4.csv", (_, _) => 95);
        Record("5.csv", (time, bis) => time is > 20 and < 400 ? null : bis);
        folder.Write("6.csv", "time_s,BIS\n0,97\n10,96\n");
        folder.Write("7.csv", "no table at all");
        Record("8.csv");
        Record("9.csv");
        string table = folder.Write("cases.csv", "caseid,sex,age,height,weight\n8,M,0.5,60,7\n"
            + string.Concat(Enumerable.Range(1, 7).Select(id => $"{id},F,50,165,60\n")));

        CliResult result = Twin(folder.Path, "--population", table).AssertDone();

        Assert.AreEqual("1", Twins().Table!.Single().Id);
        string[] causes =
        [
            "too short", "no higher than 50", "not below 70", "no signal", "no doses", "header", "age",
            "no patient '9'",
        ];
        Assert.HasCount(causes.Length, Summary()["skipped"]!.AsArray());
        foreach ((string cause, JsonNode? skipped) in causes.Zip(Summary()["skipped"]!.AsArray()))
        {
            Assert.Contains(cause, (string)skipped!["reason"]!);
            Assert.Contains($"skipped {skipped["recording"]}: {skipped["reason"]}", result.Error);
        }
    }

    [TestMethod]
    [DataRow(@"(?m)^(600,[^,]*),25,", "$1,2500,", "line 62, Orchestra/PPF20_RATE: '2500' gives")]
    [DataRow(@"(?m),[0-9]+(\r?)$", ",$1", "Orchestra/RFTN20_RATE is empty")]
    public void A_doubtful_dose_gives_no_twin_unless_it_is_accepted(string pattern, string damage, string cause)
    {
        string file = folder.Write("a.csv", Regex.Replace(File.ReadAllText(Record("a.csv")), pattern, damage));

        CliResult refused = Twin(file, Patient);
        refused.AssertRefused(cause);
        Assert.Contains("--accept-doubtful-doses", refused.Error);
        Assert.IsFalse(Directory.Exists(folder.PathOf("out")));

        Assert.Contains("warning", Twin(file, [.. Patient, "--accept-doubtful-doses"]).AssertDone().Error);
        Assert.HasCount(1, Twins().Table!);
    }

    [TestMethod]
    public void A_table_that_numbers_the_sexes_is_read_with_their_coding()
    {
        string table = folder.Write("cases.csv", "id,sex,age,height,weight\na,2,50,165,60\n");
        Twin(Record("a.csv"), "--population", table, "--sex-coding", "female=2,male=1").AssertDone();
        Assert.AreEqual(Sex.Female, Twins().SubjectFor().Demographics.Sex);
    }

    [TestMethod]
    public void A_runs_log_and_trace_each_give_a_twin_that_a_study_can_run()
    {
        CliResult.Of(["run", "theatre", "--minutes", "12", .. Patient, "--out", folder.PathOf("run")]).AssertDone();
        File.Copy(folder.PathOf("run/trace.csv"), folder.PathOf("case.csv"));

        Twin(folder.PathOf("run/case.log"), [folder.PathOf("case.csv"), .. Patient]).AssertDone();

        Assert.AreSequenceEqual(["case", "case-2"], Twins().Table!.Select(row => row.Id));
        CliResult.Of("study", "--population", folder.PathOf("out/population.csv"), "--out", folder.PathOf("study"))
            .AssertDone();
    }

    [TestMethod]
    [DataRow("", "the patient is incomplete")]
    [DataRow("--sex=F --age=5 --height=165 --weight=60", "age")]
    [DataRow("--age=50 --population=p.csv", "give either")]
    [DataRow("missing.csv", "there is no file 'missing.csv'")]
    public void Without_any_twin_it_is_bad_input_and_nothing_is_written(string arguments, string cause)
    {
        Twin(Record("a.csv"), arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)).AssertRefused(cause);
        Assert.IsFalse(Directory.Exists(folder.PathOf("out")));
    }

    private CliResult Twin(string recording, params string[] more) =>
        CliResult.Of(["twin", recording, .. more, "--out", folder.PathOf("out")]);

    private Scenario Twins() => new Scenario().WithPopulation(folder.PathOf("out/population.csv"));

    private JsonNode Summary() => JsonNode.Parse(folder.Text("out/summary.json"))!;

    private string Record(
        string name, Func<int, double, double?>? reading = null, int interval = 10, int leadIn = 0, int seconds = 2400)
    {
        var patient = new SimulatedPatient(Truth);
        var text = new StringBuilder("Time,BIS/BIS,Orchestra/PPF20_RATE,Orchestra/RFTN20_RATE\n");
        List<double> bis = [];
        for (int time = -leadIn; time <= seconds; time++)
        {
            (double propofol, double remifentanil) = time switch
            {
                < 0 or >= 2400 => (0, 0),
                < 60 => (300, 150),
                < 900 => (25, 30),
                < 1320 => (8, 30),
                < 1380 => (150, 15),
                _ => (22, 15),
            };
            bis.Add(patient.Bis);
            double shown = bis[Math.Max(0, bis.Count - 1 - DelaySeconds)];
            if ((time + leadIn) % interval == 0)
            {
                double? value = reading is null ? shown : reading(time, shown);
                text.AppendLine(Invariant($"{time + leadIn},{value:F1},{propofol},{remifentanil}"));
            }

            patient.Advance(1, propofol * 20 / 3600, remifentanil * 20 / 3600);
        }

        return folder.Write(name, text.ToString());
    }
}
