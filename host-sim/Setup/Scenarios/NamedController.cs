using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>A controller as a user chooses it: a built-in, a file of settings for one, or a program.</summary>
/// <param name="Name">What outputs call it.</param>
internal sealed record NamedController(string Name, ControllerKind Kind)
{
    public static IReadOnlyList<ControllerKind> BuiltIn { get; } =
        [.. Enum.GetValues<ControllerKind>().Where(kind => kind != ControllerKind.External)];

    public string? File { get; private init; }

    /// <summary>What <see cref="File"/> states. It wins over the scenario.</summary>
    public ControllerChoices Choices { get; private init; } = new();

    public ExternalProgram? Program { get; private init; }

    /// <summary>What a sweep has set in this arm.</summary>
    public IReadOnlyList<VariedSetting> Varied { get; private init; } = [];

    /// <summary>Those of <see cref="Varied"/> that go into the plan. They win over <see cref="Choices"/>.</summary>
    public ControllerChoices? VariedChoices { get; private init; }

    /// <summary>The name without the varied settings, which all of a controller's arms share.</summary>
    public string Stem { get; } = Name;

    /// <summary>How <c>--controller</c> names it.</summary>
    public string Entry => File ?? Stem;

    /// <summary>What chooses it on a command line.</summary>
    public string[] Arguments =>
    [
        .. Entry.StartsWith('-') ? [$"--controller={Entry}"] : new[] { "--controller", Entry },
        .. Program is null ? [] : new[] { "--external", $"{Stem}={Program.Command}" },
        .. Varied.SelectMany(setting => new[] { Sweep.Option, $"{setting.Key}={setting.Text}" }),
    ];

    public static implicit operator NamedController(ControllerKind builtIn) => new(builtIn.Key(), builtIn);

    public static ControllerKind ChooseBuiltIn(string word) =>
        BuiltIn[Words.IndexIn([.. BuiltIn.Select(Words.Of)], word)];

    public static NamedController OfProgram(string name, string command) =>
        new(name, ControllerKind.External) { Program = new($"the controller '{name}'", command) };

    /// <summary>Reads a file that holds the part of a scenario which concerns the controller.</summary>
    /// <param name="usual">The controller, if the file names none.</param>
    public static NamedController OfFile(string path, ControllerKind usual)
    {
        TomlSection root = TomlFile.Parse(InputFile.ReadText(path, ScenarioFile.MaxMegabytes), path);
        _ = root.Text("description");
        ControllerKind? kind = root.Word("controller", ChooseBuiltIn);
        ControllerChoices choices = ControllerKeys.Read(root);
        root.RefuseUnknownKeys();
        return kind is null && choices == new ControllerChoices()
            ? throw root.Place.Refuse("it names no controller and no setting. Add a line such as controller = \"pid\".")
            : new(Path.GetFileNameWithoutExtension(path), kind ?? usual) { File = path, Choices = choices };
    }

    /// <summary>The arm of this controller at one point of a sweep.</summary>
    public NamedController With(IReadOnlyList<VariedSetting> point, ControllerChoices choices) =>
        this with { Name = $"{Stem}[{string.Join(',', point)}]", Varied = point, VariedChoices = choices };
}
