using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

internal static class Desks
{
    /// <summary>The live view on a terminal, and otherwise plain lines.</summary>
    /// <param name="first">Lines to print before anything else.</param>
    public static IOperatorDesk Open(Plan plan, string[] first, TextWriter output, Outbox said, Outbox warned)
    {
        if (!Console.IsInputRedirected && PromptScreen.Behind(output) is { } terminal)
        {
            return new LiveDesk(TerminalPort.StandardInput(), plan, terminal, first, warned);
        }

        Array.ForEach(first, said.Say);
        return new LineDesk(TerminalPort.StandardInput(), plan, said, warned);
    }
}
