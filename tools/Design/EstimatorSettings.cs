using NanoTiva.Plans;

namespace NanoTiva.Design;

/// <summary>A learnt parameter's variance at the start, and the variance added to it each second.</summary>
internal sealed record Uncertainty(double Prior, double Drift);

/// <summary>The estimator's tuning. <see cref="EstimatorPlan"/> says what each value does.</summary>
internal sealed record EstimatorSettings
{
    public Uncertainty PropofolPotency { get; init; } = new(0.05, 1.2e-4);

    public Uncertainty RemifentanilPotency { get; init; } = new(0.28, 1.2e-4);

    public Uncertainty PropofolSpeed { get; init; } = new(0.05, 1e-5);

    public Uncertainty RemifentanilSpeed { get; init; } = new(0.05, 1e-5);

    public Uncertainty Slope { get; init; } = new(0.11, 1e-6);

    public Uncertainty Offset { get; init; } = new(1, 0.46);

    public double StiffOffsetDrift { get; init; } = 0.016;

    public double StiffSeconds { get; init; } = 220;

    public double ReadingVariance { get; init; } = 87;

    public double LookAheadSeconds { get; init; } = 5;

    public double StartShare { get; init; } = 0.75;

    public double RampSeconds { get; init; } = 60;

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
