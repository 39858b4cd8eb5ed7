using System.CommandLine;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Operator;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

internal sealed class ConsoleCommand : CliCommand
{
    private readonly Argument<string> port = new("PORT")
    {
        Description = "The adapter on the board's operator port, such as /dev/ttyUSB0 or COM3",
    };

    private readonly Option<string?> planFile =
        CliOptions.Text("--plan", "FILE", "A plan from 'nanotiva plan', to upload unless the board holds it");

    private readonly Option<string> outFolder = CliOptions.OutFolder("out");

    public ConsoleCommand()
        : base(
            "console",
            "Operate a board: upload a plan, watch the live view, give commands and save the case log",
            "console COM3 --plan case.plan",
            "console /dev/ttyUSB0")
    {
        Add(port);
        Add(planFile);
        Add(outFolder);
    }

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        string name = line.GetRequiredValue(port);
        byte[]? planBytes = line.GetValue(planFile) is { } path ? PlanFile.Read(path) : null;
        using var serial = HostPort.Open("PORT", name, OperatorLink.Baud);
        serial.LeadsToDevice = false;
        using var log = FileLog.Create(line.GetRequiredValue(outFolder), DateTimeOffset.UtcNow);
        var clock = new Clock();
        var client = new OperatorClient(serial, clock.NowMs, log);
        var session = new ConsoleSession(client, clock, planBytes);
        Plan plan;
        try
        {
            plan = session.Connect(name);
        }
        catch (BadInputException) when (!client.LogHasPlan)
        {
            // This command has just made the file, and there is no case in it.
            log.Dispose();
            File.Delete(log.Path);
            throw;
        }

        using var signals = new EndSignals();
        using Outbox said = new(output), warned = new(error);
        string[] introduction =
        [
            .. PlanText.Lines(plan),
            $"log: {log.Path}",
            "For research only, never for patients. Type start, stop, status or help. Ctrl-C stops the pumps, and "
                + "'detach' leaves the board running.",
        ];
        string? problem;
        using (IOperatorDesk desk = Desks.Open(plan, introduction, output, said, warned))
        {
            session.Attach(desk);
            try
            {
                while (!signals.Requested && !session.IsDetached)
                {
                    session.Step();
                    if (serial.TakeNews() is { } news)
                    {
                        desk.Warn(news);
                    }
                }
            }
            finally
            {
                problem = session.IsDetached ? null : session.StopPumps();
            }
        }

        if (problem is not null)
        {
            warned.Say($"THE BOARD DID NOT CONFIRM THE STOP: {problem}. Press its stop button, and check the pumps.");
        }

        string ending = session.IsDetached ? "The board goes on by itself. " : "The board accepted the stop. ";
        said.Say($"{(problem is null ? ending : "")}The log is {log.Path}."
            + (client.LogHasPlan ? "" : " It cannot be replayed, because no case began or was restored in it."));
        return problem is null ? ExitCode.Done : ExitCode.Failed;
    }
}
