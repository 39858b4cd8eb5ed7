using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ExpectationTests
{
    private static readonly PlanSettings Settings = new(ControllerKind.Clinical, Demographics.Paper);

    // Four seconds at 2 mg/s and 3 µg/s.
    private static readonly TraceRow[] Rows =
    [
        .. new[] { 95.0, 62, 50, 38, 45 }.Select((bis, time) => default(TraceRow) with
        {
            TimeSeconds = time,
            BisTrue = bis,
            Propofol = default(DrugSample) with { Rate = 2 },
            Remifentanil = default(DrugSample) with { Rate = 3 },
        }),
    ];

    [TestMethod]
    public void A_case_on_every_bound_passes() => Assert.IsEmpty(Check(
        "after_s = 1, bis_min = 38, bis_max = 62, min_in_range_percent = 50, "
        + "max_propofol_mg = 8, max_remifentanil_ug = 12"));

    [TestMethod]
    [DataRow("bis_min = 40", "BIS fell to 38 at 3 s; the least is 40.")]
    [DataRow("after_s = 1, bis_max = 60", "BIS was 62 at 1 s; the most is 60.")]
    [DataRow("min_in_range_percent = 41", "BIS was from 40 to 60 for 40 % of the time; the least is 41 %.")]
    [DataRow("max_propofol_mg = 7.9", "The pump gave 8 mg of propofol; the most is 7.9.")]
    [DataRow("max_remifentanil_ug = 11", "The pump gave 12 µg of remifentanil; the most is 11.")]
    [DataRow("after_s = 5, bis_min = 0", "The case has no true BIS to judge from 5 s on.")]
    public void Each_failure_is_put_in_words(string keys, string failure) =>
        Assert.AreEqual(failure, Check(keys).Single());

    [TestMethod]
    [DataRow("from_s = 0, within_s = 3, alarm = 'signal-lost'", TestVerdict.Passed, "seen after 2 s")]
    [DataRow("from_s = 0, within_s = 2, alarm = 'signal-lost'", TestVerdict.Failed, "At 1 s there was no alarm")]
    [DataRow("from_s = 2, for_s = 2, alarm = 'Signal lost'", TestVerdict.Passed, "it held")]
    [DataRow("from_s = 2, for_s = 2, alarm = 'bis-low'", TestVerdict.Failed, "at 2 s the alarms were signal-lost")]
    [DataRow("from_s = 1, within_s = 9, alarm = 'any'", TestVerdict.Passed, "seen after 1 s")]
    [DataRow("from_s = 0, for_s = 2, no_alarm = 'any'", TestVerdict.Passed, "it held")]
    [DataRow("from_s = 0, for_s = 9, no_alarm = 'bis-low'", TestVerdict.Failed, "were signal-lost, bis-low")]
    [DataRow("from_s = 1, for_s = 2, mode = 'automatic'", TestVerdict.Failed, "at 2 s the mode was fallback")]
    [DataRow("from_s = 0, for_s = 5, infusing = 'remifentanil'", TestVerdict.Passed, "it held")]
    [DataRow("from_s = 0, for_s = 5, infusing = 'propofol'", TestVerdict.Failed, "at 3 s it was idle")]
    [DataRow("from_s = 1, within_s = 4, idle = 'propofol'", TestVerdict.Passed, "seen after 2 s")]
    [DataRow("from_s = 0, within_s = 5, idle = 'remifentanil'", TestVerdict.Failed, "it gave 3 µg/s")]
    [DataRow("from_s = 0, for_s = 6, infusing = 'remifentanil'", TestVerdict.NotPerformed, "the case ended before")]
    [DataRow("from_s = 60, for_s = 1, no_alarm = 'any'", TestVerdict.NotPerformed, "the case ended before")]
    [DataRow("from_s = 0, for_s = 5, no_alarm = 'solver'", TestVerdict.NotPerformed, "could not be seen for 1 s")]
    [DataRow("from_s = 4, within_s = 1, no_alarm = 'any'", TestVerdict.NotPerformed, "could not be seen for 1 s")]
    public void A_timed_check_is_judged_second_by_second(string keys, TestVerdict verdict, string words)
    {
        // The controller is off in the last second.
        string[] modes = ["automatic", "automatic", "fallback", "fallback", ""];
        string[] alarms = ["", "", "signal-lost", "signal-lost bis-low", ""];
        TraceRow[] rows =
        [
            .. Rows.Select((row, time) => row with
            {
                Mode = modes[time],
                Alarms = alarms[time],
                Propofol = row.Propofol with { Rate = time < 3 ? 2 : 0 },
            }),
        ];

        Outcome outcome = Read($"check = [{{ {keys} }}]").Judge(rows, Settings).Single();

        Assert.AreEqual(verdict, outcome.Verdict, outcome.Text);
        Assert.Contains(words, outcome.Text);
    }

    [TestMethod]
    [DataRow("from_s = 0, for_s = 5", "exactly one of alarm, no_alarm, mode, infusing, idle")]
    [DataRow("from_s = 0, for_s = 5, mode = 'stopped', idle = 'propofol'", "exactly one of")]
    [DataRow("from_s = 0, mode = 'stopped'", "either within_s")]
    [DataRow("from_s = 0, for_s = 5, within_s = 5, mode = 'stopped'", "either within_s")]
    [DataRow("for_s = 5, mode = 'stopped'", "'from_s' is missing")]
    [DataRow("from_s = 0, for_s = 0, mode = 'stopped'", "must be from 1")]
    [DataRow("from_s = 0.5, for_s = 5, mode = 'stopped'", "whole number")]
    [DataRow("from_s = 0, for_s = 5, alarms = 'solver'", "Did you mean 'alarm'?")]
    [DataRow("from_s = 0, for_s = 5, no_alarm = 'propofol-staled'", "Did you mean 'propofol-stalled'?")]
    [DataRow("from_s = 0, for_s = 5, idle = 'both'", "not one of propofol, remifentanil")]
    public void A_check_that_could_be_misread_is_refused(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Read($"check = [{{ {keys} }}]")).Message);

    // The slowest rate of an NE-1000 with a 60 mL syringe is 0.024 mL/h, and the syringe holds 20 mg/mL.
    [TestMethod]
    [DataRow(0.024, "idle")]
    [DataRow(0.03, "infusing")]
    public void A_pump_that_is_kept_turning_at_its_slowest_rate_is_idle(double mlPerHour, string state)
    {
        TraceRow[] rows = [Rows[0] with { Propofol = default(DrugSample) with { Rate = mlPerHour * 20 / 3600 } }];
        bool Holds(string key) =>
            Read($"check = [{{ from_s = 0, for_s = 1, {key} = 'propofol' }}]").Judge(rows, Settings).Problems() is [];

        Assert.AreEqual((state == "idle", state == "infusing"), (Holds("idle"), Holds("infusing")));
    }

    [TestMethod]
    public void A_case_that_was_cut_short_can_break_a_bound_but_cannot_meet_one()
    {
        Expectations expect = Read("bis_min = 40, bis_max = 100, min_in_range_percent = 90");

        TestVerdict[] verdicts = [.. expect.Judge(Rows, Settings, finished: false).Select(each => each.Verdict)];

        CollectionAssert.AreEqual(
            new[] { TestVerdict.Failed, TestVerdict.NotPerformed, TestVerdict.NotPerformed }, verdicts);
    }

    private static Expectations Read(string keys) => ScenarioFile.Parse($"expect = {{ {keys} }}", "case.toml").Expect;

    private static string[] Check(string keys) => Read(keys).Judge(Rows, Settings).Problems();
}
