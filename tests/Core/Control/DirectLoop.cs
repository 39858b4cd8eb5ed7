using NanoTiva.Control;
using NanoTiva.Host.Setup;
using NanoTiva.Qp;

namespace NanoTiva.Tests.Core;

/// <summary>
/// Feeds a controller readings of the test's choosing, and tells it that its own rates were delivered.
/// </summary>
internal sealed class DirectLoop(PlanSettings settings)
{
    private int seconds;

    public Controller Controller { get; } = new(PlanSynthesis.Make(settings));

    public TrackingMpc Mpc => (TrackingMpc)Controller.Law;

    /// <summary>One second. Gives the step's status when a period began.</summary>
    public QpStatus? Second(double bis)
    {
        Controller.Observe(bis, 1);
        QpStatus? status = seconds++ % settings.PeriodSeconds == 0 ? Controller.Step() : null;
        Controller.Advance(Controller.PropofolMgPerSecond, Controller.RemifentanilUgPerSecond);
        return status;
    }
}
