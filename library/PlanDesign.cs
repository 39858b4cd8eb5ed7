using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Lab;

/// <summary>
/// What to make a plan from. A setting that is left null keeps the controller's default, as in a scenario file.
/// </summary>
/// <param name="controller">The control law, whose tuning gives the defaults.</param>
/// <param name="patient">The patient whom the plan is for.</param>
public sealed class PlanDesign(ControllerKind controller, Patient patient)
{
    /// <summary>The BIS to hold, from 30 to 80.</summary>
    public double? TargetBis { get; init; }

    /// <summary>The time between control steps, from 1 to 10 s.</summary>
    public int? PeriodSeconds { get; init; }

    /// <summary>The number of moves N, from 2 to 40.</summary>
    public int? Horizon { get; init; }

    /// <summary>The diagonal of Q: propofol in plasma and at the effect site, then the same for remifentanil.</summary>
    public IReadOnlyList<double>? Q { get; init; }

    /// <summary>The diagonal of R: propofol, then remifentanil.</summary>
    public IReadOnlyList<double>? R { get; init; }

    /// <summary>The 2×2 positive semidefinite matrix of V_d = vₐᵀ·quadratic·vₐ + linear·vₐ, propofol first.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? PreferenceQuadratic { get; init; }

    /// <summary>The two linear terms of V_d. If only one of its two parts is given, the other is zero.</summary>
    public IReadOnlyList<double>? PreferenceLinear { get; init; }

    /// <summary>Multiplies V_d. For a V_d of your own it is 1 by default.</summary>
    public double? PreferenceWeight { get; init; }

    /// <summary>Makes the plan that <c>nanotiva plan</c> would make from the same settings.</summary>
    /// <exception cref="ArgumentException">The settings admit no plan. The message names the cause.</exception>
    public Plan MakePlan() => Plan.FromBytes(Arguments.Checked(() => PlanSynthesis.Make(Settings())).ToBytes());

    private static DrugChoices Weights(int drug, double[]? q, double[]? r) =>
        new() { PlasmaWeight = q?[2 * drug], EffectWeight = q?[2 * drug + 1], RateWeight = r?[drug] };

    private static double[]? Diagonal(IReadOnlyList<double>? entries, int count, string name) =>
        entries is null || entries.Count == count
            ? entries?.ToArray()
            : throw new ArgumentException($"{name} takes the {count} entries of its diagonal, not {entries.Count}.");

    private PlanSettings Settings()
    {
        ArgumentNullException.ThrowIfNull(patient);
        PlanSettings usual = Tunings.For(Arguments.Defined(controller), patient.Demographics);
        bool ownPreference = PreferenceQuadratic is not null || PreferenceLinear is not null;
        bool mpcSettings = ownPreference || (Q ?? R) is not null || (Horizon ?? PreferenceWeight) is not null;
        if (mpcSettings && !ControllerKinds.IsMpc(controller))
        {
            throw new ArgumentException($"{controller} is not an MPC, so it takes no horizon, weights or V_d.");
        }

        (double[]? q, double[]? r) = (Diagonal(Q, 4, nameof(Q)), Diagonal(R, 2, nameof(R)));
        var choices = new ControllerChoices
        {
            PeriodSeconds = PeriodSeconds,
            Horizon = Horizon,
            Propofol = Weights(0, q, r),
            Remifentanil = Weights(1, q, r),
            Preference = ownPreference ? PreferenceKind.Custom : null,
            Quadratic = PreferenceQuadratic?.Select(row => row.ToArray()).ToArray(),
            Linear = PreferenceLinear?.ToArray(),
            PreferenceWeight = PreferenceWeight,
        };
        return choices.Over(usual) with { TargetBis = TargetBis ?? usual.TargetBis };
    }
}
