using System.Globalization;
using System.Text.RegularExpressions;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>One drug in the answer to <c>status</c>: the rate demanded, the model's level and the syringe.</summary>
internal sealed record DrugStatus(double MlPerHour, double Ce, double LeftMl);

/// <summary>The operator port's answer to <c>status</c>.</summary>
internal sealed partial record ControllerStatus(
    double? Bis, double Target, DrugStatus Propofol, DrugStatus Remifentanil, string Mode, AlarmPriority Sounding)
{
    /// <summary>Only <c>status all</c> gives this and the next two.</summary>
    public double? SuppressionPercent { get; init; }

    public double? EmgDb { get; init; }

    /// <summary>The propofol model's concentrations other than the effect site's, in µg/mL.</summary>
    public (double Plasma, double FastTissue, double SlowTissue)? Compartments { get; init; }

    /// <summary>Null for any other line.</summary>
    public static ControllerStatus? Parse(string line)
    {
        if (Status().Match(line) is not { Success: true, Groups: var groups })
        {
            return null;
        }

        double Number(string name, int index = 0) =>
            double.Parse(groups[name].Captures[index].Value, CultureInfo.InvariantCulture);
        double? Optional(string name) => groups[name].Value is "" or "none" ? null : Number(name);
        DrugStatus Drug(int index) => new(Number("rate", index), Number("ce", index), Number("left", index));

        return new(
            Optional("bis"),
            Number("target"),
            Drug(0),
            Drug(1),
            groups["mode"].Value,
            (AlarmPriority)Math.Max(0, Array.IndexOf(Names.Priorities, groups["sounding"].Value)))
        {
            SuppressionPercent = Optional("sr"),
            EmgDb = Optional("emg"),
            Compartments = groups["level"].Success ? (Number("level"), Number("level", 1), Number("level", 2)) : null,
        };
    }

    /// <summary>The alarms with which a status or an event ends. Null for any other line.</summary>
    public static string[]? AlarmsIn(string line) =>
        line.Split(" alarms ") is [_, var names] ? [.. names.Split(' ').Except(["none"])] : null;

    [GeneratedRegex(@"^ok bis (?<bis>\S+) target (?<target>\S+)"
        + @"( \w+ (?<rate>\S+) mL/h ce (?<ce>\S+) left (?<left>\S+) mL){2}"
        + @"( sr (?<sr>\S+) emg (?<emg>\S+) compartments( (?<level>\S+)){3})?"
        + @".* mode (?<mode>\S+) sounding (?<sounding>\S+)")]
    private static partial Regex Status();
}
