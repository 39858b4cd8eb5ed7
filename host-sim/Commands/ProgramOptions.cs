using System.CommandLine;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;

namespace NanoTiva.Host.Commands;

/// <summary>--plant, and the time that any of a user's programs has for an answer.</summary>
internal sealed class ProgramOptions
{
    public Option<ExternalProgram?> Plant { get; } = CliOptions.Parsed<ExternalProgram?>(
        "--plant", "COMMAND", "A program to be the patient", command => new("the plant", command));

    public Option<double?> Timeout { get; } = CliOptions.Number(
        "--program-timeout",
        "SECONDS",
        $"How long a program may take to answer; {ProgramPool.UsualTimeoutSeconds} by default",
        0.1,
        1e6);

    /// <summary>Such a rate is often a slip of units, which the supervisor's cut would otherwise hide.</summary>
    public static void WarnOfCuts(TextWriter error, NamedController controller, double outOfRangeSteps)
    {
        if (outOfRangeSteps > 0)
        {
            Cli.Print(error, $"warning: the supervisor cut {outOfRangeSteps} answers of '{controller.Name}' that were "
                + "negative or above the greatest rate. Rates are in mg/s and µg/s.");
        }
    }

    /// <summary>It starts no process until a case needs one.</summary>
    public ProgramPool Pool(ParseResult line) => new(line.GetValue(Timeout) ?? ProgramPool.UsualTimeoutSeconds)
    {
        Warn = warning => Cli.Print(line.InvocationConfiguration.Error, $"warning: {warning}"),
    };
}
