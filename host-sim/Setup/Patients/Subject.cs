using System.Collections.Immutable;

namespace NanoTiva.Host.Setup;

/// <summary>The whole truth about one simulated patient. A controller is told the demographics alone.</summary>
internal sealed record Subject(
    string Id,
    Demographics Demographics,
    Kinetics Propofol,
    Kinetics Remifentanil,
    ResponseSurface Response,
    int NoiseSeed)
{
    /// <summary>The delay of this patient's monitor, in place of the scenario's.</summary>
    public int? DelaySeconds { get; init; }

    /// <summary>The length of this patient's case, in place of the scenario's.</summary>
    public double? Minutes { get; init; }

    /// <summary>In place of the scenario's.</summary>
    public Disturbance? Disturbance { get; init; }

    /// <summary>The patient's cells in the columns that a study groups by. They play no part in the case.</summary>
    public ImmutableDictionary<string, string> Labels { get; init; } = ImmutableDictionary<string, string>.Empty;
}
