using System.Globalization;
using System.Text.RegularExpressions;

namespace NanoTiva.Host.Simulation;

/// <summary>One drug in the answer to <c>status</c>: the rate demanded, the model's level and the syringe.</summary>
internal sealed record DrugStatus(double MlPerHour, double Ce, double LeftMl);

/// <summary>The operator port's answer to <c>status</c>.</summary>
internal sealed partial record ControllerStatus(
    double? Bis, double Target, DrugStatus Propofol, DrugStatus Remifentanil, string Mode, bool Sounding)
{
    /// <summary>Null for any other line.</summary>
    public static ControllerStatus? Parse(string line)
    {
        if (Status().Match(line) is not { Success: true, Groups: var groups })
        {
            return null;
        }

        double Number(string name, int index = 0) =>
            double.Parse(groups[name].Captures[index].Value, CultureInfo.InvariantCulture);
        DrugStatus Drug(int index) => new(Number("rate", index), Number("ce", index), Number("left", index));

        return new(
            groups["bis"].Value == "none" ? null : Number("bis"),
            Number("target"),
            Drug(0),
            Drug(1),
            groups["mode"].Value,
            groups["sounding"].Value != "none");
    }

    /// <summary>The alarms with which a status or an event ends. Null for any other line.</summary>
    public static string[]? AlarmsIn(string line) =>
        line.Split(" alarms ") is [_, var names] ? [.. names.Split(' ').Except(["none"])] : null;

    [GeneratedRegex(@"^ok bis (?<bis>\S+) target (?<target>\S+)"
        + @"( \w+ (?<rate>\S+) mL/h ce (?<ce>\S+) left (?<left>\S+) mL){2}"
        + @".* mode (?<mode>\S+) sounding (?<sounding>\S+)")]
    private static partial Regex Status();
}
