using System.Text;
using System.Text.Json;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

[TestClass]
internal sealed class OperatorPortTests
{
    private const string NotUnderstood = "error: not understood; try help";
    private const string OutOfRange = "refused: the value is out of range";

    [TestMethod]
    [DataRow("target 45.5", "ok 45.500")]
    [DataRow("  TARGET\t60  \r", "ok 60.000")]
    [DataRow("target 49\b5", "ok 45.000")]
    [DataRow("target 30", "ok 30.000")]
    [DataRow("target 80", "ok 80.000")]
    [DataRow("target 29.999", OutOfRange)]
    [DataRow("target 80.001", OutOfRange)]
    [DataRow("target 45,5", NotUnderstood)]
    [DataRow("target 4e1", NotUnderstood)]
    [DataRow("target -50", NotUnderstood)]
    [DataRow("target 4 5", NotUnderstood)]
    [DataRow("target", NotUnderstood)]
    [DataRow("target 4294967346", NotUnderstood)]
    [DataRow("bolus remifentanil 12.5", "ok 12.500")]
    [DataRow("bolus propofol 1000.001", OutOfRange)]
    [DataRow("bolus propofol 10 mL", NotUnderstood)]
    [DataRow("bolus 10", NotUnderstood)]
    [DataRow("syringe propofol 0", NotUnderstood)]
    [DataRow("start now", NotUnderstood)]
    [DataRow("started", NotUnderstood)]
    [DataRow("stop the pumps", "ok")]
    public void A_line_is_taken_whole_or_not_at_all(string line, string answer) =>
        Assert.AreEqual(answer, new Trial(ControllerKind.Pid).Until(1).Ask(line));

    [TestMethod]
    public void No_part_of_an_overlong_line_is_obeyed()
    {
        Trial trial = new Trial(ControllerKind.Pid).Until(1);

        Assert.AreEqual("error: the line is too long", trial.Ask("target 40" + new string(' ', 160) + "0"));
        Assert.AreEqual(50, trial.Controller.TargetBis);
    }

    [TestMethod]
    public void The_status_tells_what_the_devices_are_doing()
    {
        Trial trial = new Trial(ControllerKind.Clinical).Until(302.5);

        string status = trial.Ask("status");

        Assert.MatchesRegex(
            @"^ok bis \S+ target 50.0( \w+ \S+ mL/h ce \S+ left \S+ mL){2} mode automatic sounding none alarms none$",
            status);
        double At(int word) => double.Parse(status.Split(' ')[word], System.Globalization.CultureInfo.InvariantCulture);
        Assert.AreEqual(trial.TrueBis(302), At(2), 0.06);
        Assert.AreEqual(trial.Rig.Propofol.Pump.FlowMlPerHour, At(6), 0.11);
        Assert.AreEqual(trial.Rig.Propofol.Pump.RemainingMl, At(11), 0.1);
        Assert.AreEqual(trial.Rig.Patient.RemifentanilEffect, At(17), 0.02);
    }

    [TestMethod]
    public void Each_change_of_mode_or_alarms_is_told_once()
    {
        Trial trial = new Trial(ControllerKind.Pid, new SignalLossEvent(20, 20), new StopEvent(50)).Until(60);

        Assert.AreEqual(
            "event mode standby sounding none alarms none|ok|event mode automatic sounding none alarms none|"
            + "event mode fallback sounding high alarms signal-lost|event mode automatic sounding none alarms none|"
            + "ok|event mode stopped sounding none alarms none",
            string.Join('|', trial.Bench.Operator.Heard));
    }

    [TestMethod]
    public void Without_a_plan_there_is_an_alarm_and_no_start()
    {
        var port = new TypedPort();
        port.Type("start");

        new ControlLoop(new Wiring { Operator = port }).Poll(0);

        Assert.AreEqual(
            "refused: there is no plan|event mode standby sounding high alarms no-plan", string.Join('|', port.Heard));
    }

    [TestMethod]
    public void Every_alarm_and_refusal_has_its_words()
    {
        Assert.HasCount(Enum.GetValues<Refusal>().Length, Names.Refusals);
        CollectionAssert.AreEqual(
            Enum.GetNames<Alarms>().Skip(1).Select(JsonNamingPolicy.KebabCaseLower.ConvertName).ToArray(),
            Names.Alarms);
    }

    [TestMethod]
    public void Random_lines_get_one_answer_each_break_no_limit_and_do_not_hide_a_stop()
    {
        string[] words =
        [
            "start", "target", "bolus", "propofol", "remifentanil", "syringe", "ack", "new", "plan", "begin", "end",
            "status", "help", "45", "0", ".", "1e9", "999999.999", "-1", "4e54", "\0", "\u00ff\u00fe", new('9', 200),
        ];
        var random = new Random(6);
        Trial trial = new Trial(ControllerKind.Clinical).Until(1);
        TypedPort port = trial.Bench.Operator;
        for (int second = 2; second < 300; second++)
        {
            int heard = port.Heard.Count;
            for (int line = 0; line < 10; line++)
            {
                string text = string.Join(' ', random.GetItems(words, random.Next(1, 4)));
                port.Type(Encoding.Latin1.GetBytes(text + random.GetItems(["\n", "\r", "\r\n"], 1)[0]));
            }

            trial.Bench.Type("");
            trial.Until(second + 0.9);
            string[] answers =
                [.. port.Heard.Skip(heard).Select(line => line.Split(' ')[0]).Where(word => word != "event")];
            Assert.HasCount(10, answers);
            Assert.IsTrue(answers.All(word => word is "ok" or "refused:" or "error:"));
        }

        byte[] noise = new byte[20_000];
        random.NextBytes(noise);
        trial.Bench.Type("start");
        port.Type(noise);
        trial.Bench.Type("\nstop");
        trial.Through(340).AssertMode("stopped", 330, 340);
    }
}
