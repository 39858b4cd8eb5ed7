using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

/// <summary>Where the controller under test is, and how to reach it once every other input has been checked.</summary>
internal sealed record ControllerChoice(bool PumpsShareALine, Func<IControllerEnd> Open);

/// <summary>The options of <c>test</c> that choose virtual time, a second process or a board.</summary>
internal sealed class ControllerEndOptions
{
    private const int MaxFileMegabytes = 1;

    private readonly Option<bool> pty =
        new("--pty") { Description = "In real time, with the firmware as a second process on ptys (Linux)" };

    private readonly Option<bool> sharedLine =
        new("--shared-line") { Description = "With no board: put both pumps on one line, as the reference board does" };

    private readonly Option<string?> portsFile =
        CliOptions.Text("--ports", "FILE", "A TOML file that names a board's ports. The options below override it");

    // Each option's name, without its dashes, is also its key in the file.
    private readonly Option<string?>[] ports =
    [
        CliOptions.Text("--operator", "PORT", "A board's operator port, such as /dev/ttyUSB0 or COM3"),
        CliOptions.Text("--bis", "PORT", "The port that is wired to its monitor line"),
        CliOptions.Text("--propofol", "PORT", "The port that is wired to its propofol pump's line"),
        CliOptions.Text("--remifentanil", "PORT", "The same for remifentanil. Leave it out if the pumps share a line"),
    ];

    public IEnumerable<Option> All => [pty, sharedLine, portsFile, .. ports];

    public string? PortsFile(ParseResult line) => line.GetValue(portsFile);

    public ControllerChoice Choose(ParseResult line)
    {
        bool shared = line.GetValue(sharedLine);
        if (PortsFile(line) is null && ports.All(port => line.GetValue(port) is null))
        {
            return new(shared, () => line.GetValue(pty) ? new ProcessEnd(shared) : new VirtualEnd(shared));
        }

        if (line.GetValue(pty) || shared)
        {
            throw new BadInputException(line.GetValue(pty)
                ? "--pty makes its own ports, so name none."
                : "--shared-line is for tests with no board. On a board, leave out the remifentanil pump's port.");
        }

        string?[] stored = PortsFile(line) is { } path ? Read(path) : new string?[ports.Length];
        string?[] names = [.. ports.Select((port, index) => line.GetValue(port) ?? stored[index])];
        if (names is not [{ } operatorName, { } bis, { } propofol, var remifentanil])
        {
            IEnumerable<string> missing = ports[..^1].Where((_, index) => names[index] is null).Select(p => p.Name);
            throw new BadInputException($"a board also needs {string.Join(", ", missing)}, "
                + "on the command line or as keys without the dashes in the --ports file.");
        }

        var devices = new PortNames(bis, propofol, remifentanil ?? propofol);
        return new(devices.PumpsShareALine, () => new BoardEnd(operatorName, devices));
    }

    private string?[] Read(string path)
    {
        TomlSection file = TomlFile.Parse(InputFile.ReadText(path, MaxFileMegabytes), path);
        string? Name(string key) => file.Text(key)?.Trim() switch
        {
            "" => throw file.PlaceOf(key).Refuse("the port's name is empty."),
            var name => name,
        };

        string?[] names = [.. ports.Select(port => Name(port.Name.TrimStart('-')))];
        file.RefuseUnknownKeys();
        return names;
    }
}
