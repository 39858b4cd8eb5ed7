using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;
using Spectre.Console;
using Spectre.Console.Rendering;
using static System.FormattableString;
using Table = Spectre.Console.Table;

namespace NanoTiva.Host.Commands;

/// <summary>
/// Draws a controller for its operator. Where the screen is too small for everything, the trend goes first, then the
/// advice for the least urgent alarms.
/// </summary>
/// <param name="toLines">Lays something out at the screen's width.</param>
internal sealed class ControlView(ControlPicture picture, DateTime now, Func<IRenderable, string[]> toLines)
{
    private const string Commands = "start | stop | manual | end | target BIS | bolus DRUG AMOUNT | ack | help";
    private const string ManualCommands = "rate DRUG ML_PER_HOUR | start | stop | end | bolus DRUG AMOUNT | ack | help";
    private const int StaleSeconds = 3, DirectionSeconds = 30, LeastChange = 3, LeastMessageLines = 2;

    /// <summary>Exactly so many lines.</summary>
    public string[] Lines(int height)
    {
        string[] title = toLines(Title()), state = toLines(State()), pumps = [.. toLines(Pumps()), .. Measures()];
        string commands = picture.Status?.Mode == "manual" ? ManualCommands : Commands;
        string[] help = toLines(new Markup($"[dim]{commands}[/]"));
        string[][] messages = [.. picture.Messages.Select(message => toLines(Draw(message)))];
        int forMessages = Math.Max(LeastMessageLines, messages.LastOrDefault()?.Length ?? 0);
        int room = height - title.Length - state.Length - pumps.Length - help.Length - forMessages;
        string[] alarms = Alarms(room);
        string[] trend = Trend(room - alarms.Length);
        string[] top = [.. title, .. state, .. trend, .. pumps, .. alarms];
        int rest = Math.Max(0, height - top.Length - help.Length);
        IEnumerable<string> whole = messages
            .SkipWhile((_, i) => i < messages.Length - 1 && messages[i..].Sum(lines => lines.Length) > rest)
            .SelectMany(lines => lines);
        IEnumerable<string> recent = Enumerable.Repeat("", rest).Concat(whole).TakeLast(rest);
        return [.. top.Concat(recent).Concat(help).Take(height)];
    }

    private static string Time(DateTime at) => Invariant($"{at.ToLocalTime():HH:mm:ss}");

    private static Markup Draw(Message message) => new(
        $"[dim]{Time(message.At)}[/] [{(message.IsTrouble ? "bold yellow" : "default")}]"
        + $"{TerminalText.Safe(message.Text).EscapeMarkup()}[/]");

    private static AlarmPriority PriorityOf(TimedAlarm alarm) =>
        AlarmTable.PriorityOf((Alarms)(1 << Array.IndexOf(AlarmTable.Names, alarm.Name)));

    private string Since(DateTime then) => Display.Clock(Math.Max(0, (now - then).TotalSeconds));

    private Markup Title()
    {
        Plan plan = picture.Plan;
        var patient = Demographics.Of(plan);
        return new($"[dim]{Time(now)}  {patient}  {plan.Controller.Key()}  research use only[/]");
    }

    private Markup State()
    {
        if (picture.HasEnded)
        {
            return new("[bold invert] CLOSED [/] The figures are from before the stop.");
        }

        if (picture.Status is not { } status)
        {
            return new("Starting");
        }

        if (now - picture.StatusAt > TimeSpan.FromSeconds(StaleSeconds))
        {
            return new($"[bold white on red] NO REPLY FROM THE CONTROLLER FOR {Since(picture.StatusAt)}. "
                + "The figures are old: check the pumps. [/]");
        }

        (string colour, string meaning) = status.Mode switch
        {
            "automatic" => ("black on green", "dosing"),
            "fallback" => ("black on yellow", "dosing without BIS"),
            "manual" => ("black on aqua", "you set the rates"),
            "ended" => ("invert", "the case is over"),
            _ => ("invert", "no drug until 'start'"),
        };
        string bis = status.Bis is { } known ? Invariant($"{known:0}") : "--";
        return new(Invariant($"[bold]BIS {bis,-3}[/]{Direction(),-9}  target {status.Target}   ")
            + $"[bold {colour}] {status.Mode.ToUpperInvariant()} [/] {meaning}"
            + (picture.StartedAt is { } start ? $"   elapsed {Since(start)}" : ""));
    }

    // Of the last ten seconds' mean, against that of half a minute before.
    private string Direction() => (picture.Status?.Bis is null ? null : picture.Trend.TakeLast(10).Average()
        - picture.Trend.SkipLast(DirectionSeconds).TakeLast(10).Average()) switch
    {
        null => "",
        > LeastChange => "↑ rising",
        < -LeastChange => "↓ falling",
        _ => "→ steady",
    };

    private string[] Trend(int room) => room <= 5 || picture.Status is null ? [] : toLines(
        TrendChart.Draw("BIS", [.. picture.Trend], picture.Status.Target, TrendChart.Seconds, room > 16 ? 10 : 5));

    private Table Pumps()
    {
        var table = new Table().Border(TableBorder.None);
        foreach (string heading in (string[])["", "rate ordered", "", "effect site", "syringe"])
        {
            table.AddColumn($"[dim]{heading}[/]", column => column.PadRight(2));
        }

        void Add(DrugView drug, DrugPlan plan, DrugStatus status)
        {
            double rate = drug.Clinical(status.MlPerHour * plan.AmountPerMl / 3600, picture.Plan.WeightKg);
            table.AddRow(
                drug.Name,
                $"[bold]{Display.Number(rate, drug.Decimals),6}[/] {drug.ClinicalUnit}",
                Invariant($"{status.MlPerHour,6:0.0} mL/h"),
                Invariant($"{status.Ce,5:0.00} {drug.ConcentrationUnit}"),
                Invariant($"{status.LeftMl,4:0.0} mL left"));
        }

        if (picture.Status is { } both)
        {
            Add(DrugView.Propofol, picture.Plan.Propofol, both.Propofol);
            Add(DrugView.Remifentanil, picture.Plan.Remifentanil, both.Remifentanil);
        }

        return table;
    }

    private string[] Measures()
    {
        if (picture.Status is not { } status || DecrementTime.Seconds(status, picture.Plan.Propofol) is not int seconds)
        {
            return [];
        }

        static string Whole(double? value) => value is null ? "--" : Invariant($"{value:0}");
        string time = (seconds < DecrementTime.MostSeconds ? "" : "over ") + Display.Clock(seconds);
        string caution = status.Mode == "ended" ? "\n[dim]That is the model's time, not the time of waking.[/]" : "";
        return toLines(new Markup(
            $"SR {Whole(status.SuppressionPercent)} %   EMG {Whole(status.EmgDb)} dB   decrement time [bold]{time}[/] "
            + Invariant($"[dim](propofol to {DecrementTime.LevelCe} µg/mL)[/]{caution}")));
    }

    private string[] Alarms(int room)
    {
        TimedAlarm[] alarms = [.. picture.Alarms.OrderByDescending(PriorityOf).ThenByDescending(alarm => alarm.Since)];
        if (alarms is [])
        {
            return ["", .. toLines(new Markup("[green]No alarms[/]"))];
        }

        string[] heading = toLines(new Markup($"[bold]{alarms.Length} alarm{(alarms.Length > 1 ? "s" : "")}[/]"
            + (picture.Status?.Sounding == AlarmPriority.None ? ", acknowledged" : ": type 'ack' once seen")));
        string[] With(int advised) => [.. heading, .. alarms.SelectMany((alarm, i) => Draw(alarm, i < advised))];
        return Enumerable.Range(0, alarms.Length + 1).Select(With).LastOrDefault(all => all.Length <= room)
            ?? [.. With(0).Take(Math.Max(2, room))];
    }

    private string[] Draw(TimedAlarm alarm, bool withAdvice)
    {
        AlarmWords words = AlarmWords.Of(alarm.Name);
        AlarmPriority priority = PriorityOf(alarm);
        string colour = priority switch
        {
            AlarmPriority.High => "white on red",
            AlarmPriority.Medium => "black on yellow",
            _ => "black on aqua",
        };
        var headline = new Markup($"[bold {colour}] {priority.ToString().ToUpperInvariant(),-6} [/] "
            + $"[bold]{words.Meaning}[/]  {Time(alarm.Since)}, for {Since(alarm.Since)}");
        return toLines(withAdvice ? new Rows(headline, new Padder(new Text(words.Advice), new(2, 0, 0, 0))) : headline);
    }
}
