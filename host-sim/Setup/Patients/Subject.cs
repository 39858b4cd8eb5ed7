namespace NanoTiva.Host.Setup;

/// <summary>The whole truth about one simulated patient. A controller is told the demographics alone.</summary>
internal sealed record Subject(
    string Id,
    Demographics Demographics,
    Kinetics Propofol,
    Kinetics Remifentanil,
    ResponseSurface Response,
    int NoiseSeed);
