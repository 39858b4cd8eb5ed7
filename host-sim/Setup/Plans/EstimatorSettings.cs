using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>A learnt parameter's variance at the start, and the variance added to it each second.</summary>
internal sealed record Uncertainty(double Prior, double Drift)
{
    public static Uncertainty None { get; } = new(0, 0);
}

/// <summary>
/// The estimator's tuning. <see cref="EstimatorPlan"/> says what each value does. The defaults learn nothing.
/// </summary>
internal sealed record EstimatorSettings
{
    public Uncertainty PropofolPotency { get; init; } = Uncertainty.None;

    public Uncertainty RemifentanilPotency { get; init; } = Uncertainty.None;

    public Uncertainty PropofolSpeed { get; init; } = Uncertainty.None;

    public Uncertainty RemifentanilSpeed { get; init; } = Uncertainty.None;

    public Uncertainty Slope { get; init; } = Uncertainty.None;

    public Uncertainty Offset { get; init; } = Uncertainty.None;

    public double StiffOffsetDrift { get; init; }

    public double StiffSeconds { get; init; }

    public double ReadingVariance { get; init; } = 1;

    public double LookAheadSeconds { get; init; }

    public double StartShare { get; init; } = 1;

    public double RampSeconds { get; init; } = 1;

    public void Fill(EstimatorPlan plan, int delaySeconds)
    {
        Uncertainty[] all = [PropofolPotency, RemifentanilPotency, PropofolSpeed, RemifentanilSpeed, Slope, Offset];
        plan.PriorVariance = [.. all.Select(parameter => parameter.Prior)];
        plan.Drift = [.. all.Select(parameter => parameter.Drift)];
        plan.StiffOffsetDrift = StiffOffsetDrift;
        plan.StiffSeconds = StiffSeconds;
        plan.ReadingVariance = ReadingVariance;
        plan.DelaySeconds = delaySeconds;
        plan.LookAheadSeconds = LookAheadSeconds;
        plan.StartShare = StartShare;
        plan.RampSeconds = RampSeconds;
    }
}
