using System.Globalization;
using System.Net;
using System.Text.Json.Nodes;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Simulation;
using OxyPlot.Axes;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class CaseOutputsTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [TestMethod]
    public void TheTraceStartsWithTheDocumentedColumns()
    {
        Write(MadeUpCase.Of(2, t => t == 1 ? null : 48.5, row => row with { Alarms = "a b" }));

        Assert.AreEqual(
            "time_s,target,mode,alarms,bis_true,bis_measured,sqi,propofol_mg_s,remifentanil_ug_s," +
            "propofol_ce,remifentanil_ce,v_propofol,v_remifentanil,va_propofol,va_remifentanil," + """
            propofol_cp,remifentanil_cp,stimulation,disturbance,sensitivity,bis_offset,suppression_percent,emg_db
            0,50,automatic,a b,49.5,48.5,95,0.2,0.4,3,5,0.25,0.5,0.125,0.375,3.5,6,,,,,,
            1,50,automatic,a b,,,95,0.2,0.4,3,5,0.25,0.5,0.125,0.375,3.5,6,,,,,,
            2,50,automatic,a b,49.5,48.5,95,0.2,0.4,3,5,0.25,0.5,0.125,0.375,3.5,6,,,,,,

            """,
            scratch.Text("trace.csv"));
        Assert.AreEqual((byte)'t', File.ReadAllBytes(scratch.PathOf("trace.csv"))[0]);
    }

    [TestMethod]
    public void TheSummarySaysWhatWasRunAndGivesNullForATimeNeverReached()
    {
        string terminal = Write(MadeUpCase.Of(1200, _ => 70));

        JsonNode summary = scratch.Summary();
        Assert.AreEqual(
            "made-up clinical 7 male 80",
            $"{summary["scenario"]} {summary["controller"]} {summary["seed"]} {summary["patient"]!["sex"]} " +
            $"{summary["patient"]!["weight_kg"]}");
        Assert.IsTrue(Version.TryParse((string?)summary["version"], out _));
        Assert.AreEqual(12000, (double?)summary["metrics"]!["maintenance_iae"]);
        Assert.AreEqual(12600, (double?)summary["metrics_true_bis"]!["maintenance_iae"]);
        Assert.Contains("\"time_to_target_s\": null", scratch.Text("summary.json"));
        Assert.MatchesRegex("Maintenance IAE.* 12000", terminal);
    }

    [TestMethod]
    public void TheReportHasThePapersFiguresAndNeedsNoOtherFile()
    {
        Write(MadeUpCase.Of(600, t => 90 - t / 15.0));

        string html = scratch.Text("report.html");
        string[] parts =
            [">BIS</h2>", ">Infusion rates<", ">Inputs<", ">Fast states<", ">Equilibrium set<", "never use it"];
        foreach (string text in parts)
        {
            Assert.Contains(text, html);
        }

        Assert.DoesNotMatchRegex(@"<script|<link|src=|href=|url\([^#]|NaN", html);
    }

    [TestMethod]
    public void RatesComeFirstInClinicalUnits()
    {
        Write(MadeUpCase.Of(900, _ => 50));

        // 0.2 mg/s and 0.4 µg/s, for 80 kg.
        Assert.MatchesRegex(
            "(?s)>9.0 mg/kg/h<.*>0.30 µg/kg/min<.*Propofol, mg/kg/h.*mL/h at 20 mg/mL.*>Metrics<.*>Propofol, mg/s<",
            WebUtility.HtmlDecode(scratch.Text("report.html")));
    }

    [TestMethod]
    [DataRow(0.2)]
    [DataRow(6.0)]
    public void TheScaleOfVolumesReadsTheSameLineAsTheClinicalOne(double firstMgPerSecond)
    {
        CaseResult result = MadeUpCase.Of(900, _ => 50, row =>
            row with { Propofol = row.Propofol with { Rate = row.TimeSeconds < 9 ? firstMgPerSecond : 0.2 } });
        TimeChart chart = DrugView.Propofol.RateChart(result, new(result));
        static double Height(Axis axis, double value) =>
            ((axis is CompressedAxis compressed ? compressed.Compress(value) : value) - axis.Minimum)
            / (axis.Maximum - axis.Minimum);

        // 9 mg/kg/h for 80 kg is 36 mL/h of 20 mg/mL.
        Assert.AreEqual(Height(chart.Model.Axes[1], 9), Height(chart.Model.Axes[2], 36), 1e-9);
    }

    [TestMethod]
    [DataRow(300, 50, "in_range_percent", "the case ended before maintenance")]
    [DataRow(300, 50, "remifentanil_off_percent", "the case ended before maintenance")]
    [DataRow(900, 70, "time_to_target_s", "not reached in induction")]
    [DataRow(900, 70, "global_score", "BIS was never in range")]
    [DataRow(900, null, "nadir_bis", "no valid BIS")]
    public void AMetricWithoutAValueSaysWhy(int seconds, int? bis, string key, string why)
    {
        string terminal = Write(MadeUpCase.Of(seconds, _ => bis));

        Assert.AreEqual(why, (string?)scratch.Summary()["missing"]![key]);
        Assert.Contains($">{why}<", scratch.Text("report.html"));
        Assert.Contains("Maintenance in range", terminal);
        Assert.Contains(">no step stimulus<", scratch.Text("report.html"));
        Assert.DoesNotContain($">{Display.Missing}<", scratch.Text("report.html"));
    }

    [TestMethod]
    public void ARunShowsItsStimulationAndWhatWasLearntOfASensitivePatient()
    {
        string scenario = scratch.Write("a.toml", "minutes = 14\nstimulation = 'step'\n[patient]\nc50p = 2.2");

        CliResult.Of("run", scenario, "--out", scratch.Path).AssertDone();

        string[][] trace = [.. File.ReadLines(scratch.PathOf("trace.csv")).Select(line => line.Split(','))];
        double At(int seconds, string column) =>
            double.Parse(trace[seconds + 1][Array.IndexOf(trace[0], column)], CultureInfo.InvariantCulture);
        Assert.IsGreaterThan(1.1 * At(0, "sensitivity"), At(590, "sensitivity"));
        Assert.IsGreaterThan(At(590, "bis_offset") + 1, At(800, "bis_offset"));
        Assert.MatchesRegex("(?s)>stimulation<.*>What the estimator learnt<", scratch.Text("report.html"));
    }

    [TestMethod]
    public void AnEightHourReportWithAFlickeringAlarmStaysSmall()
    {
        var random = new Random(1);
        DrugSample Noisy() =>
            new(random.NextDouble(), random.NextDouble(), 3, random.NextDouble(), random.NextDouble(), 3);
        Write(MadeUpCase.Of(8 * 3600, _ => 40 + 20 * random.NextDouble(), row => row with
        {
            Alarms = row.TimeSeconds % 20 < 5 ? "signal-lost" : "",
            Propofol = Noisy(),
            Remifentanil = Noisy(),
        }));

        Assert.IsLessThan(400_000, new FileInfo(scratch.PathOf("report.html")).Length);
        Assert.Contains("alarm: signal-lost", scratch.Text("report.html"));
    }

    [TestMethod]
    public void UsersTextStaysText()
    {
        const string Name = "<b>x</b>\u001b[2J&_{y}\"\uFFFF";
        string terminal = Write(
            MadeUpCase.Of(60, _ => 50) with { ScenarioName = Name, Marks = [new(10, 5, Name)] },
            new CaseExtras
            {
                PatientId = Name,
                Notes = [Name],
                Columns = [CsvColumn.Text("note", _ => "=1+1"), CsvColumn.Number("offset", _ => -1.5)],
            });

        string html = scratch.Text("report.html");
        Assert.DoesNotContain("<b>", html);
        Assert.MatchesRegex(@"<text[^>]*>&lt;b&gt;x&lt;/b&gt;\\u001b\[2J&amp;_.?\{y\}", html);
        Assert.DoesNotContain('\u001b', html + terminal);
        Assert.EndsWith(",\"'=1+1\",-1.5,,,,,,\n", scratch.Text("trace.csv"));
        Assert.AreEqual(Name, (string?)scratch.Summary()["scenario"]);
    }

    [TestMethod]
    public void AnEmulatedCaseClaimsNothingAboutItsController()
    {
        DrugSample wires = new(0.2, 3, 3, null, null, null);
        CaseResult seen = MadeUpCase.Of(
            60, _ => 50, row => row with { Mode = "", Propofol = wires, Remifentanil = wires });

        string terminal = Write(seen with { Work = null }, new CaseExtras { Source = CaseSource.Emulated });

        Assert.IsNull(scratch.Summary()["controller"]);
        Assert.DoesNotMatchRegex("clinical|Alarms|alarm_s|work_mean", terminal + scratch.Text("summary.json"));
        Assert.DoesNotMatchRegex("Equilibrium|steady|ceiling", scratch.Text("report.html"));
    }

    [TestMethod]
    public void ARecordedCaseAddsItsOwnMetricsAndFigures()
    {
        CaseResult recorded = MadeUpCase.Of(60, _ => 50, row => row with { BisTrue = null });
        TimeChart chart = TimeChart.For(recorded, "Sensitivity")
            .Line("learnt", Palette.Blue, recorded.Rows, i => i / 60.0);

        string terminal = Write(recorded, new CaseExtras
        {
            Source = CaseSource.Recorded,
            Measures = [new(new Metric("prediction_error", "Prediction", "Error ahead", "BIS", 1), 4.26)],
            Figures = [new("What was learnt", "", chart)],
        });

        Assert.AreEqual(4.26, (double?)scratch.Summary()["metrics"]!["prediction_error"]);
        Assert.IsNull(scratch.Summary()["metrics_true_bis"]);
        Assert.MatchesRegex("Error ahead, BIS +4.3", terminal);
        Assert.Contains(">learnt<", scratch.Text("report.html"));
        Assert.DoesNotContain("true BIS", scratch.Text("report.html"));
    }

    [TestMethod]
    public void ACaseOfOneRowWithoutASignalStillHasAReport()
    {
        Write(MadeUpCase.Of(0, _ => null));

        Assert.DoesNotMatchRegex("NaN|Exception", scratch.Text("report.html"));
    }

    private string Write(CaseResult result, CaseExtras? extras = null)
    {
        using var terminal = new StringWriter();
        CaseOutputs.Write(result, CaseOutputs.Open(scratch.Path), terminal, extras);
        return terminal.ToString();
    }
}
