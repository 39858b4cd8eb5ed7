using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Protocols;
using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>Judges one <c>[[expect.check]]</c> on a trace, second by second.</summary>
internal sealed class TimedCheckJudge(TimedCheck check, PlanSettings settings)
{
    // A pump's rate is set in whole µL/h, so its slowest is rounded up.
    private const double RoundingMlPerHour = 0.002;

    private readonly bool ofPropofol = check.Name == Words.Of(PumpName.Propofol);

    public Outcome Judge(IReadOnlyList<TraceRow> rows)
    {
        // One second decides a check: for for_s the first that breaks it, and for within_s the first that meets it.
        TraceRow[] window = [.. rows.Skip(check.FromSeconds).Take(check.Seconds)];
        int deciding = Array.FindIndex(window, row => Holds(row) == !check.Throughout);
        if (deciding >= 0)
        {
            return check.Throughout
                ? Outcome.Of(false, $"{check}: at {window[deciding].TimeSeconds} s {Seen(window[deciding])}.")
                : Outcome.Of(true, $"{check}: seen after {deciding} s.") with { ResponseSeconds = deciding };
        }

        if (window.Length < check.Seconds)
        {
            return Outcome.NotPerformed($"{check}: the case ended before that time was over.");
        }

        // A controller that is off or restarting has no mode and no alarms, so those seconds show nothing.
        TraceRow[] seen = [.. window.Where(row => Holds(row) is not null)];
        if (seen is [] || (check.Throughout && seen.Length < window.Length))
        {
            return Outcome.NotPerformed(
                $"{check}: the controller's mode and alarms could not be seen for {window.Length - seen.Length} s.");
        }

        return check.Throughout
            ? Outcome.Of(true, $"{check}: it held.")
            : Outcome.Of(false, $"{check}: not seen. At {seen[^1].TimeSeconds} s {Seen(seen[^1])}.");
    }

    /// <summary>Null if the row does not show it.</summary>
    private bool? Holds(TraceRow row) => check.Condition switch
    {
        Condition.Infusing => IsInfusing(row),
        Condition.Idle => !IsInfusing(row),
        _ when row.Mode.Length == 0 => null,
        Condition.Mode => row.Mode == check.Name,
        Condition.Alarm => HasAlarm(row),
        _ => !HasAlarm(row),
    };

    private string Seen(TraceRow row) => check.Condition switch
    {
        Condition.Infusing or Condition.Idle => IsInfusing(row)
            ? Invariant($"it gave {RateIn(row):G3} {(ofPropofol ? "mg" : "µg")}/s")
            : "it was idle",
        Condition.Mode => $"the mode was {row.Mode}",
        _ => row.Alarms.Length == 0 ? "there was no alarm" : $"the alarms were {row.Alarms.Replace(" ", ", ")}",
    };

    private bool HasAlarm(TraceRow row) =>
        check.Name == TimedCheck.AnyAlarm ? row.Alarms.Length > 0 : row.Alarms.Split(' ').Contains(check.Name);

    // When no drug is wanted, the driver keeps a pump turning at its slowest rate for a minute. That is no infusion.
    private bool IsInfusing(TraceRow row)
    {
        DrugSettings drug = ofPropofol ? settings.Propofol : settings.Remifentanil;
        return RateIn(row) * 3600 / drug.AmountPerMl > PumpSpeed.MinMlPerHour(drug.BoreMm) + RoundingMlPerHour;
    }

    private double RateIn(TraceRow row) => (ofPropofol ? row.Propofol : row.Remifentanil).Rate;
}
