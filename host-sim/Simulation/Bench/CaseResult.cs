using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>The solver's multiply-adds over a case.</summary>
internal sealed record SolverWork(int Steps, long Total, int Max, int CappedSteps);

/// <summary>A finished case.</summary>
/// <param name="Settings">What the controller's plan was made from, the patient included.</param>
/// <param name="Rows">One row a second, from time 0 to the end inclusive.</param>
/// <param name="Work">Null when no MPC ran or its work is not known.</param>
internal sealed record CaseResult(
    string ScenarioName,
    int Seed,
    PlanSettings Settings,
    IReadOnlyList<TraceRow> Rows,
    IReadOnlyList<CaseMark> Marks,
    SolverWork? Work)
{
    /// <summary>What the user calls the controller, if that is known.</summary>
    public string? ControllerName { get; init; }

    /// <summary>Null unless the controller is a program.</summary>
    public CutAnswers? Cuts { get; init; }
}
