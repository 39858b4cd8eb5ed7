using System.CommandLine;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Host.Input;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

internal sealed class ControlCommand : CliCommand
{
    private readonly PortOptions portOptions = new();
    private readonly Option<string?> planFile = CliOptions.Text("--plan", "FILE", "A plan from 'nanotiva plan'");
    private readonly Option<bool> start = new("--start") { Description = "Start as soon as the devices are ready" };
    private readonly Option<string> outFolder = CliOptions.OutFolder("out");

    private readonly Option<string?> resume =
        CliOptions.Text("--resume", "LOG", "Take up the case in this log, add to it, and wait for 'start'");

    public ControlCommand()
        : base(
            "control",
            "Run the firmware on this computer's serial ports, with a live view and a line for the operator's commands",
            "control --plan case.plan --bis COM3 --propofol COM4 --remifentanil COM5 --start",
            "control --resume out/case-20260102-093000.log --bis COM3 --propofol COM4 --remifentanil COM5") =>
        Array.ForEach<Option>([planFile, .. portOptions.All, start, resume, outFolder], Add);

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        PortNames names = portOptions.Require(line);
        byte[]? planBytes = line.GetValue(planFile) is { } path ? PlanFile.Read(path) : null;
        Plan? named = planBytes is null ? null : Plan.FromBytes(planBytes);
        string? logPath = line.GetValue(resume);
        if (logPath is not null && line.GetValue(start))
        {
            throw new BadInputException("a resumed case waits for the operator. Leave out --start, and type 'start'.");
        }

        LoggedCase? past = logPath is null ? null : Resumption.Play(LogFile.Read(logPath), named);
        Plan plan = past?.Supervisor.Plan ?? named
            ?? throw new BadInputException("name a plan with --plan FILE. 'nanotiva plan' makes one.");
        PortNames.CheckAddresses(names.PumpsShareALine, plan.Propofol.PumpAddress, plan.Remifentanil.PumpAddress);
        DateTimeOffset now = DateTimeOffset.UtcNow;
        int secondsSince = past is null ? 0 : Resumption.SecondsSince(past, now);

        using var ports = new BenchPorts(names, plan.Monitor);
        using FileLog log =
            logPath is null ? FileLog.Create(line.GetRequiredValue(outFolder), now) : FileLog.Append(logPath);
        using var signals = new EndSignals();
        using Outbox said = new(output), warned = new(error);
        string[] introduction =
        [
            .. PlanText.Lines(plan),
            $"log: {log.Path}",
            "For research only, never for patients. Type start, stop, status or help. Ctrl-C stops the pumps.",
        ];
        IOperatorDesk desk = Desks.Open(plan, introduction, output, said, warned);
        if (plan.Propofol.PumpAddress == plan.Remifentanil.PumpAddress
            && AdapterNames.SwapWarning(names.Propofol, names.Remifentanil) is { } warning)
        {
            desk.Warn($"warning: {warning}");
        }

        var wiring = new Wiring
        {
            Monitor = ports.Monitor,
            MonitorProtocol = plan.Monitor,
            Propofol = ports.Propofol,
            Remifentanil = ports.Remifentanil,
            Operator = desk.Port,
            Log = log,
            UnixSeconds = now.ToUnixTimeSeconds(),
        };
        var firmware = new ControlLoop(wiring);
        var clock = new ComputerClock();
        _ = past is null
            ? firmware.LoadPlan(planBytes)
            : firmware.Resume(past.Supervisor, past.PlanBytes, past.Last, secondsSince, clock.NowMs());
        if (past is not null)
        {
            desk.Say($"Resumed with the drug history, {secondsSince} s after the log's end. Type start to go on.");
        }

        string[] unconfirmed;
        using (desk)
        {
            unconfirmed = Serve(firmware, wiring, clock, line.GetValue(start), () => signals.Requested, ports, desk);
        }

        foreach (string drug in unconfirmed)
        {
            warned.Say($"THE {drug.ToUpperInvariant()} PUMP DID NOT CONFIRM THE STOP. Check it now. If it was "
                + "running, its own time-out should stop it within 5 s.");
        }

        said.Say((unconfirmed is [] ? "Both pumps confirmed the stop. " : "") + $"The log is {log.Path}.");
        return unconfirmed is [] ? ExitCode.Done : ExitCode.Failed;
    }

    private static string[] Serve(
        ControlLoop firmware, Wiring wiring, Clock clock, bool start, Func<bool> ended, BenchPorts ports,
        IOperatorDesk desk)
    {
        Action<string> warn = desk.Warn;
        var session = new ControlSession(firmware, clock, warn) { AsksToStart = start };
        try
        {
            while (!ended())
            {
                desk.Tend(firmware.Case.Supervisor.Plan);
                session.Step();
                ports.Report(warn);
            }

            return session.StopPumps();
        }
        catch
        {
            LastResort.StopPumps(firmware, wiring, clock);
            warn("The controller has failed. Both pumps were told to stop, but check them now.");
            throw;
        }
    }
}
