using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

/// <summary>--bis, --propofol and --remifentanil.</summary>
internal sealed class PortOptions
{
    private readonly Option<string?>[] options =
    [
        CliOptions.Text("--bis", "PORT", "The monitor's serial port, such as /dev/ttyUSB0 or COM3"),
        CliOptions.Text("--propofol", "PORT", "The propofol pump's port"),
        CliOptions.Text("--remifentanil", "PORT", "The remifentanil pump's port; the same one if they share a line"),
    ];

    public IEnumerable<Option> All => options;

    public bool AnyGiven(ParseResult line) => options.Any(option => line.GetValue(option) is not null);

    /// <param name="otherwise">The end of the message, for a command that has another way.</param>
    public PortNames Require(ParseResult line, string otherwise = "")
    {
        string[] missing = [.. options.Where(option => line.GetValue(option) is null).Select(option => option.Name)];
        return missing is []
            ? new(line.GetValue(options[0])!, line.GetValue(options[1])!, line.GetValue(options[2])!)
            : throw new BadInputException($"name a serial port with {string.Join(", ", missing)}{otherwise}.");
    }
}
