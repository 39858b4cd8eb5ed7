using System.Collections.Immutable;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>A learnt parameter's variance at the start, the variance added each second, and its first value.</summary>
internal sealed record Uncertainty(double Prior, double Drift, double Start = 0)
{
    public static Uncertainty None { get; } = new(0, 0);
}

/// <summary>A leg of the induction: the share of the needed potency at its start, and its length.</summary>
internal sealed record OpeningLeg(double Share, double Seconds);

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

    public Uncertainty Floor { get; init; } = Uncertainty.None;

    public Uncertainty Offset { get; init; } = Uncertainty.None;

    /// <summary>The same throughout the case.</summary>
    public double SwingVariance { get; init; }

    public double SwingSeconds { get; init; } = 1;

    public double RiseShare { get; init; }

    public double FallShare { get; init; }

    public double EarlyOffsetDrift { get; init; }

    public double EarlySeconds { get; init; }

    public double ReadingVariance { get; init; } = 1;

    public double LookAheadSeconds { get; init; }

    public ImmutableList<OpeningLeg> Opening { get; init; } = [];

    public double RemifentanilLagSeconds { get; init; }

    public double GiveWayShare { get; init; }

    public double KeptRateShare { get; init; }

    public void Fill(EstimatorPlan plan, int delaySeconds)
    {
        Uncertainty swing = new(SwingVariance, 2 * SwingVariance / SwingSeconds);
        Uncertainty[] all =
            [PropofolPotency, RemifentanilPotency, PropofolSpeed, RemifentanilSpeed, Slope, Floor, Offset, swing];
        foreach ((int i, Uncertainty parameter) in all.Index())
        {
            (plan.PriorVariance[i], plan.Drift[i], plan.Start[i]) = parameter;
        }

        foreach ((int i, OpeningLeg leg) in Opening.Index())
        {
            (plan.OpeningShare[i], plan.OpeningSeconds[i]) = leg;
        }

        (plan.SwingSeconds, plan.RiseShare, plan.FallShare) = (SwingSeconds, RiseShare, FallShare);
        (plan.EarlyOffsetDrift, plan.EarlySeconds) = (EarlyOffsetDrift, EarlySeconds);
        (plan.ReadingVariance, plan.DelaySeconds) = (ReadingVariance, delaySeconds);
        plan.LookAheadSeconds = LookAheadSeconds;
        plan.RemifentanilLagSeconds = RemifentanilLagSeconds;
        (plan.GiveWayShare, plan.KeptRateShare) = (GiveWayShare, KeptRateShare);
    }
}
