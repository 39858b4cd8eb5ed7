using System.Text;
using NanoTiva.Firmware.Board;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Operator;
using NanoTiva.Firmware.SelfTest;

namespace NanoTiva.Host.Simulation;

/// <summary>Reads the report that a board's self-test repeats on its operator port.</summary>
internal static class BoardReport
{
    private const int PatienceMinutes = 60, PollMs = 50, LongestReport = 4096;

    /// <summary>The lines of the next whole report, from its heading to its verdict.</summary>
    /// <exception cref="IOException">None came, or the board runs the controller.</exception>
    public static string[] Await(IBytePort port, Clock clock)
    {
        byte[] chunk = new byte[LongestReport];
        string text = "";
        for (long endMs = clock.NowMs() + PatienceMinutes * 60_000; clock.NowMs() < endMs; clock.Sleep(PollMs))
        {
            text = text[Math.Max(0, text.Length - LongestReport)..]
                + Encoding.Latin1.GetString(chunk, 0, port.Read(chunk, 0, chunk.Length));
            if (text.Contains(OperatorLink.LogMark, StringComparison.Ordinal)
                || text.Contains(OperatorLink.PoweredUp, StringComparison.Ordinal))
            {
                throw new IOException("The board runs the controller. Flash the self-test's image first.");
            }

            string[] lines = text.Split("\r\n")[..^1];
            int last = Array.FindLastIndex(lines, IsVerdict);
            if (last >= 0 && Array.LastIndexOf(lines, SelfTestReport.Heading, last) is >= 0 and int first)
            {
                return lines[(first + 1)..(last + 1)];
            }
        }

        throw new IOException($"No report came in {PatienceMinutes} minutes. Check the board's jumper and cable.");
    }

    /// <summary>Null if the board passed, and sent the same pump commands as this computer does.</summary>
    public static string? ProblemWith(string[] report, string digestLine) =>
        report[^1] != SelfTestRun.PassedLine ? "the board's self-test failed."
        : report.Contains(digestLine) ? null
        : $"the board's digest differs from this computer's, which is '{digestLine}'. Either the two were built from "
            + "different sources, or the board computes other doses.";

    private static bool IsVerdict(string line) =>
        line == SelfTestRun.PassedLine || line.StartsWith(SelfTestReport.FailedMark, StringComparison.Ordinal);
}
