using System.Text;
using System.Text.RegularExpressions;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Commands;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using Spectre.Console;

namespace NanoTiva.Tests.Host;

/// <summary>The view is fed by the real firmware's operator port, in virtual time.</summary>
[TestClass]
internal sealed partial class ControlViewTests
{
    private static readonly DateTime Noon = new DateTime(2026, 1, 2, 12, 0, 0, DateTimeKind.Local).ToUniversalTime();

    private readonly VirtualBench bench;
    private ControlPicture picture;
    private int seconds, linesHeard;

    public ControlViewTests()
    {
        Scenario scenario = new() { Events = [new OcclusionEvent(160, 30, PumpName.Propofol)] };
        Subject subject = scenario.SubjectFor();
        PlanSettings settings = scenario.SettingsFor(ControllerKind.Clinical, subject.Demographics);
        bench = new VirtualBench(scenario, subject, settings);
        picture = new(PlanSynthesis.Make(settings));
        bench.RunUntil(0.5);
        linesHeard = bench.Operator.Heard.Count;
    }

    [TestMethod]
    public void Every_alarm_has_its_own_plain_words_and_advice()
    {
        AlarmWords[] all = [.. Names.Alarms.Select(AlarmWords.Of)];

        Assert.IsEmpty(Names.Alarms.Where(name => AlarmWords.Of(name).Advice is ""), "Add these to AlarmTable.");
        CollectionAssert.AllItemsAreUnique(all.Select(words => words.Meaning).ToList());
    }

    [TestMethod]
    public void It_shows_BIS_its_trend_the_mode_and_each_rate_in_clinical_units()
    {
        Watch(80);

        string screen = Screen();
        Assert.MatchesRegex(@"BIS \d\d +↓ falling +target 50 +AUTOMATIC", screen);
        Assert.MatchesRegex(@"0-20 │█{8}\n", screen);
        Assert.Contains("No alarms", screen);

        // 20 mg/mL and 50 µg/mL, for 92 kg.
        double mgPerKgHour = picture.Status!.Propofol.MlPerHour * 20 / 92;
        double ugPerKgMinute = picture.Status.Remifentanil.MlPerHour * 50 / 92 / 60;
        Assert.MatchesRegex(FormattableString.Invariant($"{mgPerKgHour:0.0} mg/kg/h .* µg/mL .* mL left"), screen);
        Assert.MatchesRegex(FormattableString.Invariant($"{ugPerKgMinute:0.00} µg/kg/min .* ng/mL"), screen);
        Assert.AreEqual(bench.Rig.Propofol.Pump.RemainingMl, picture.Status.Propofol.LeftMl, 0.2);
    }

    [TestMethod]
    public void An_alarm_is_timed_says_what_to_do_and_leaves_word_when_it_is_over()
    {
        Watch(180);
        Assert.MatchesRegex(@"HIGH +Propofol line is blocked +12:02:4\d, for 0:[12]\d\n +Clear the line", Screen());

        Watch(60);
        Assert.MatchesRegex(@"No alarms[\s\S]*Alarm over, after 0:\d\d: Propofol line is blocked", Screen());
    }

    [TestMethod]
    [DataRow("target", "30", "80")]
    [DataRow("bolus propofol", "0.001", "1000")]
    [DataRow("bolus remifentanil", "0.001", "1000")]
    [DataRow("syringe propofol", "0.001", "60")]
    [DataRow("syringe remifentanil", "0.001", "60")]
    public void A_refused_number_is_told_the_range_that_the_firmware_accepts(string command, string least, string most)
    {
        foreach (string refused in (string[])[$"{most}.001", "0", "-5"])
        {
            Type($"{command} {refused}");
            Assert.Contains($"from {least} to {most}", Answer());
        }

        foreach (string accepted in (string[])[least, most])
        {
            Type($"{command} {accepted}");
            Assert.MatchesRegex(@"→ ok [\d.]+$", Answer());
        }
    }

    [TestMethod]
    [DataRow(80, 24)]
    [DataRow(40, 12)]
    [DataRow(200, 60)]
    [DataRow(1, 1)]
    public void With_every_alarm_at_once_it_fits_the_screen_and_the_urgent_come_first(int width, int height)
    {
        Watch(2);
        Type("[red]\e[2J");
        string all = string.Join(' ', Names.Alarms);
        picture = picture.Hearing(null, $"event mode automatic sounding high alarms {all}", Now);

        string[] lines = Screen(width, height).Split('\n');

        Assert.HasCount(Math.Max(height, 6) - 2, lines);
        Assert.IsLessThan(Math.Max(width, 20), lines.Max(line => line.Length));
        Assert.DoesNotMatchRegex(@"\e|(LOW|MEDIUM)[\s\S]*HIGH", string.Join('\n', lines));
    }

    [TestMethod]
    public void In_manual_mode_it_offers_the_rate_command_and_gives_its_range()
    {
        Watch(2);
        Type("manual");
        Type("rate propofol 5000");
        Watch(1);

        Assert.MatchesRegex(@"MANUAL +you set the rates[\s\S]*rate DRUG ML_PER_HOUR", Screen());
        string most = Regex.Match(Answer(), @"from 0 to (\S+) mL/h").Groups[1].Value;
        Type($"rate propofol {most}");
        Assert.Contains("→ ok", Answer());
    }

    [TestMethod]
    public void After_the_end_it_counts_down_the_time_that_the_effect_site_takes_to_fall()
    {
        Watch(400);
        Type("end");
        Watch(2);
        int shown = DecrementTime.Seconds(picture.Status!, picture.Plan.Propofol)!.Value;

        string time = FormattableString.Invariant($"{shown / 60}:{shown % 60:00}");
        Assert.MatchesRegex(
            $@"ENDED[\s\S]*SR 0 % +EMG 27 dB +decrement time {time}.*\n.*not the time of waking", Screen());

        // The patient is the nominal one.
        bench.RunUntil(seconds + 1200);
        Assert.AreEqual(bench.Rig.Rows.FindLastIndex(row => row.Propofol.Effect > 1) - seconds, shown, 5);
    }

    [TestMethod]
    [DataRow(AlarmPriority.High, "0 0.25 0.5 5 5.25 5.5 10 10.25 10.5 15 15.25 15.5")]
    [DataRow(AlarmPriority.Medium, "0 0.25 15 15.25")]
    [DataRow(AlarmPriority.Low, "0")]
    [DataRow(AlarmPriority.None, "")]
    public void Each_priority_rings_in_its_own_pattern_and_at_once(AlarmPriority priority, string times)
    {
        var bell = new AlarmBell();
        bell.Rings(priority == AlarmPriority.Low ? AlarmPriority.High : AlarmPriority.Low, Noon.AddSeconds(-1));

        IEnumerable<double> rung =
            Enumerable.Range(0, 80).Select(paint => paint / 4.0).Where(at => bell.Rings(priority, Noon.AddSeconds(at)));

        Assert.AreEqual(times, string.Join(' ', rung.Select(at => FormattableString.Invariant($"{at}"))));
    }

    [TestMethod]
    public void Figures_that_have_stopped_coming_are_not_shown_as_current()
    {
        Watch(2);
        seconds += 5;

        Assert.Contains("NO REPLY FROM THE CONTROLLER FOR 0:05", Screen());
    }

    [TestMethod]
    public void Painting_leaves_a_half_typed_command_alone_until_it_is_entered()
    {
        using var output = new MemoryStream();
        using var screen = new PromptScreen(Terminal(80, 24), output);
        string Paint(string second, int linesTyped)
        {
            output.SetLength(0);
            screen.Paint(["first", second], linesTyped, ring: false);
            return Encoding.UTF8.GetString(output.ToArray());
        }

        Paint("a", 0);

        Assert.AreEqual("\e7\e[2;1Hb\e[K\e8", Paint("b", 0));
        Assert.StartsWith("\e[3;1H\e[J> ", Paint("b", 1));
    }

    private DateTime Now => Noon.AddSeconds(seconds);

    private static IAnsiConsole Terminal(int width, int height)
    {
        IAnsiConsole terminal = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(TextWriter.Null) });
        (terminal.Profile.Width, terminal.Profile.Height, terminal.Profile.Encoding) = (width, height, Encoding.UTF8);
        return terminal;
    }

    [GeneratedRegex(@"\e\[[\d;]*m")]
    private static partial Regex Colours();

    private string Screen(int width = 80, int height = 24)
    {
        using var screen = new PromptScreen(Terminal(width, height), Stream.Null);
        IEnumerable<string> lines = new ControlView(picture, Now, screen.ToLines).Lines(screen.Height);
        return string.Join('\n', lines.Select(line => Colours().Replace(line, "").TrimEnd()));
    }

    private string Answer() => picture.Messages.Last(message => message.Text.Contains('→')).Text;

    private void Watch(int duration)
    {
        for (int i = 0; i < duration; i++)
        {
            Type("status all");
        }
    }

    private void Type(string line)
    {
        bench.Type(line);
        bench.RunUntil(++seconds + 0.5);
        foreach (string heard in bench.Operator.Heard.Skip(linesHeard))
        {
            picture = picture.Hearing(heard.StartsWith("event", StringComparison.Ordinal) ? null : line, heard, Now);
            linesHeard++;
        }
    }
}
