using System.Runtime.InteropServices;
using Spectre.Console;

namespace NanoTiva.Host.Results;

/// <summary>Shows how far some long work has come, and lets Ctrl-C cancel it.</summary>
internal static class StudyProgress
{
    /// <summary>Draws a bar on a terminal, and anywhere else writes a line at each tenth.</summary>
    /// <param name="what">The plural of what is counted.</param>
    /// <param name="work">Is given an action to call, from any thread, as each item is done.</param>
    public static T Show<T>(TextWriter log, int count, string what, Func<Action, CancellationToken, T> work)
    {
        // Ending the process at once would leave the terminal's cursor hidden. A second Ctrl-C still does so.
        using var interrupt = new CancellationTokenSource();
        using var handler = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal =>
        {
            signal.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
        });
        return Show(log, count, what, done => work(done, interrupt.Token));
    }

    /// <summary>The same, for work that cannot be cancelled.</summary>
    public static T Show<T>(TextWriter log, int count, string what, Func<Action, T> work)
    {
        if (log == Console.Error && !Console.IsErrorRedirected && !Console.IsOutputRedirected)
        {
            IAnsiConsole terminal = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(log) });
            if (terminal.Profile.Capabilities is { Interactive: true, Ansi: true })
            {
                return ShowBar(terminal, count, what, work);
            }
        }

        var gate = new Lock();
        long done = 0;
        return work(() =>
        {
            lock (gate)
            {
                done++;
                if (done * 10 / count > (done - 1) * 10 / count)
                {
                    log.WriteLine($"{done} of {count} {what}");
                }
            }
        });
    }

    private static T ShowBar<T>(IAnsiConsole terminal, int count, string what, Func<Action, T> work) => terminal
        .Progress()
        .AutoClear(true)
        .Columns(
            new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
        .Start(context =>
        {
            ProgressTask task = context.AddTask(Markup.Escape($"{count} {what}"), maxValue: count);
            return work(() => task.Increment(1));
        });
}
