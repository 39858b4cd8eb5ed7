using System.Collections.Concurrent;
using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>Shows a supervisor's state in a trace.</summary>
internal static class ControllerView
{
    private static readonly ConcurrentDictionary<Alarms, string> AlarmTexts = new();

    /// <summary>The alarms' names, separated by spaces.</summary>
    public static string Text(this Alarms alarms) => alarms == Alarms.None ? "" : AlarmTexts.GetOrAdd(
        alarms, static bits => string.Join(' ', Names.Alarms.Where((_, bit) => (((int)bits >> bit) & 1) != 0)));

    public static TraceRow With(this TraceRow row, Decision decision) =>
        row with { Mode = Names.Modes[(int)decision.Mode], Alarms = decision.Alarms.Text() };

    /// <summary>The row with the mode, the alarms and, while the MPC is in charge, its latest solution.</summary>
    public static TraceRow With(this TraceRow row, CaseSupervisor supervisor)
    {
        row = row.With(supervisor.Decision);
        if (supervisor.Decision.Mode != Mode.Automatic || supervisor.Dosing.Controller.Law is not TrackingMpc mpc)
        {
            return row.WithLearnt(supervisor);
        }

        return row.WithLearnt(supervisor) with
        {
            Propofol = row.Propofol with
            {
                Move = mpc.PropofolMove,
                SteadyInput = mpc.PropofolSteadyInput,
                SteadyLevel = mpc.PropofolSteadyLevel,
            },
            Remifentanil = row.Remifentanil with
            {
                Move = mpc.RemifentanilMove,
                SteadyInput = mpc.RemifentanilSteadyInput,
                SteadyLevel = mpc.RemifentanilSteadyLevel,
            },
        };
    }

    private static TraceRow WithLearnt(this TraceRow row, CaseSupervisor supervisor) =>
        supervisor.Dosing.Controller.Law is LearningMpc { Estimator: var estimator }
            ? row with { Sensitivity = estimator.Sensitivity, BisOffset = estimator.Offset }
            : row;
}
