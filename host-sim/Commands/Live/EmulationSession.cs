using System.Collections.Concurrent;
using System.Diagnostics;
using NanoTiva.Host.Results;
using NanoTiva.Host.Simulation;
using Spectre.Console;

namespace NanoTiva.Host.Commands;

/// <summary>Runs a bench on one thread and shows it from another, so that no terminal can delay it.</summary>
internal sealed class EmulationSession(int durationSeconds, EndSignals end)
{
    private const int PictureUs = 200_000;
    private const int LineSeconds = 10;

    private readonly ConcurrentQueue<string> news = new();
    private readonly ConcurrentQueue<char> keys = new();
    private volatile BenchPicture? picture;

    public void Announce(string sentence) => news.Enqueue(TerminalText.Safe(sentence));

    /// <param name="waitSeconds">How long the controller has to start a pump; null for ever.</param>
    /// <param name="tend">Called at every pass.</param>
    public void Run(WiredBench bench, double? waitSeconds, Action tend, TextWriter output)
    {
        bench.Step(1);
        picture = BenchPicture.Of(bench.Rig);
        Task loop = Task.Factory.StartNew(() => Loop(bench, waitSeconds, tend), TaskCreationOptions.LongRunning);
        try
        {
            if (PromptScreen.Behind(output) is { } terminal)
            {
                ShowLive(terminal, loop);
            }
            else
            {
                ShowLines(output, loop);
            }
        }
        catch (IOException)
        {
            // The terminal has gone, and the case so far is still worth writing.
        }
        finally
        {
            end.Request();
            loop.GetAwaiter().GetResult();
        }
    }

    private static bool Ends(Task loop) => Task.WaitAny([loop], millisecondsTimeout: 100) == 0;

    private void Loop(WiredBench bench, double? waitSeconds, Action tend)
    {
        Rig rig = bench.Rig;
        long began = Stopwatch.GetTimestamp(), pictureAtUs = 0;
        while (!rig.IsFinished && !end.Requested && !(rig.StartUs is null && rig.NowUs > waitSeconds * Rig.SecondUs))
        {
            bench.Step((long)Stopwatch.GetElapsedTime(began).TotalMicroseconds);
            tend();
            while (keys.TryDequeue(out char key))
            {
                Press(key, bench);
            }

            if (rig.NowUs >= pictureAtUs)
            {
                (picture, pictureAtUs) = (BenchPicture.Of(rig), rig.NowUs + PictureUs);
            }

            Thread.Sleep(1);
        }
    }

    private void Press(char key, WiredBench bench)
    {
        if (key is 'q' or 'Q')
        {
            end.Request();
        }
        else if (FaultKeys.EventFor(key, bench.Seconds) is { } happening)
        {
            if (bench.Rig.StartUs is null)
            {
                Announce("Keys act once the case has begun.");
            }
            else
            {
                bench.Rig.Inject(happening);
            }
        }
    }

    private void ShowLive(IAnsiConsole terminal, Task loop) => terminal.Live(Text.Empty).Start(view =>
    {
        string[] shown = [];
        do
        {
            while (!Console.IsInputRedirected && Console.KeyAvailable)
            {
                keys.Enqueue(Console.ReadKey(intercept: true).KeyChar);
            }

            shown = [.. shown.Concat(TakeNews()).TakeLast(LiveView.NewsLines)];
            view.UpdateTarget(LiveView.Draw(picture!, durationSeconds, shown));
        }
        while (!Ends(loop));
    });

    private void ShowLines(TextWriter output, Task loop)
    {
        string? shown = null;
        do
        {
            // While waiting, a line for each change; in the case, one every ten seconds.
            BenchPicture now = picture!;
            string stage = now.Seconds is int seconds ? $"{seconds / LineSeconds}" : now.ToLine();
            if (stage != shown)
            {
                output.WriteLine(now.ToLine());
                shown = stage;
            }

            TakeNews().ForEach(output.WriteLine);
        }
        while (!Ends(loop) || !news.IsEmpty);
    }

    private List<string> TakeNews()
    {
        List<string> taken = [];
        while (news.TryDequeue(out string? sentence))
        {
            taken.Add(sentence);
        }

        return taken;
    }
}
