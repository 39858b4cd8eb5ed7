using NanoTiva.Host.Input;

namespace NanoTiva.Host.Setup;

/// <summary>A user's controller or patient. Only the command line may name one: no file can.</summary>
/// <param name="Title">What messages call it, such as "the controller 'mine'".</param>
/// <param name="Command">As it was typed.</param>
internal sealed record ExternalProgram(string Title, string Command)
{
    /// <summary>The program, and then its arguments.</summary>
    public IReadOnlyList<string> Words { get; } = ShellWords.Split(Command);

    public override string ToString() => $"{Title} ({Command})";
}
