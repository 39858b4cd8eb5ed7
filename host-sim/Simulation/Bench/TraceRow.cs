namespace NanoTiva.Host.Simulation;

/// <summary>One drug in one second. Units: mg/s and µg/mL for propofol, µg/s and ng/mL for remifentanil.</summary>
/// <param name="Rate">The mean rate that the pump delivered in the second from the row's time.</param>
/// <param name="Plasma">The patient's plasma concentration.</param>
/// <param name="Effect">The patient's effect-site concentration.</param>
/// <param name="Move">The MPC's latest first move v, if known.</param>
/// <param name="SteadyInput">The MPC's latest steady input v_a, if known.</param>
/// <param name="SteadyLevel">The concentration x_a at which v_a holds both fast compartments, if known.</param>
internal readonly record struct DrugSample(
    double Rate, double Plasma, double Effect, double? Move, double? SteadyInput, double? SteadyLevel);

/// <summary>One second of a case.</summary>
/// <param name="Mode">The supervisor's mode; empty when only the wires were watched.</param>
/// <param name="Alarms">Active alarms, separated by spaces.</param>
/// <param name="BisTrue">The patient's BIS with stimulation, before noise and delay. A recording has none.</param>
/// <param name="BisMeasured">What the monitor sent, when it was valid.</param>
internal readonly record struct TraceRow(
    int TimeSeconds,
    double Target,
    string Mode,
    string Alarms,
    double? BisTrue,
    double? BisMeasured,
    double? Sqi,
    DrugSample Propofol,
    DrugSample Remifentanil)
{
    /// <summary>What surgery adds to <see cref="BisTrue"/>. A recording has none.</summary>
    public double? Stimulation { get; init; }

    /// <summary>Added to the monitor's reading. Null in a recording, and while it takes the signal away.</summary>
    public double? Disturbance { get; init; }

    /// <summary>The drugs' potency as the estimator has learnt it, over the nominal one.</summary>
    public double? Sensitivity { get; init; }

    /// <summary>The part of the BIS that the estimator does not put down to the drugs.</summary>
    public double? BisOffset { get; init; }

    /// <summary>The suppression ratio that came with <see cref="BisMeasured"/>.</summary>
    public double? SuppressionPercent { get; init; }

    /// <summary>The muscle activity that came with <see cref="BisMeasured"/>.</summary>
    public double? EmgDb { get; init; }

    /// <summary>The further numbers that a plant answered in this second, by name.</summary>
    public IReadOnlyDictionary<string, double>? Signals { get; init; }
}
