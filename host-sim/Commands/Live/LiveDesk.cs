using NanoTiva.Host.Results;
using NanoTiva.Plans;
using Spectre.Console;

namespace NanoTiva.Host.Commands;

/// <summary>The live view, for a terminal. It learns all that it shows by asking for <c>status</c>.</summary>
internal sealed class LiveDesk : IOperatorDesk
{
    private const int AskMs = 250, PaintMs = 250, GlanceMs = 20;

    private readonly Outbox warned;
    private readonly Thread painter;
    private volatile ControlPicture picture;
    private long askAtMs;

    /// <param name="first">Lines to print before the view.</param>
    public LiveDesk(Stream input, Plan plan, IAnsiConsole terminal, string[] first, Outbox warned)
    {
        (picture, this.warned) = (new(plan), warned);
        Port = new TerminalPort(input, (typed, line) => picture = picture.Hearing(typed, line, DateTime.UtcNow));
        painter = new Thread(() => Show(terminal, first)) { IsBackground = true };
        painter.Start();
    }

    public TerminalPort Port { get; }

    public void Tend(Plan plan)
    {
        if (Environment.TickCount64 >= askAtMs)
        {
            (askAtMs, picture) = (Environment.TickCount64 + AskMs, picture with { Plan = plan });
            Port.AskForStatus();
        }
    }

    public void Say(string news) => picture = picture.WithNews(news, isTrouble: false, DateTime.UtcNow);

    public void Warn(string warning)
    {
        picture = picture.WithNews(warning, isTrouble: true, DateTime.UtcNow);
        if (Console.IsErrorRedirected)
        {
            warned.Say(warning);
        }
    }

    /// <summary>Gives the painter two seconds to leave the screen.</summary>
    public void Dispose()
    {
        picture = picture with { HasEnded = true };
        painter.Join(TimeSpan.FromSeconds(2));
    }

    private void Show(IAnsiConsole terminal, string[] first)
    {
        try
        {
            Array.ForEach(first, line => Console.WriteLine(TerminalText.Safe(line)));
            using Stream output = Console.OpenStandardOutput();
            using var screen = new PromptScreen(terminal, output);
            Paint(screen);
        }
        catch (Exception failure)
        {
            // Whatever it is, it must not end the process, which is dosing.
            warned.Say($"THE VIEW HAS FAILED, but dosing goes on: type 'stop' to end it. {failure.Message}");
        }
    }

    private void Paint(PromptScreen screen)
    {
        var bell = new AlarmBell();
        while (true)
        {
            (ControlPicture shown, DateTime now, int typed) = (picture, DateTime.UtcNow, Port.LinesTyped);
            bool ring = bell.Rings(shown.Status?.Sounding ?? default, now);
            screen.Paint(new ControlView(shown, now, screen.ToLines).Lines(screen.Height), typed, ring);
            if (shown.HasEnded)
            {
                return;
            }

            for (int waited = 0; waited < PaintMs && Port.LinesTyped == typed; waited += GlanceMs)
            {
                Thread.Sleep(GlanceMs);
            }
        }
    }
}
