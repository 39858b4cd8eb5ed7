using System.Collections.Concurrent;
using NanoTiva.Host.Results;

namespace NanoTiva.Host.Commands;

/// <summary>Prints from a thread of its own, so that a paused terminal or a full pipe cannot hold up a loop.</summary>
internal sealed class Outbox : IDisposable
{
    private const int Capacity = 1000;

    private readonly BlockingCollection<string> lines = new(Capacity);
    private readonly Thread printer;

    public Outbox(TextWriter writer)
    {
        printer = new Thread(() => Print(writer)) { IsBackground = true };
        printer.Start();
    }

    /// <summary>When too many are waiting, the oldest goes.</summary>
    public void Say(string line)
    {
        while (!lines.TryAdd(line))
        {
            lines.TryTake(out _);
        }
    }

    /// <summary>Gives what is waiting two seconds to get out.</summary>
    public void Dispose()
    {
        lines.CompleteAdding();
        if (printer.Join(TimeSpan.FromSeconds(2)))
        {
            lines.Dispose();
        }
    }

    private void Print(TextWriter writer)
    {
        try
        {
            foreach (string line in lines.GetConsumingEnumerable())
            {
                writer.WriteLine(TerminalText.Safe(line));
            }
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException or UnauthorizedAccessException)
        {
            // Nobody is listening any more.
        }
    }
}
