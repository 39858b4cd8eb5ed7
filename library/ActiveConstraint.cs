namespace NanoTiva.Lab;

/// <summary>What an inequality of the tracking QP bounds.</summary>
public enum ConstraintKind
{
    /// <summary>A move within the horizon. The chance constraint is an upper bound on propofol's move 0.</summary>
    Move = 0,

    /// <summary>A facet of the terminal set: the terminal law's input at a step from N on.</summary>
    TerminalSet = 1,

    /// <summary>The steady input, which must lie strictly inside the input's bounds.</summary>
    SteadyInput = 2,

    /// <summary>The steady level's soft limits: the drug's ceiling, and remifentanil's floor.</summary>
    SteadyLevel = 3,
}

/// <summary>An inequality that is active at an optimum.</summary>
public sealed class ActiveConstraint
{
    private ActiveConstraint(ConstraintKind kind, int? step, bool isUpper) =>
        (Kind, Step, IsUpper) = (kind, step, isUpper);

    /// <summary>What it bounds.</summary>
    public ConstraintKind Kind { get; }

    /// <summary>The period, counted from 0, whose input is at its bound. Null for the steady state's bounds.</summary>
    public int? Step { get; }

    /// <summary>Whether it is the upper bound that is active.</summary>
    public bool IsUpper { get; }

    /// <summary>Such as "Move 0 at its upper bound".</summary>
    public override string ToString() =>
        $"{Kind}{(Step is null ? "" : $" {Step}")} at its {(IsUpper ? "upper" : "lower")} bound";

    // TrackingRows gives the order of the rows.
    internal static ActiveConstraint OfRow(int row, int horizon, bool isUpper) => (row - horizon) switch
    {
        < 0 => new(ConstraintKind.Move, row, isUpper),
        < 2 => new(ConstraintKind.TerminalSet, row, isUpper),
        2 => new(ConstraintKind.SteadyInput, null, isUpper),
        3 => new(ConstraintKind.SteadyLevel, null, isUpper),
        _ => new(ConstraintKind.TerminalSet, row - 2, isUpper),
    };
}
