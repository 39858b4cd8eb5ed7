using System.CommandLine;

namespace NanoTiva.Host.Commands;

/// <summary>A command of nanotiva. A new one is a subclass, and a line in <see cref="Cli"/>'s list.</summary>
internal abstract class CliCommand : Command
{
    /// <param name="examples">Command lines for the help, without the program's name.</param>
    protected CliCommand(string name, string description, params string[] examples)
        : base(name, description)
    {
        Examples = examples;
        SetAction(line => Run(line, line.InvocationConfiguration.Output, line.InvocationConfiguration.Error));
    }

    public IReadOnlyList<string> Examples { get; }

    /// <summary>Gives an <see cref="ExitCode"/>. Bad input and failed I/O are thrown, for Cli to report.</summary>
    protected abstract int Run(ParseResult line, TextWriter output, TextWriter error);
}

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
}
