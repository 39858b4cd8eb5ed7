using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

/// <summary>The line protocol as it is, for a pipe. Anything that is no part of it goes to standard error.</summary>
internal sealed class LineDesk : IOperatorDesk
{
    private readonly Outbox said, warned;
    private Plan plan;

    public LineDesk(Stream input, Plan plan, Outbox said, Outbox warned)
    {
        (this.plan, this.said, this.warned) = (plan, said, warned);
        Port = new TerminalPort(input, (typed, line) =>
        {
            Say(line);
            if (NumberRange.For(typed, line, this.plan) is { } range)
            {
                Warn(range);
            }
        });
    }

    public TerminalPort Port { get; }

    public void Tend(Plan plan) => this.plan = plan;

    public void Say(string news) => said.Say(news);

    public void Warn(string warning) => warned.Say(warning);

    public void Dispose()
    {
        // The outboxes are the caller's.
    }
}
