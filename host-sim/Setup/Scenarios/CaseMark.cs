namespace NanoTiva.Host.Setup;

/// <summary>Something that was done to a case, for the report to mark.</summary>
/// <param name="IsStepStimulus">A constant rise in BIS. The step metrics are taken on a case's first.</param>
internal sealed record CaseMark(double AtSeconds, double ForSeconds, string Label, bool IsStepStimulus = false);
