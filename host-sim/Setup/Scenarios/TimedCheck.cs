using System.Text.Json.Nodes;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>What a <see cref="TimedCheck"/> asks for. Each name is also its key in a scenario file.</summary>
internal enum Condition
{
    Alarm,
    NoAlarm,
    Mode,
    Infusing,
    Idle,
}

/// <summary>One <c>[[expect.check]]</c>: a condition on the controller or a pump, and when it must be true.</summary>
/// <param name="Name">The alarm, the mode or the pump.</param>
/// <param name="Throughout">True for <c>for_s</c>. For <c>within_s</c>, any one of the seconds is enough.</param>
internal sealed record TimedCheck(int FromSeconds, int Seconds, bool Throughout, Condition Condition, string Name)
{
    /// <summary>Stands for every alarm's name.</summary>
    public const string AnyAlarm = "any";

    public static TimedCheck Read(TomlSection check)
    {
        const int Longest = (int)Scenario.MaxMinutes * 60;
        int? from = check.Integer("from_s", 0, Longest);
        int? within = check.Integer("within_s", 1, Longest), lasting = check.Integer("for_s", 1, Longest);
        Condition[] conditions = Enum.GetValues<Condition>();
        Condition[] given = [.. conditions.Where(condition => check.Text(KeyOf(condition)) is not null)];

        // A misspelt key is the likeliest cause of a missing one, so it is reported first.
        check.RefuseUnknownKeys();
        if (given is not [Condition asked])
        {
            throw check.Place.Refuse($"a check needs exactly one of {string.Join(", ", conditions.Select(KeyOf))}. "
                + "Give each condition its own [[expect.check]].");
        }

        if (within.HasValue == lasting.HasValue)
        {
            throw check.Place.Refuse(
                "a check needs either within_s (true at some moment of this time) or for_s (true throughout it).");
        }

        string[] names = NamesFor(asked);
        string name = names[check.Word(KeyOf(asked), word => Words.IndexIn(names, word))!.Value];
        return new(from ?? throw check.Missing("from_s"), (within ?? lasting)!.Value, lasting.HasValue, asked, name);
    }

    /// <summary>As a scenario file would state it.</summary>
    public JsonObject Keys() =>
        new() { ["from_s"] = FromSeconds, [Throughout ? "for_s" : "within_s"] = Seconds, [KeyOf(Condition)] = Name };

    public override string ToString()
    {
        string what = Condition switch
        {
            Condition.Alarm => Name == AnyAlarm ? "Any alarm" : $"Alarm {Name}",
            Condition.NoAlarm => Name == AnyAlarm ? "No alarm" : $"No alarm {Name}",
            Condition.Mode => $"Mode {Name}",
            _ => $"The {Name} pump {KeyOf(Condition)}",
        };
        return $"{what} {(Throughout ? "for" : "within")} {Seconds} s from {FromSeconds} s";
    }

    private static string KeyOf(Condition condition) => Words.Of(condition).Replace('-', '_');

    private static string[] NamesFor(Condition condition) => condition switch
    {
        Condition.Alarm or Condition.NoAlarm => [.. Names.Alarms, AnyAlarm],
        Condition.Mode => Names.Modes,
        _ => [.. Enum.GetValues<PumpName>().Select(Words.Of)],
    };
}
