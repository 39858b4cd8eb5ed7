using MathNet.Numerics.Statistics;
using NanoTiva.Host.Input;
using TimedRow = (NanoTiva.Host.Input.TableRow Row, double Time);

namespace NanoTiva.Host.Setup;

/// <summary>The rows of one case, each with its seconds from the first, and what reading them has found.</summary>
internal sealed class Timeline
{
    private const int MaxRowsAtOneTime = 5;
    private const int Hour = 3600;

    /// <summary>Few cases last ten hours, so a unit that would make one longer makes no sense.</summary>
    private const int LongestLikelyMinutes = 600;

    private readonly TimeColumn time;
    private readonly List<TimedRow> rows = [];
    private Demographics? patient;

    public Timeline(Table table, TableRow[] all, RecordingFormat format, ReadingOptions options, List<string> notes)
    {
        (Table, Format, Options, Notes) = (table, format, options, notes);
        time = new TimeColumn(table, all, format, options, notes);
        TimedRow[] session = Choose(Sessions(all));
        Lay(session);
        if (rows is [] || Length == 1)
        {
            throw (table.HeaderPlace with { Line = 0 }).Refuse(
                $"a recording needs rows at two times or more, at least a second apart. {string.Join(' ', notes)}");
        }

        if (session[0].Row.Place.Line > session[^1].Row.Place.Line)
        {
            notes.Add("The newest row comes first, so the rows are read from the end of the file.");
        }

        if (session[0].Time != 0 || time.IsClock)
        {
            notes.Add($"Time 0 is the earliest row, at {time.Text(session[0].Row)}.");
        }

        (string, string)? rival = Length <= LongestLikelyMinutes ? ("minutes", "min")
            : Length > 60 * LongestLikelyMinutes && Length > 100 * rows.Count ? ("milliseconds", "ms")
            : null;
        if (time.AssumesSeconds && rival is (var name, var unit))
        {
            Doubt = table.HeaderPlace.Refuse($"the times may be seconds or {name}, and the doses depend on which. "
                + $"Say with --time-unit s or {unit}.");
        }

        if (time.Doubt is { } doubt)
        {
            Doubt = doubt;
            Warnings.Add($"{doubt.Message} They are read as plain numbers.");
        }
    }

    public Table Table { get; }

    public RecordingFormat Format { get; }

    public ReadingOptions Options { get; }

    public List<string> Notes { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The warnings that say a dose is probably wrong. They are not in <see cref="Warnings"/>.</summary>
    public List<string> DoseDoubts { get; } = [];

    public IReadOnlyList<TimedRow> Rows => rows;

    /// <summary>The seconds of the recording, the first and last included.</summary>
    public int Length => Second(rows[^1].Time) + 1;

    /// <summary>The refusal for times that will do for BIS alone, but are too uncertain to count doses by.</summary>
    public BadInputException? Doubt { get; private set; }

    /// <summary>The options' patient, completed from the file. Refused if the two together do not give one.</summary>
    public Demographics Patient =>
        patient ??= new PatientColumns(Table, Options.Patient).OfCase(rows.Select(r => r.Row));

    public static int Second(double time) => (int)Math.Round(time, MidpointRounding.AwayFromZero);

    // An id that is new in most rows numbers the rows, and not cases.
    private List<(string Name, TimedRow[] Rows)> Sessions(TableRow[] all)
    {
        if (Format.SessionGapSeconds is double gap)
        {
            (int number, double previous) = (0, double.NaN);
            int SessionAt(double now)
            {
                (number, previous) = (now >= previous && now <= previous + gap ? number : number + 1, now);
                return number;
            }

            return [.. Timed(all).GroupBy(each => SessionAt(each.Time)).Select(run => ($"{run.Key}", run.ToArray()))];
        }

        int? id = Table.Find(PatientColumns.IdNames);
        string current = all.FirstOrDefault(row => !row.IsEmpty(id))?.Text(id) ?? "1";
        var cases = all.GroupBy(row => current = row.IsEmpty(id) ? current : row.Text(id)).ToList();
        return 2 * cases.Count <= all.Length ? [.. cases.Select(each => (each.Key, Timed(each)))] : [("1", Timed(all))];
    }

    // Rows are newest first if time rises more often from the end than from the start. One step would prove nothing.
    private TimedRow[] Timed(IEnumerable<TableRow> some)
    {
        static int Count(TimedRow[] timed, int sign) =>
            timed.Skip(1).Where((row, i) => Math.Sign(row.Time - timed[i].Time) == sign).Count();

        TimedRow[] forward = [.. some.Zip(time.Seconds(some))];
        TimedRow[] back = Count(forward, -1) == 0 ? [] : [.. some.Reverse().Zip(time.Seconds(some.Reverse()))];
        return Count(back, 1) > Math.Max(1, Count(forward, 1)) ? back : forward;
    }

    private TimedRow[] Choose(List<(string Name, TimedRow[] Rows)> sessions)
    {
        (string name, TimedRow[]? chosen) = Options.Session is { } asked
            ? sessions.Find(each => each.Name.TrimStart('0') == asked.TrimStart('0'))
            : sessions is [var only] ? only : default;
        if (chosen is not null && sessions.Count > 1)
        {
            Notes.Add($"This is session {name} of the file's {sessions.Count}. The others are not read.");
            sessions.Where(each => each.Rows != chosen).SelectMany(each => each.Rows).ToList()
                .ForEach(each => Table.LeaveOut(each.Row, "other sessions"));
        }

        return chosen ?? (sessions is [] ? [] : throw (Table.HeaderPlace with { Line = 0 }).Refuse(
            $"the file holds {sessions.Count} sessions. Choose one with --session:" + string.Concat(sessions.Select(s =>
                $"\n{s.Name,5}  {time.Text(s.Rows[0].Row)} to {time.Text(s.Rows[^1].Row)}, {s.Rows.Length} rows"))));
    }

    private void Lay(TimedRow[] session)
    {
        double usual = session.Zip(session.Skip(1), (a, b) => b.Time - a.Time).Where(step => step > 0)
            .DefaultIfEmpty().Median();
        (double origin, int together) = (session.FirstOrDefault().Time, 0);
        foreach ((TableRow row, double stamp) in session)
        {
            double step = rows is [] ? 1 : Math.Round(stamp - origin, 3) - rows[^1].Time;
            double change = time.IgnoresSummerTime ? 0 : ClockChange(time.PlaceIn(row), step, usual);
            (origin, step) = (origin + change, step - change);
            double seconds = Math.Round(stamp - origin, 3);
            together = step == 0 && !Format.HasDoseEvents ? together + 1 : 1;
            string? problem =
                step < 0 ? $"time runs backwards by {Display.Short(-step)} s. Sort the rows by time, correct this one, "
                    + "or give each case its own file."
                : seconds > Recording.MaxSeconds ? $"this is more than {Recording.MaxHours} hours after the first row, "
                    + "the limit for a recording. Check the time and its unit, or split the file."
                : together > MaxRowsAtOneTime ? $"{together} rows have this one time. "
                    + "If a spreadsheet has rounded the times, export them again with their seconds."
                : null;

            // A monitor's clock can skip a second and then give the next one twice.
            if (together == 2 && usual < 2 && rows is [.., var before, var last] && last.Time - before.Time == 2)
            {
                rows[^1] = (last.Row, seconds - 1);
            }

            rows.Add(problem is null ? (row, seconds) : throw time.PlaceIn(row).Refuse(problem));
        }
    }

    // The seconds by which the clock was put forward at this step.
    private double ClockChange(Place place, double step, double usual)
    {
        double change = Math.CopySign(Hour, step);
        if (usual > Hour / 6 || step - change < 0 || step - change > Math.Max(3 * usual, 60))
        {
            return 0;
        }

        string jump = step < 0
            ? "time runs backwards by an hour, as a clock does when summer time ends."
            : "time jumps by an hour, as a clock does when summer time begins.";
        if (Options.ClockJump == ClockJump.SummerTime)
        {
            Notes.Add($"Line {place.Line}: {jump} The jump is taken out.");
            return change;
        }

        BadInputException refusal = place.Refuse($"{jump} If the clock was changed, add --clock-jump summer-time. "
            + (step < 0 ? "If not, sort the rows by time." : "If the hour really passed, add --clock-jump gap."));
        if (step > 0 && Options.ClockJump is null)
        {
            Doubt ??= time.IsClock ? refusal : null;
            Warnings.Add(refusal.Message);
        }

        return step > 0 ? 0 : throw refusal;
    }
}
