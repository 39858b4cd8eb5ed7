using System.CommandLine;
using NanoTiva.Firmware;
using NanoTiva.Firmware.SelfTest;

namespace NanoTiva.Host.Commands;

internal sealed class SelfTestCommand() : CliCommand(
    "self-test", "Run the firmware's self-test here, for the digest that a board should print", "self-test")
{
    protected override int Run(ParseResult line, TextWriter output, TextWriter error)
    {
        var run = new SelfTestRun(BuiltInPlan.Bytes());
        Array.ForEach(run.Lines(), output.WriteLine);
        return run.Failure is null ? ExitCode.Done : ExitCode.Failed;
    }
}
