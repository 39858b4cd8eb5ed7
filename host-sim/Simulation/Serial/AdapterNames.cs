using System.Text.RegularExpressions;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// Knows which port names stay with a USB adapter. Linux numbers adapters in the order in which they appear. Windows
/// and macOS name one that has no serial number after its socket, and the name does not show whether it has one.
/// </summary>
internal static partial class AdapterNames
{
    /// <summary>What to tell a user whose pumps have one address and these ports; null if the names are safe.</summary>
    public static string? SwapWarning(string propofolPort, string remifentanilPort) =>
        Unsteady().IsMatch(propofolPort) && Unsteady().IsMatch(remifentanilPort)
            ? "adapters that are plugged in again can swap these names, and so the two drugs. "
                + (propofolPort.StartsWith("/dev/tty", StringComparison.Ordinal) && !propofolPort.Contains('.')
                    ? "Use the names in /dev/serial/by-id"
                    : "Keep each adapter in its own socket")
                + ", or give the pumps different addresses."
            : null;

    [GeneratedRegex(
        @"^(/dev/tty(USB|ACM)|/dev/(cu|tty)\..*(usb|uart)|(\\\\\.\\)?COM[0-9]+$)", RegexOptions.IgnoreCase)]
    private static partial Regex Unsteady();
}
