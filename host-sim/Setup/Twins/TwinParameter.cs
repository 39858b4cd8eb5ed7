namespace NanoTiva.Host.Setup;

/// <summary>
/// A parameter that is fitted to each twin, with its prior. Its score is its distance from the prior's centre, in the
/// prior's standard deviations: of the logarithm, but for the floor.
/// </summary>
/// <param name="Centre">For a patient who has typical kinetics.</param>
internal sealed record TwinParameter(
    string Name,
    Func<Subject, double> Centre,
    double Sd,
    Func<Subject, double> Of,
    Func<Subject, double, Subject> Set)
{
    private const double MaxScore = 3;

    /// <summary>Rounded to whole seconds when it is set.</summary>
    public static TwinParameter Delay { get; } = new(
        "delay_s", _ => 25, 0.4, s => s.DelaySeconds ?? 0, (s, x) => s with { DelaySeconds = (int)Math.Round(x) })
    {
        Max = 60,
    };

    /// <summary>The floor is E0 − Emax: the BIS that no dose goes below.</summary>
    public static IReadOnlyList<TwinParameter> All { get; } =
    [
        True("propofol_v1", typical => typical.Propofol.V1, 0.5),
        True("propofol_v2", typical => typical.Propofol.V2, 0.5),
        True("propofol_cl2", typical => typical.Propofol.Cl2, 0.4),
        True("propofol_ke0", typical => 0.7 * typical.Propofol.Ke0, 0.6),
        True("c50p", typical => 3.39 * Math.Exp(-0.00635 * (typical.Demographics.AgeYears - 35)), 0.4),
        True("c50r", _ => 19.3, 0.7),
        True("gamma", _ => 2.5, 0.45),
        new(
            "floor",
            _ => 18,
            10,
            s => s.Response.E0 - s.Response.Emax,
            (s, x) => s with { Response = s.Response with { Emax = s.Response.E0 - x } })
        {
            IsLinear = true,
            Max = 38,
        },
        Delay,
    ];

    private bool IsLinear { get; init; }

    private double Max { get; init; } = double.PositiveInfinity;

    /// <summary>The typical patient with these scores, in the order of <see cref="All"/>.</summary>
    public static Subject Apply(Subject typical, IEnumerable<double> scores) => All.Zip(scores).Aggregate(
        typical, (subject, each) => each.First.Set(subject, each.First.ValueAt(typical, each.Second)));

    public double LeastScore(Subject typical) => ScoreOf(typical, 0);

    public double MostScore(Subject typical) => ScoreOf(typical, Max);

    public double ScoreOf(Subject typical, double value) => Math.Clamp(
        (IsLinear ? value - Centre(typical) : Math.Log(value / Centre(typical))) / Sd, -MaxScore, MaxScore);

    /// <summary>A score beyond the limits gives the limit's value.</summary>
    public double ValueAt(Subject typical, double score)
    {
        double away = Sd * Math.Clamp(score, LeastScore(typical), MostScore(typical));
        return IsLinear ? Centre(typical) + away : Centre(typical) * Math.Exp(away);
    }

    private static TwinParameter True(string name, Func<Subject, double> centre, double sd)
    {
        TrueParameter parameter = TrueParameter.All.Single(each => each.Name == name);
        return new(name, centre, sd, parameter.Of, parameter.Set);
    }
}
