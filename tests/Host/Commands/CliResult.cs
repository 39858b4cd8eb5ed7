using NanoTiva.Host.Commands;

namespace NanoTiva.Tests.Host;

/// <summary>What a command line did, run in this process.</summary>
internal sealed record CliResult(int Code, string Output, string Error)
{
    public static CliResult Of(params string[] args) => Capture((output, error) => Cli.Run(args, output, error));

    public static CliResult Of(CliCommand command, params string[] args) =>
        Capture((output, error) => Cli.Run([command], args, output, error));

    public CliResult AssertDone()
    {
        Assert.AreEqual(0, Code, Error);
        return this;
    }

    public void AssertRefused(string cause)
    {
        Assert.AreEqual(2, Code, Error);
        Assert.Contains(cause, Error);
        Assert.DoesNotContain("   at ", Error);
        Assert.AreEqual("", Output);
    }

    private static CliResult Capture(Func<TextWriter, TextWriter, int> run)
    {
        using StringWriter output = new(), error = new();
        return new CliResult(run(output, error), output.ToString(), error.ToString());
    }
}
