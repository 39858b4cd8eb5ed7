using System.CommandLine;
using NanoTiva.Firmware;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Operator;
using NanoTiva.Firmware.SelfTest;
using NanoTiva.Host.Results;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

internal sealed class SelfTestCommand : CliCommand
{
    private readonly Option<string?> port =
        CliOptions.Text("--port", "PORT", "Read a board's self-test from its operator port, and check its digest");

    public SelfTestCommand()
        : base(
            "self-test",
            "Run the firmware's self-test here, or check the report of a board that runs it",
            "self-test",
            "self-test --port COM3") => Add(port);

    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        using HostPort? serial =
            line.GetValue(port) is { } name ? HostPort.Open("--port", name, OperatorLink.Baud) : null;
        var here = new SelfTestRun(BuiltInPlan.Bytes());
        if (serial is null)
        {
            Array.ForEach(here.Lines(), output.WriteLine);
            return here.Failure is null ? ExitCode.Done : ExitCode.Failed;
        }

        output.WriteLine($"Waiting for the board's report on {serial.Name}. The test takes several minutes.");
        string[] report = BoardReport.Await(serial, new Clock());
        Array.ForEach(report, text => output.WriteLine(TerminalText.Safe(text)));
        if (BoardReport.ProblemWith(report, here.DigestLine) is { } problem)
        {
            Cli.Print(error, problem);
            return ExitCode.Failed;
        }

        output.WriteLine("The board's digest is the same as this computer's.");
        return ExitCode.Done;
    }
}
