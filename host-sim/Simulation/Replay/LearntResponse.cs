namespace NanoTiva.Host.Simulation;

/// <summary>What the estimator has learnt by one second.</summary>
/// <param name="Sensitivity">The nominal patient's need for drug, over this one's.</param>
/// <param name="Offset">BIS points that the drugs do not explain, lasting or not.</param>
internal readonly record struct LearntResponse(double Sensitivity, double Offset);
