using System.Collections.Immutable;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

internal sealed record TimedAlarm(string Name, DateTime Since);

/// <param name="IsTrouble">A refusal or a warning, as against mere news.</param>
internal sealed record Message(DateTime At, string Text, bool IsTrouble);

/// <summary>All that the operator port has told so far. It never changes, so another thread can show it.</summary>
internal sealed record ControlPicture(Plan Plan)
{
    private const int MessagesKept = 20;

    public ControllerStatus? Status { get; private init; }

    /// <summary>Whether <c>control</c> is over, so that the last status no longer holds.</summary>
    public bool HasEnded { get; init; }

    public DateTime StatusAt { get; private init; }

    /// <summary>When dosing was first seen to run.</summary>
    public DateTime? StartedAt { get; private init; }

    /// <summary>The BIS of each second, up to <see cref="StatusAt"/>.</summary>
    public ImmutableList<double?> Trend { get; private init; } = [];

    public ImmutableList<TimedAlarm> Alarms { get; private init; } = [];

    public ImmutableList<Message> Messages { get; private init; } = [];

    /// <param name="typed">What the operator typed to get this line, or null if it answers nothing of theirs.</param>
    public ControlPicture Hearing(string? typed, string line, DateTime now)
    {
        ControlPicture next = ControllerStatus.AlarmsIn(line) is { } alarms ? WithAlarms(alarms, now) : this;
        if (ControllerStatus.Parse(line) is { } status)
        {
            return next.WithStatus(status, now);
        }

        string range = NumberRange.For(typed, line, Plan) is { } sentence ? $". {sentence}" : "";
        return typed is null
            ? next
            : next.WithNews($"{typed} → {line}{range}", !line.StartsWith("ok", StringComparison.Ordinal), now);
    }

    public ControlPicture WithNews(string text, bool isTrouble, DateTime now) =>
        this with { Messages = [.. Messages.Append(new(now, text, isTrouble)).TakeLast(MessagesKept)] };

    private ControlPicture WithStatus(ControllerStatus status, DateTime now)
    {
        long passed = now.Ticks / TimeSpan.TicksPerSecond - StatusAt.Ticks / TimeSpan.TicksPerSecond;
        int added = Status is null ? 1 : (int)Math.Clamp(passed, 0, TrendChart.Seconds);
        IEnumerable<double?> fresh = Enumerable.Range(1, added).Select(second => second == added ? status.Bis : null);
        bool changed = Status is not null && Status.Mode != status.Mode;
        return (changed ? WithNews($"The mode is now {status.Mode}", isTrouble: false, now) : this) with
        {
            Status = status,
            StatusAt = now,
            StartedAt = StartedAt ?? (status.Mode is "automatic" or "fallback" or "manual" ? now : null),
            Trend = added == 0 ? Trend : [.. Trend.Concat(fresh).TakeLast(TrendChart.Seconds)],
        };
    }

    private ControlPicture WithAlarms(string[] names, DateTime now)
    {
        ControlPicture next = this with
        {
            Alarms = [.. names.Select(name => Alarms.Find(alarm => alarm.Name == name) ?? new(name, now))],
        };
        foreach (TimedAlarm ended in Alarms.Except(next.Alarms))
        {
            string lasted = Display.Clock(Math.Max(0, (now - ended.Since).TotalSeconds));
            next = next.WithNews($"Alarm over, after {lasted}: {AlarmWords.Of(ended.Name).Meaning}", false, now);
        }

        return next;
    }
}
