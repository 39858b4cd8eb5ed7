using NanoTiva.Control;

namespace NanoTiva.Lab;

/// <summary>The estimator's view of the patient at one time. Later readings do not change it.</summary>
public sealed class ResponseEstimate
{
    internal ResponseEstimate(ResponseEstimator estimator, double nominalC50)
    {
        (Sensitivity, BisOffset) = (estimator.Sensitivity, estimator.Offset);
        Candidates grid = estimator.Candidates;
        IEnumerable<(double C50, double Gamma, double Ke0)> responses =
            from ke0 in estimator.Sites.Ke0PerSecond
            from gamma in grid.Gamma
            from half in grid.HalfPotency
            select (half * nominalC50, gamma, 60 * ke0);
        Candidates = [.. responses.Zip(estimator.Weights, (r, weight) => new Candidate(weight, r.C50, r.Gamma, r.Ke0))];
    }

    /// <summary>The nominal patient's need for drug at BIS 50, over this one's. Above 1, this one needs less.</summary>
    public double Sensitivity { get; }

    /// <summary>The BIS points that the drugs do not explain, such as those from surgical stimulation.</summary>
    public double BisOffset { get; }

    /// <summary>The possible patients that the estimator weighs. Their probabilities add up to 1.</summary>
    public IReadOnlyList<Candidate> Candidates { get; }
}

/// <summary>One possible response to the drugs, and how probable the estimator finds it.</summary>
public sealed class Candidate
{
    internal Candidate(double probability, double propofolC50, double gamma, double ke0PerMinute) =>
        (Probability, PropofolC50, Gamma, Ke0PerMinute) = (probability, propofolC50, gamma, ke0PerMinute);

    /// <summary>From 0 to 1.</summary>
    public double Probability { get; }

    /// <summary>The concentration of propofol alone that gives half the full effect, in µg/mL.</summary>
    public double PropofolC50 { get; }

    /// <summary>The slope of the Hill curve.</summary>
    public double Gamma { get; }

    /// <summary>The rate constant of propofol's effect site.</summary>
    public double Ke0PerMinute { get; }
}
