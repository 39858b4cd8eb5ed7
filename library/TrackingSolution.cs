using NanoTiva.Control;
using NanoTiva.Qp;

namespace NanoTiva.Lab;

/// <summary>The result of one solve of the tracking QP. Later solves do not change it.</summary>
public sealed class TrackingSolution
{
    private readonly DrugSolution? propofol, remifentanil;

    internal TrackingSolution(QpStatus status, TrackingQp qp, int horizon)
    {
        (Status, Work) = (status, qp.Work);
        if (status == QpStatus.Optimal)
        {
            propofol = new DrugSolution(qp.Propofol, qp.Solver.First, horizon);
            remifentanil = new DrugSolution(qp.Remifentanil, qp.Solver.Second, horizon);
        }
    }

    /// <summary>How the solve ended.</summary>
    public QpStatus Status { get; }

    /// <summary>The solver's multiply-adds. The firmware allows 40,000 in one period.</summary>
    public int Work { get; }

    /// <summary>Propofol's part of the optimum, in mg/s and µg/mL.</summary>
    /// <exception cref="InvalidOperationException">The status is not <see cref="QpStatus.Optimal"/>.</exception>
    public DrugSolution Propofol => propofol ?? throw NoOptimum();

    /// <summary>Remifentanil's part of the optimum, in µg/s and ng/mL.</summary>
    /// <exception cref="InvalidOperationException">The status is not <see cref="QpStatus.Optimal"/>.</exception>
    public DrugSolution Remifentanil => remifentanil ?? throw NoOptimum();

    private InvalidOperationException NoOptimum() => new($"The solve ended as {Status}, so it has no optimum.");
}
