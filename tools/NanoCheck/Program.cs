using Mono.Cecil;

namespace NanoTiva.NanoCheck;

internal static class Program
{
    private static int Main(string[] args) => Run(args, Console.Out);

    /// <summary>Prints each finding in MSBuild's error format. Returns 0 if clean, 1 if not, 2 for bad input.</summary>
    public static int Run(string[] args, TextWriter output)
    {
        if (args.Length < 2)
        {
            output.WriteLine("Usage: NanoTiva.NanoCheck ASSEMBLY REFERENCE...");
            return 2;
        }

        try
        {
            using var resolver = new DefaultAssemblyResolver();
            foreach (string reference in args[1..])
            {
                resolver.AddSearchDirectory(Path.GetDirectoryName(Path.GetFullPath(reference)));
            }

            using var module =
                ModuleDefinition.ReadModule(args[0], new ReaderParameters { AssemblyResolver = resolver });
            List<Finding> findings = RuntimeSubset.Check(module);
            foreach (Finding finding in findings)
            {
                output.WriteLine($"NanoCheck : error NANO{(int)finding.Rule:000}: {finding.Where}: {finding.Message}");
            }

            output.WriteLine(
                $"NanoCheck: bytecode {SizeLimits.BytecodeBytes(module)} of {SizeLimits.MaxTableBytes} bytes, " +
                $"initialiser data {SizeLimits.InitialiserBytes(module)} of {SizeLimits.MaxInitialiserBytes}.");
            return findings.Count == 0 ? 0 : 1;
        }
        catch (Exception error) when (error is IOException or BadImageFormatException)
        {
            output.WriteLine($"NanoCheck : error NANO000: cannot read the assembly: {error.Message}");
            return 2;
        }
    }
}
