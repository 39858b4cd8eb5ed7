namespace NanoTiva.Host.Setup;

/// <summary>Something that was done to a case, for the report to mark.</summary>
/// <param name="IsStepStimulus">A constant rise in BIS. The step metrics are taken on a case's first.</param>
internal sealed record CaseMark(double AtSeconds, double ForSeconds, string Label, bool IsStepStimulus = false)
{
    // A scenario's events and a log's commands are both labelled with the operator's command.
    private string Command => Label.Split(' ')[0];

    /// <summary>
    /// When the operator stopped the drugs for good, so that the patient should wake: the first <c>end</c> or
    /// <c>stop</c> after which they were not started again. Null if they were given to the last.
    /// </summary>
    public static double? WakingFrom(IReadOnlyList<CaseMark> marks)
    {
        double started = marks.Where(mark => mark.Command is "start" or "manual").Max(m => (double?)m.AtSeconds) ?? 0;
        return marks.Where(mark => mark.Command is "stop" or "end" && mark.AtSeconds > started)
            .Min(mark => (double?)mark.AtSeconds);
    }
}
