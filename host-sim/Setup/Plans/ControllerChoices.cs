using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>What a scenario states of one drug's <see cref="DrugSettings"/>. Null keeps the tuning's value.</summary>
internal sealed record DrugChoices
{
    public double? AmountPerMl { get; init; }

    public double? MaxRatePerSecond { get; init; }

    public double? SyringeMl { get; init; }

    public double? BoreMm { get; init; }

    public int? PumpAddress { get; init; }

    /// <summary>Infinity turns the tuning's ceiling off.</summary>
    public double? CeilingCe { get; init; }

    public double? Price { get; init; }

    public double? PlasmaWeight { get; init; }

    public double? EffectWeight { get; init; }

    public double? RateWeight { get; init; }

    public DrugSettings Over(DrugSettings tuning) => tuning with
    {
        AmountPerMl = AmountPerMl ?? tuning.AmountPerMl,
        MaxRatePerSecond = MaxRatePerSecond ?? tuning.MaxRatePerSecond,
        SyringeMl = SyringeMl ?? tuning.SyringeMl,
        BoreMm = BoreMm ?? tuning.BoreMm,
        PumpAddress = PumpAddress ?? tuning.PumpAddress,
        CeilingCe = CeilingCe is double.PositiveInfinity ? null : CeilingCe ?? tuning.CeilingCe,
        Price = Price ?? tuning.Price,
        PlasmaWeight = PlasmaWeight ?? tuning.PlasmaWeight,
        EffectWeight = EffectWeight ?? tuning.EffectWeight,
        RateWeight = RateWeight ?? tuning.RateWeight,
    };
}

/// <summary>What a scenario states of one <see cref="PidPhase"/>. Null keeps the tuning's value.</summary>
internal sealed record PidChoices(double? Gain = null, double? TiSeconds = null, double? TdSeconds = null)
{
    public PidPhase Over(PidPhase tuning) =>
        new(Gain ?? tuning.Gain, TiSeconds ?? tuning.TiSeconds, TdSeconds ?? tuning.TdSeconds);
}

/// <summary>What a scenario states of the <see cref="PlanSettings"/>. Null keeps the tuning's value.</summary>
internal sealed record ControllerChoices
{
    public PropofolModel? PropofolModel { get; init; }

    public RemifentanilModel? RemifentanilModel { get; init; }

    public DrugChoices Propofol { get; init; } = new();

    public DrugChoices Remifentanil { get; init; } = new();

    public int? Horizon { get; init; }

    public int? PeriodSeconds { get; init; }

    public int? AssumedDelaySeconds { get; init; }

    public double? Risk { get; init; }

    public PreferenceKind? Preference { get; init; }

    public double? PreferenceWeight { get; init; }

    public double[][]? Quadratic { get; init; }

    public double[]? Linear { get; init; }

    public double? Ratio { get; init; }

    public double? RemifentanilCe { get; init; }

    public double? RemifentanilFloorCe { get; init; }

    public bool? AcceptSimulatorSensor { get; init; }

    public PidChoices PidInduction { get; init; } = new();

    public PidChoices PidMaintenance { get; init; } = new();

    public int? PidInductionSeconds { get; init; }

    public PlanSettings Over(PlanSettings tuning) => PreferenceOver(tuning) with
    {
        PropofolModel = PropofolModel ?? tuning.PropofolModel,
        RemifentanilModel = RemifentanilModel ?? tuning.RemifentanilModel,
        Propofol = Propofol.Over(tuning.Propofol),
        Remifentanil = Remifentanil.Over(tuning.Remifentanil),
        Horizon = Horizon ?? tuning.Horizon,
        PeriodSeconds = PeriodSeconds ?? tuning.PeriodSeconds,
        AssumedDelaySeconds = AssumedDelaySeconds ?? tuning.AssumedDelaySeconds,
        Risk = Risk ?? tuning.Risk,
        PreferenceWeight = PreferenceWeight ?? tuning.PreferenceWeight,
        CustomPreference = tuning.CustomPreference with
        {
            Quadratic = Quadratic ?? tuning.CustomPreference.Quadratic,
            Linear = Linear ?? tuning.CustomPreference.Linear,
        },

        // The tuning's floor belongs to the tuning's mix. A preference that is stated is followed as it is stated.
        RemifentanilFloorCe = RemifentanilFloorCe ?? (Preference is null
            ? Math.Min(tuning.RemifentanilFloorCe, Remifentanil.CeilingCe ?? double.MaxValue)
            : 0),
        AcceptSimulatorSensor = AcceptSimulatorSensor ?? tuning.AcceptSimulatorSensor,
        Pid = new(
            PidInduction.Over(tuning.Pid.Induction),
            PidMaintenance.Over(tuning.Pid.Maintenance),
            PidInductionSeconds ?? tuning.Pid.InductionSeconds),
    };

    // One scenario can serve several controllers. A PID follows only a ratio, and takes one that is stated beside
    // another preference. An infusion by target follows only a level, but a ratio of 0 still means none.
    private PlanSettings PreferenceOver(PlanSettings tuning) => tuning.Controller == ControllerKind.Tci
        ? tuning with
        {
            RemifentanilCe = RemifentanilCe
                ?? (Ratio == 0 ? 0 : Math.Min(tuning.RemifentanilCe, Remifentanil.CeilingCe ?? double.MaxValue)),
        }
        : tuning with
        {
            Preference = ControllerKinds.IsPid(tuning.Controller) && Ratio is not null
                ? PreferenceKind.Ratio
                : Preference ?? tuning.Preference,
            Ratio = Ratio ?? tuning.Ratio,
            RemifentanilCe = RemifentanilCe ?? tuning.RemifentanilCe,
        };
}
