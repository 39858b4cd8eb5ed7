using System.ComponentModel;
using System.Diagnostics;
using SharpFuzz;

namespace NanoTiva.Fuzz;

/// <summary>Runs AFL++ on an instrumented copy of this program.</summary>
internal static class Afl
{
    public const string ChildFlag = "--under-afl";

    private const string HangMs = "5000";

    private static readonly string[] Figures =
        ["run_time", "execs_done", "corpus_count", "edges_found", "saved_crashes", "saved_hangs"];

    /// <param name="folder">A run that is already there is continued.</param>
    public static int Run(string name, ITarget target, int seconds, string folder)
    {
        string program = Instrument(Directory.CreateDirectory(Path.Combine(folder, "bin")).FullName);
        string seeds = Directory.CreateDirectory(Path.Combine(folder, "seeds")).FullName;
        foreach ((int index, byte[] seed) in target.Seeds().Index())
        {
            File.WriteAllBytes(Path.Combine(seeds, $"{index}"), seed);
        }

        var start = new ProcessStartInfo(
            "afl-fuzz",
            ["-i", seeds, "-o", folder, "-V", $"{seconds}", "-t", HangMs, "-G", "16384", "dotnet", program, name,
                ChildFlag]);
        foreach (string option in (string[])
            ["SKIP_BIN_CHECK", "SKIP_CPUFREQ", "NO_AFFINITY", "I_DONT_CARE_ABOUT_MISSING_CRASHES", "AUTORESUME"])
        {
            start.Environment["AFL_" + option] = "1";
        }

        try
        {
            using Process afl = Process.Start(start)!;
            afl.WaitForExit();
            return afl.ExitCode == 0 ? Report(Path.Combine(folder, "default")) : 1;
        }
        catch (Win32Exception)
        {
            Console.Error.WriteLine("afl-fuzz was not found. Debian's package is afl++.");
            return 2;
        }
    }

    private static string Instrument(string folder)
    {
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory))
        {
            File.Copy(file, Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        }

        Fuzzer.Instrument(Path.Combine(folder, "NanoTiva.Core.dll"), _ => true, Options.Value);
        Fuzzer.Instrument(Path.Combine(folder, "NanoTiva.Firmware.dll"), _ => true, Options.Value);

        // The log's reader is on the host. The emulators' branches would only distract the search.
        Fuzzer.Instrument(
            Path.Combine(folder, "nanotiva.dll"),
            type => type.Contains(".Log", StringComparison.Ordinal),
            Options.Value);
        return Path.Combine(folder, Path.GetFileName(typeof(Afl).Assembly.Location));
    }

    private static int Report(string folder)
    {
        Console.WriteLine(string.Join('\n', File.ReadLines(Path.Combine(folder, "fuzzer_stats"))
            .Where(line => Figures.Contains(line.Split(' ')[0]))));
        string[] found = [.. ((string[])["crashes", "hangs"])
            .SelectMany(kind => Directory.GetFiles(Path.Combine(folder, kind), "id*"))];
        Array.ForEach(found, Console.WriteLine);
        return found is [] ? 0 : 1;
    }
}
