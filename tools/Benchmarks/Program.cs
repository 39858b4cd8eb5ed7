using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace NanoTiva.Benchmarks;

internal static class Program
{
    private const string Usage = """
        Usage: dotnet run --project tools/Benchmarks -c Release -- COMMAND
          time [OPTION...]   Run the benchmarks. The options are BenchmarkDotNet's, such as --filter '*Solver*'.
          export FOLDER      Write the timed QPs and their solutions as CSV files, in a new folder.
        """;

    private static int Main(string[] args)
    {
        switch (args)
        {
            case ["time", .. var options]:
                return Time(options is [] ? ["--filter", "*"] : options);
            case ["export", { Length: > 0 } folder]:
                return Export(folder);
            default:
                Console.Error.WriteLine(Usage);
                return 2;
        }
    }

    // In this process, so that there is no generated project to restore and build.
    private static int Time(string[] options)
    {
        IConfig config = DefaultConfig.Instance.AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance));
        var summaries = BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(options, config).ToList();
        return summaries.Exists(each => each.HasCriticalValidationErrors || each.Reports.Any(r => !r.Success)) ? 1 : 0;
    }

    private static int Export(string folder)
    {
        try
        {
            if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Console.Error.WriteLine($"{folder} is not empty. Name a new folder.");
                return 2;
            }

            new PaperQps(new PaperRun()).Write(folder);
            foreach (int n in RandomQps.Sizes)
            {
                new RandomQps(n).Write(Path.Combine(folder, $"dense-{n}"));
            }

            Console.WriteLine($"Wrote {folder}. docs/solver.md describes the files.");
            return 0;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"Cannot write {folder}: {failure.Message}");
            return 1;
        }
    }
}
