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

    public PreferenceKind? Preference { get; init; }

    public double? Ratio { get; init; }

    public double? RemifentanilCe { get; init; }

    public bool? AcceptSimulatorSensor { get; init; }

    public PlanSettings Over(PlanSettings tuning) => tuning with
    {
        PropofolModel = PropofolModel ?? tuning.PropofolModel,
        RemifentanilModel = RemifentanilModel ?? tuning.RemifentanilModel,
        Propofol = Propofol.Over(tuning.Propofol),
        Remifentanil = Remifentanil.Over(tuning.Remifentanil),
        Horizon = Horizon ?? tuning.Horizon,
        PeriodSeconds = PeriodSeconds ?? tuning.PeriodSeconds,
        AssumedDelaySeconds = AssumedDelaySeconds ?? tuning.AssumedDelaySeconds,
        Preference = Preference ?? tuning.Preference,
        Ratio = Ratio ?? tuning.Ratio,
        RemifentanilCe = RemifentanilCe ?? tuning.RemifentanilCe,
        AcceptSimulatorSensor = AcceptSimulatorSensor ?? tuning.AcceptSimulatorSensor,
    };
}
