using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Simulation;

/// <summary>Decides whether a log's drug history can be dosed on.</summary>
internal static class Resumption
{
    // The log counts seconds on a clock that the calendar's may have drifted from.
    private const int DriftSeconds = 5;

    /// <param name="plan">The plan that the operator expects it to have, if one was named.</param>
    /// <exception cref="BadInputException">It cannot.</exception>
    public static LoggedCase Play(byte[] bytes, Plan? plan)
    {
        var log = LoggedCase.Play(bytes);
        string? flaw = log switch
        {
            { GapAtByte: int at } => $"records are missing or damaged before byte {at}, so its doses are not all known",
            { Disagreements: > 0 } =>
                $"its own rules decide otherwise at {log.Disagreements} of its {log.Decisions} decisions, so it has "
                + "been altered",
            _ when plan is not null && plan.Checksum != log.Supervisor.Plan.Checksum =>
                "it was written with another plan. Check that it is this patient's log; it carries its own plan",
            { LastUnixSeconds: null } =>
                "it has no time of day, as a board's or a simulation's has not, so the time since is unknown",
            { Supervisor.HasHistory: false } => "no case was started in it. Run control without --resume",
            _ => null,
        };
        return flaw is null ? log : throw Refuse(flaw);
    }

    /// <exception cref="BadInputException">The clock cannot be right, or the case is long over.</exception>
    public static int SecondsSince(LoggedCase log, DateTimeOffset now) =>
        (now.ToUnixTimeSeconds() - log.LastUnixSeconds.GetValueOrDefault()) switch
        {
            < -DriftSeconds and long seconds =>
                throw Refuse($"it ends {-seconds} s in the future. Set this computer's clock"),
            > LoggedCase.MaxGapSeconds => throw Refuse("it ended over a week ago. Check this computer's clock"),
            long seconds => (int)Math.Max(0, seconds),
        };

    private static BadInputException Refuse(string flaw) => new($"the log cannot be resumed: {flaw}.");
}
