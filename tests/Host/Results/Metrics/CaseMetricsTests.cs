using NanoTiva.Host.Results;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class CaseMetricsTests
{
    // Down from 100 by 0.5 a second to 38 at 124 s, then up by 0.25 a second to 50 at 172 s.
    private static double? Dip(int t) => t <= 124 ? 100 - 0.5 * t : Math.Min(50, 38 + 0.25 * (t - 124));

    [TestMethod]
    public void InductionMetricsMatchTheGeometryOfADip()
    {
        var metrics = CaseMetrics.Of(MadeUpCase.Of(1200, Dip));

        Expect(metrics, Metric.InductionIae, 50 * 100 / 2 + 12 * (24 + 48) / 2);
        Expect(metrics, Metric.TimeToTarget, 91);
        Expect(metrics, Metric.Nadir, 38);
        Expect(metrics, Metric.Below40, 100);
        Expect(metrics, Metric.Undershoot, 7);
        Expect(metrics, Metric.Settling5, 153);
        Expect(metrics, Metric.Settling10, 133);
        Expect(metrics, Metric.SleepTime, 80);
        Expect(metrics, Metric.InductionLowTime, 11);
    }

    [TestMethod]
    public void MaintenanceMetricsMatchTheGeometryOfARamp()
    {
        // From 50 at 600 s to 68.75 at 1200 s, passing 60 at 920 s.
        var metrics = CaseMetrics.Of(MadeUpCase.Of(1200, t => 50 + Math.Max(0, t - 600) / 32.0));

        Expect(metrics, Metric.MaintenanceIae, 18.75 * 600 / 2);
        Expect(metrics, Metric.InRange, 100 * 321 / 601.0);
        Expect(metrics, Metric.OutOfRangeTime, 280);
        Expect(metrics, Metric.MaintenanceLowTime, 0);
        Expect(metrics, Metric.Mdpe, 18.75);
        Expect(metrics, Metric.Mdape, 18.75);
        Expect(metrics, Metric.Wobble, 9.375);
        Expect(metrics, Metric.Divergence, 37.5 * 6);
        Expect(metrics, Metric.GlobalScore, (18.75 + 9.375) * 601 / 321);
    }

    [TestMethod]
    public void Time_to_band_counts_the_whole_case_if_it_is_never_reached()
    {
        Expect(CaseMetrics.Of(MadeUpCase.Of(1200, Dip)), Metric.TimeToBand, 81);
        Expect(CaseMetrics.Of(MadeUpCase.Of(1200, t => t < 900 ? 60 : 59)), Metric.TimeToBand, 900);
        Expect(CaseMetrics.Of(MadeUpCase.Of(1200, _ => 75)), Metric.TimeToBand, 1200);
        Expect(CaseMetrics.Of(MadeUpCase.Of(1200, _ => 75)), Metric.LightEpisode, 0);
    }

    [TestMethod]
    [DataRow(70.1, 60, -1, 100, 0)]
    [DataRow(70.1, 59, -1, 0, 0)]
    [DataRow(70.0, 200, -1, 0, 0)]
    [DataRow(70.1, 119, 759, 0, 0)]
    [DataRow(29.9, 60, -1, 0, 100)]
    [DataRow(30.0, 200, -1, 0, 0)]
    [DataRow(29.9, 119, 759, 0, 0)]
    public void An_episode_is_an_unbroken_minute_beyond_20_points(
        double bis, int seconds, int lostAt, double light, double deep)
    {
        var metrics = CaseMetrics.Of(MadeUpCase.Of(
            1200, t => t == lostAt ? null : t < 100 ? 95 : t >= 700 && t < 700 + seconds ? bis : 50));

        Expect(metrics, Metric.LightEpisode, light);
        Expect(metrics, Metric.DeepEpisode, deep);
    }

    [TestMethod]
    [DataRow(540, 100)]
    [DataRow(541, 0)]
    public void A_deep_episode_in_induction_has_its_whole_minute_before_600_seconds(int from, double expected)
    {
        var metrics = CaseMetrics.Of(MadeUpCase.Of(1200, t => t >= from && t < 700 ? 25 : 50));

        Expect(metrics, Metric.InductionDeepEpisode, expected);
        Expect(metrics, Metric.DeepEpisode, 100);
    }

    [TestMethod]
    [DataRow("stop")]
    [DataRow("end")]
    public void Scoring_ends_where_waking_begins(string command)
    {
        // BIS rises by 0.1 a second from 900 s, and so is 80 at 1200 s.
        CaseResult result = MadeUpCase.Of(1400, t => 50 + Math.Max(0, t - 900) / 10.0, row => row.TimeSeconds < 900
            ? row
            : row with { Propofol = default, Remifentanil = default });
        var metrics = CaseMetrics.Of(result with { Marks = [new(900, 0, command), new(1000, 0, "stop")] });

        Expect(metrics, Metric.WakeTime, 300);
        Expect(metrics, Metric.InRange, 100);
        Expect(metrics, Metric.MaintenanceIae, 0);
        Expect(metrics, Metric.LightEpisode, 0);
        Expect(metrics, Metric.RemifentanilOff, 0);
        Expect(metrics, Metric.Propofol.MaintenanceMovement, 0);
    }

    [TestMethod]
    public void A_patient_who_never_wakes_counts_the_time_left() => Expect(
        CaseMetrics.Of(MadeUpCase.Of(1400, _ => 50) with { Marks = [new(900, 0, "end")] }), Metric.WakeTime, 500);

    [TestMethod]
    [DataRow("start")]
    [DataRow("manual")]
    public void A_stop_after_which_the_drugs_are_given_again_is_scored(string command)
    {
        CaseResult result = MadeUpCase.Of(1400, t => t is >= 950 and < 1100 ? 85 : 50);
        var metrics = CaseMetrics.Of(result with { Marks = [new(900, 0, "stop"), new(1000, 0, command)] });

        Assert.IsNull(metrics[Metric.WakeTime]);
        Expect(metrics, Metric.LightEpisode, 100);
    }

    [TestMethod]
    public void A_change_of_target_is_timed_until_bis_is_within_5_or_the_target_changes_again()
    {
        // The first target is reached after 70 s. The second stands for 200 s, and is never reached.
        CaseResult result = MadeUpCase.Of(
            1400,
            t => t < 770 ? 50 : 45,
            row => row with { Target = row.TimeSeconds switch { < 700 => 50, < 1000 => 40, < 1300 => 60, _ => 45 } });

        Expect(CaseMetrics.Of(result with { Marks = [new(1200, 0, "end")] }), Metric.TargetChange, (70 + 200) / 2.0);
        Assert.IsNull(CaseMetrics.Of(MadeUpCase.Of(1400, _ => 50))[Metric.TargetChange]);
    }

    [TestMethod]
    public void A_monitor_that_sends_every_five_seconds_still_shows_an_episode()
    {
        CaseResult result = MadeUpCase.Of(300, t => t % 5 != 0 ? null : t is >= 100 and < 160 ? 25 : 50);
        result = result with { Settings = result.Settings with { Monitor = NanoTiva.Plans.MonitorProtocol.Ascii } };

        Expect(CaseMetrics.Of(result), Metric.DeepEpisode, 100);
    }

    [TestMethod]
    public void Remifentanil_is_off_below_a_rate_for_the_weight_and_only_maintenance_counts()
    {
        // 0.02 µg/kg/min is 0.0267 µg/s at 80 kg.
        var metrics = CaseMetrics.Of(MadeUpCase.Of(1200, _ => 50, row =>
            row with { Remifentanil = row.Remifentanil with { Rate = row.TimeSeconds < 750 ? 0.026 : 0.027 } }));

        Expect(metrics, Metric.RemifentanilOff, 25);
    }

    [TestMethod]
    public void BiasHasASignAndInaccuracyDoesNot()
    {
        var metrics = CaseMetrics.Of(MadeUpCase.Of(700, _ => 35));

        Expect(metrics, Metric.Mdpe, -30);
        Expect(metrics, Metric.Mdape, 30);
        Expect(metrics, Metric.MaintenanceLowTime, 101);
        Assert.IsNull(metrics[Metric.GlobalScore]);
    }

    [TestMethod]
    public void TheRowAt600SecondsBelongsToMaintenance()
    {
        var metrics = CaseMetrics.Of(MadeUpCase.Of(1200, t => t == 600 ? 30 : 50));

        Expect(metrics, Metric.InductionIae, 0);
        Expect(metrics, Metric.Below40, 0);
        Expect(metrics, Metric.MaintenanceIae, 10);
    }

    [TestMethod]
    public void TimesNeverReachedAreMissing()
    {
        var metrics = CaseMetrics.Of(MadeUpCase.Of(600, _ => 70));

        foreach (Metric metric in new[]
        {
            Metric.TimeToTarget, Metric.Settling5, Metric.Settling10, Metric.SleepTime, Metric.MaintenanceIae,
            Metric.InRange, Metric.Propofol.MaintenanceMovement,
        })
        {
            Assert.IsNull(metrics[metric], metric.Key);
        }
    }

    [TestMethod]
    public void ACaseWithoutASignalHasNoBisMetrics()
    {
        CaseResult result = MadeUpCase.Of(1200, _ => null);

        Assert.AreSequenceEqual(
            [new Measure(Metric.TimeToBand, result.Rows[^1].TimeSeconds)],
            BisMetrics.Of(result, BisSource.Measured).Where(measure => measure.Value is not null));
        Expect(CaseMetrics.Of(result), Metric.ValidSignal, 0);
    }

    [TestMethod]
    public void LosingTheSignalDoesNotLowerTheError()
    {
        var metrics = CaseMetrics.Of(MadeUpCase.Of(1200, t => t is > 700 and < 1000 ? null : 54));

        Expect(metrics, Metric.MaintenanceIae, 4 * 600);
        Expect(metrics, Metric.InRange, 100);
    }

    [TestMethod]
    public void TheBandAndErrorFollowTheTarget()
    {
        var metrics = CaseMetrics.Of(MadeUpCase.Of(1200, _ => 77, row => row with { Target = 70 }));

        Expect(metrics, Metric.MaintenanceIae, 7 * 600);
        Expect(metrics, Metric.InRange, 100);
        Expect(metrics, Metric.Mdpe, 10);
    }

    [TestMethod]
    public void TrueBisIsJudgedApartFromMeasured() =>
        Expect(new(BisMetrics.Of(MadeUpCase.Of(1200, Dip), BisSource.True)), Metric.Nadir, 39);

    [TestMethod]
    public void StepRecoveryIsTimedFromTheStepEvenBehindADelay()
    {
        static double? Bis(int t) => t switch { < 620 => 50, < 680 => 60, < 920 => 48, < 1000 => 41, _ => 52 };
        var metrics = CaseMetrics.Of(MadeUpCase.Of(1200, Bis) with { Marks = [new(600, 300, "step", true)] });

        Expect(metrics, Metric.StepRecovery, 80);
        Expect(metrics, Metric.StepNadir, 48);
        Expect(metrics, Metric.ReleaseRecovery, 100);
        Expect(metrics, Metric.ReleasePeak, 52);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(10)]
    public void DosesAndMovementComeFromTheDeliveredRates(int secondsPerRow)
    {
        static double Rate(int t) => t switch { < 30 => 4, < 600 => 0.2, < 900 => 0.5, _ => 0.1 };
        CaseResult result = MadeUpCase.Of(1200, _ => 50, row => row with
        {
            Propofol = row.Propofol with { Rate = Rate(row.TimeSeconds), Effect = row.TimeSeconds == 90 ? 6 : 3 },
        });
        var metrics = CaseMetrics.Of(
            result with { Rows = [.. result.Rows.Where(r => r.TimeSeconds % secondsPerRow == 0)] });

        Expect(metrics, Metric.Propofol.InductionDose, (120 + 114) / 80.0);
        Expect(metrics, Metric.Propofol.TotalDose, 120 + 114 + 150 + 30);
        Expect(metrics, Metric.Propofol.Movement, (3.8 + 0.3 + 0.4) / 20);
        Expect(metrics, Metric.Propofol.MaintenanceMovement, 0.4 / 10);
        Expect(metrics, Metric.Propofol.PeakEffect, 6);
        Expect(metrics, Metric.Remifentanil.InductionDose, 3);
        Expect(metrics, Metric.Remifentanil.Movement, 0);
    }

    [TestMethod]
    public void SupervisionAndSolverWorkAreCounted()
    {
        CaseResult result = MadeUpCase.Of(100, _ => 50, row => row with
        {
            Mode = row.TimeSeconds is >= 20 and < 50 ? "fallback" : "automatic",
            Alarms = row.TimeSeconds switch { < 20 => "", < 40 => "a", < 60 => "a b", < 90 => "", _ => "a" },
        });
        var metrics = CaseMetrics.Of(result);

        Expect(metrics, Metric.FallbackTime, 30);
        Expect(metrics, Metric.AlarmTime, 50);
        Expect(metrics, Metric.WorkMean, 2500);
        Expect(metrics, Metric.WorkMax, 9000);
        Expect(metrics, Metric.CappedSteps, 0.5);
        CollectionAssert.AreEqual(
            new Episode[] { new("a", 20, 60), new("b", 40, 60), new("a", 90, 100) },
            new CaseTimeline(result).Alarms.ToList());
    }

    private static void Expect(CaseMetrics metrics, Metric metric, double expected) =>
        Assert.AreEqual(expected, metrics[metric] ?? double.MaxValue, 1e-8, metric.Key);
}
