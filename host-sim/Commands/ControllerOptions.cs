using System.CommandLine;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

/// <summary>--controller or --controllers, whose entries are built-ins, files or the names of --external.</summary>
internal sealed class ControllerOptions
{
    private static readonly string[] BuiltInNames = [.. NamedController.BuiltIn.Select(Words.Of)];

    private readonly Option<string?> entries;

    private ControllerOptions(string name, string valueName, string description) => entries =
        CliOptions.Text(name, valueName, $"{description}: {string.Join(", ", BuiltInNames)}, or a TOML file");

    public Option Option => entries;

    /// <summary>Only a command that can run a program adds it.</summary>
    public Option<string[]> External { get; } = new("--external")
    {
        HelpName = "NAME=COMMAND",
        Description = "Make a program a controller of this name. It may be repeated",
        Arity = ArgumentArity.OneOrMore,
    };

    /// <summary>Only a command whose results name the arms adds it.</summary>
    public Option<string[]> Vary { get; } = new(Sweep.Option)
    {
        HelpName = "KEY=A,B",
        Description = "Set a controller's key. A study has an arm for each value, and crosses several keys",
        Arity = ArgumentArity.OneOrMore,
    };

    public static ControllerOptions ForOne() => new("--controller", "C", "The controller");

    public static ControllerOptions ForSeveral() => new("--controllers", "C,C", "The controllers, with commas");

    /// <summary>The scenario under the chosen controller, or else under the only program.</summary>
    public Scenario Over(ParseResult line, Scenario scenario)
    {
        NamedController[] programs = Programs(line);
        NamedController chosen = line.GetValue(entries) is { } entry
            ? Find(entry, programs, scenario)
            : programs.Length > 1
                ? throw new BadInputException($"there are several programs, so choose one with {entries.Name} NAME.")
                : programs.FirstOrDefault(scenario.Controller);
        Warn(line, scenario, [chosen], programs);
        chosen = Sweep.Arms(line.GetValue(Vary) ?? [], scenario, [chosen]) is [var only] ? only
            : throw new BadInputException($"{Vary.Name}: one case takes one value for each key. Use 'study' for more.");
        return scenario with
        {
            Controller = chosen,
            InputFiles = chosen.File is { } file ? [.. scenario.InputFiles, file] : scenario.InputFiles,
        };
    }

    /// <summary>A study's controllers. Programs meet the tuned PID unless others are named.</summary>
    public NamedController[] Compared(ParseResult line, Scenario scenario) => Several(line, scenario, programs =>
        programs is [] ? [scenario.Controller, ControllerKind.Pid] : [.. programs, ControllerKind.TunedPid]);

    /// <summary>In the order given, without repeats.</summary>
    /// <param name="usual">Is given the programs, and gives the controllers to take if none is named.</param>
    public NamedController[] Several(
        ParseResult line, Scenario scenario, Func<NamedController[], IEnumerable<NamedController>> usual)
    {
        NamedController[] programs = Programs(line);
        IEnumerable<NamedController>? named =
            line.GetValue(entries)?.Split(',').Select(entry => Find(entry.Trim(), programs, scenario));
        NamedController[] chosen = [.. (named ?? usual(programs)).Distinct()];
        if (Namesakes(chosen) is [var first, var second, ..])
        {
            throw new BadInputException(
                $"{entries.Name}: {first.Entry} and {second.Entry} would both be called '{first.Name}'. Rename one.");
        }

        Warn(line, scenario, chosen, programs);
        return Sweep.Arms(line.GetValue(Vary) ?? [], scenario, chosen);
    }

    // Names become folders, and some file systems ignore case.
    private static NamedController[] Namesakes(IEnumerable<NamedController> controllers) => controllers
        .GroupBy(controller => controller.Name, StringComparer.OrdinalIgnoreCase)
        .FirstOrDefault(group => group.Count() > 1)?.ToArray() ?? [];

    private static bool IsBuiltIn(string name) => BuiltInNames.Select(Words.Fold).Contains(Words.Fold(name));

    private static NamedController ReadProgram(string text) => text.Split('=', 2) switch
    {
        [var name, _] when IsBuiltIn(name) =>
            throw new BadInputException($"'{name}' is a built-in controller. Give the program another name."),
        [[_, ..] name, var command] when char.IsLetterOrDigit(name[0])
            && name.All(c => char.IsLetterOrDigit(c) || c is '-' or '_' or '.' or '+') =>
            NamedController.OfProgram(name, command),
        _ => throw new BadInputException($"{Place.Quote(text)} is not NAME=COMMAND, with a name of letters, digits "
            + "and hyphens. Write, for example: --external mine=\"python3 mine.py\""),
    };

    private void Warn(ParseResult line, Scenario scenario, NamedController[] chosen, NamedController[] programs)
    {
        IEnumerable<string> ignored =
            from controller in chosen
            from source in new[] { (Entry: "the scenario", scenario.Choices), (controller.Entry, controller.Choices) }
            let keys = source.Choices.IgnoredBy(controller.Kind).ToArray()
            where keys.Length > 0
            select $"{(controller.File is null ? controller.Name : controller.Kind.Key())} ignores "
                + $"{string.Join(", ", keys)} in {source.Entry}.";
        IEnumerable<string> unused =
            programs.Except(chosen).Select(program => $"'{program.Name}' is not in {entries.Name}, so it is not run.");
        foreach (string warning in ignored.Concat(unused).Distinct())
        {
            Cli.Print(line.InvocationConfiguration.Error, $"warning: {warning}");
        }
    }

    private NamedController[] Programs(ParseResult line)
    {
        NamedController[] programs =
            new Place(External.Name, 0).Check(() => (line.GetValue(External) ?? []).Select(ReadProgram).ToArray());
        return Namesakes(programs) is [var twice, ..]
            ? throw new BadInputException($"{External.Name}: two programs are called '{twice.Name}'. Rename one.")
            : programs;
    }

    // A name always means the program or the built-in. A file of that name is reached as ./name.
    private NamedController Find(string entry, NamedController[] programs, Scenario scenario)
    {
        NamedController[] named = [.. NamedController.BuiltIn.Select(kind => (NamedController)kind), .. programs];
        return Array.Find(named, controller => controller.Name == entry)
            ?? (entry.AsSpan().ContainsAny(@"./\") || (!IsBuiltIn(entry) && File.Exists(entry))
                ? NamedController.OfFile(entry, scenario.Controller.Kind)
                : new Place(entries.Name, 0).Check(
                    () => named[Words.IndexIn([.. named.Select(controller => controller.Name)], entry)]));
    }
}
