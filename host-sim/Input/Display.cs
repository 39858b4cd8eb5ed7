using System.Globalization;
using System.Reflection;
using NanoTiva.Plans;

namespace NanoTiva.Host.Input;

/// <summary>How values are worded for people, in the terminal and in reports alike.</summary>
internal static class Display
{
    public const string Missing = "–";

    public static string Version { get; } = typeof(Display).Assembly
        .GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion.Split('+')[0];

    /// <summary>The controller's name on the command line.</summary>
    public static string Key(this ControllerKind controller) => Words.Of(controller);

    // Adding zero turns the -0 of a small negative value into 0.
    public static string Number(double? value, int decimals) => value is { } known && double.IsFinite(known)
        ? (Math.Round(known, decimals) + 0.0).ToString($"F{decimals}", CultureInfo.InvariantCulture)
        : Missing;

    /// <summary>A setting or a tick, without trailing zeros.</summary>
    public static string Short(double value) => value.ToString("0.###", CultureInfo.InvariantCulture);

    /// <summary>Minutes and seconds, to match the plots' time axis.</summary>
    public static string Clock(double seconds) =>
        FormattableString.Invariant($"{(long)seconds / 60}:{(long)seconds % 60:00}");
}
