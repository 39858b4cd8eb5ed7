using NanoTiva.Control;

namespace NanoTiva.Lab;

/// <summary>Looks inside a running <see cref="Controller"/>. Unlike its own methods, these allocate.</summary>
public static class ControllerExtensions
{
    /// <summary>
    /// Does what <see cref="Controller.Step"/> does, and gives the solution of the QP that the controller posed, with
    /// what it has learnt, its chance constraint and the flow back from the tissues.
    /// </summary>
    /// <exception cref="ArgumentException">The controller is not an MPC.</exception>
    public static TrackingSolution StepWithSolution(this Controller controller)
    {
        ArgumentNullException.ThrowIfNull(controller);
        int horizon = Arguments.OfMpc(controller.Plan).Horizon;
        return new TrackingSolution(controller.Step(), ((TrackingMpc)controller.Law).Qp, horizon);
    }

    /// <summary>What the estimator has learnt so far. Reading it changes no later decision.</summary>
    /// <exception cref="ArgumentException">The controller has no estimator.</exception>
    public static ResponseEstimate Estimate(this Controller controller)
    {
        ArgumentNullException.ThrowIfNull(controller);
        return controller.Law is LearningMpc mpc
            ? new ResponseEstimate(mpc.Estimator, controller.Plan.Propofol.C50)
            : throw new ArgumentException(
                $"{controller.Plan.Controller} has no estimator. Only Clinical and Benchmark learn their patient.");
    }
}
