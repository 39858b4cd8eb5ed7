using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Host;

/// <summary>Cases drawn from formulas, whose metrics can be worked out on paper.</summary>
internal static class MadeUpCase
{
    public static Demographics Patient { get; } = new(Sex.Male, 40, 175, 80);

    /// <summary>Measured BIS follows <paramref name="bis"/>, true BIS is 1 higher, and the rates are steady.</summary>
    public static CaseResult Of(int seconds, Func<int, double?> bis, Func<TraceRow, TraceRow>? change = null) => new(
        "made-up",
        7,
        Tunings.For(ControllerKind.Clinical, Patient),
        [
            .. Enumerable.Range(0, seconds + 1)
                .Select(t => new TraceRow(
                    t, 50, "automatic", "", bis(t) + 1, bis(t), 95,
                    new(0.2, 3.5, 3, 0.25, 0.125, 3.25), new(0.4, 6, 5, 0.5, 0.375, 5.5)))
                .Select(change ?? (row => row)),
        ],
        [],
        new SolverWork(200, 500_000, 9000, 1));
}
