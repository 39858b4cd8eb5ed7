using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using NanoTiva.Host.Input;
using NanoTiva.Host.Results;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

/// <summary>The command line: its commands, its help, and how a failure becomes a message and an exit code.</summary>
internal static class Cli
{
    private const string Name = "nanotiva";

    private static CliCommand[] Commands() =>
    [
        new RunCommand(),
        new StudyCommand(),
        new CampaignCommand(),
        new PlanCommand(),
        new TestCommand(),
        new EmulateCommand(),
        new ControlCommand(),
        new ConsoleCommand(),
        new VirtualBoardCommand(),
        new ReplayCommand(),
        new TwinCommand(),
        new ScenariosCommand(),
        new SelfTestCommand(),
    ];

    public static int Run(string[] args, TextWriter output, TextWriter error) => Run(Commands(), args, output, error);

    public static int Run(IEnumerable<CliCommand> commands, string[] args, TextWriter output, TextWriter error)
    {
        try
        {
            // A file's name may start with @.
            ParseResult line = Root(commands).Parse(
                args is [] or ["help"] ? ["--help"] : args,
                new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
            if (line.Action is not ShowHelp)
            {
                RefuseMistakes(line);
            }

            return line.Invoke(new() { Output = output, Error = error, EnableDefaultExceptionHandler = false });
        }
        catch (Exception e)
        {
            (int code, string message) = Explain(e);
            Print(error, message);
            return code;
        }
    }

    /// <summary>Writes a message, which may quote a user's text, after the program's name.</summary>
    public static void Print(TextWriter error, string message) =>
        error.WriteLine($"{Name}: {TerminalText.SafeLines(message)}");

    private static (int Code, string Message) Explain(Exception failure) => failure switch
    {
        AggregateException { InnerException: { } first } => Explain(first),
        BadInputException => (ExitCode.BadInput, failure.Message),
        ProgramException => (ExitCode.Failed, failure.Message),
        OperationCanceledException => (ExitCode.Failed, "interrupted."),
        IOException or UnauthorizedAccessException =>
            (ExitCode.Failed, $"reading or writing failed. {failure.Message}"),
        _ => (ExitCode.Failed, $"a fault in the program ({failure.GetType().Name} in "
            + $"{failure.TargetSite?.DeclaringType?.Name}.{failure.TargetSite?.Name}). {failure.Message}"),
    };

    private static Command Root(IEnumerable<CliCommand> commands)
    {
        var help = new HelpOption { Recursive = true };
        help.Action = new ShowHelp((SynchronousCommandLineAction)help.Action!);
        var root = new Command(
            Name,
            "Closed-loop control of BIS with propofol and remifentanil. For research only, never for patients.")
        {
            help,
            new VersionOption { Action = new ShowVersion() },
        };
        foreach (CliCommand command in commands)
        {
            root.Add(command);
        }

        return root;
    }

    private static void RefuseMistakes(ParseResult line)
    {
        Command command = line.CommandResult.Command;
        string seeHelp = $" See '{Name} {(command is CliCommand ? command.Name + " " : "")}--help'.";

        // The parser would take a misspelt option for a scenario or a file.
        string? unknown = line.Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .Where(token => token.Type == TokenType.Argument)
            .Select(token => token.Value)
            .FirstOrDefault(text => text is ['-', '-', ..] or ['-', >= 'A', ..]);
        if (command is not CliCommand && line.UnmatchedTokens is [[not '-', ..] word, ..])
        {
            string nearest = Words.Suggestion(word, command.Subcommands.Select(known => known.Name));
            throw new BadInputException($"unknown command {Place.Quote(word)}.{nearest}{seeHelp}");
        }

        if (unknown?.Split('=')[0] is { } option)
        {
            string[] names = [.. command.Options.Select(known => known.Name)];
            throw new BadInputException(names.Contains(option)
                ? $"the option before {option} needs a value.{seeHelp}"
                : $"unknown option {Place.Quote(option)}.{Words.Suggestion(option, names)}{seeHelp}");
        }

        if (line.Errors is [var first, ..])
        {
            throw new BadInputException(first.Message + seeHelp);
        }
    }

    private sealed class ShowHelp(SynchronousCommandLineAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            usual.Invoke(parseResult);
            Command command = parseResult.CommandResult.Command;
            IEnumerable<string> examples = (command as CliCommand)?.Examples
                ?? command.Subcommands.OfType<CliCommand>().SelectMany(each => each.Examples.Take(1));
            TextWriter output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            foreach (string example in examples)
            {
                output.WriteLine($"  {Name} {example}");
            }

            return ExitCode.Done;
        }
    }

    private sealed class ShowVersion : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            parseResult.InvocationConfiguration.Output.WriteLine(typeof(Cli).Assembly.GetName().Version!.ToString(3));
            return ExitCode.Done;
        }
    }
}
