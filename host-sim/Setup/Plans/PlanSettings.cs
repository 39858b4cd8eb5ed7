using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>One drug's syringe, pump and limits. Amounts are mg for propofol and µg for remifentanil.</summary>
internal sealed record DrugSettings(double AmountPerMl, double MaxRatePerSecond)
{
    public double SyringeMl { get; init; } = 60;

    public double BoreMm { get; init; } = 26.59;

    public int PumpAddress { get; init; }

    /// <summary>The ceiling on the model's effect-site concentration, or null for none.</summary>
    public double? CeilingCe { get; init; }

    /// <summary>Per mg or µg, in any currency. Only the least-cost preference reads it.</summary>
    public double Price { get; init; }

    /// <summary>The entry of Q for plasma.</summary>
    public double PlasmaWeight { get; init; } = 1;

    /// <summary>The entry of Q for the effect site.</summary>
    public double EffectWeight { get; init; } = 10;

    /// <summary>The entry of R.</summary>
    public double RateWeight { get; init; } = 1;

    /// <summary>The paper's m̲, a bound on the slow compartments' return flow. Only its controller reads it.</summary>
    public double CompensationBound { get; init; }

    /// <summary>The stated limit, or what the NE-1000's fastest plunger speed gives if that is less.</summary>
    public double ReachableRatePerSecond => Math.Min(MaxRatePerSecond, 2.4 * BoreMm * BoreMm * AmountPerMl / 3600);

    public void Validate(string name, string amount, string concentration)
    {
        BadInputException.ThrowIfOutside(AmountPerMl, 1, 100, $"the {name} concentration", $"{amount}/mL");
        BadInputException.ThrowIfOutside(MaxRatePerSecond, 0.05, 50, $"the greatest rate of {name}", $"{amount}/s");
        BadInputException.ThrowIfOutside(SyringeMl, 5, 140, $"the {name} syringe", "mL");
        BadInputException.ThrowIfOutside(BoreMm, 10, 50, $"the {name} syringe's bore", "mm");
        BadInputException.ThrowIfOutside(PumpAddress, 0, DrugPlan.MaxPumpAddress, $"the {name} pump's address");
        BadInputException.ThrowIfOutside(CeilingCe ?? 1, 0.5, 50, $"the {name} ceiling", concentration);
        BadInputException.ThrowIfOutside(Price, 0, 1e6, $"the price of {name}");
        BadInputException.ThrowIfOutside(PlasmaWeight, 0, 1e4, $"Q for {name} in plasma");
        BadInputException.ThrowIfOutside(EffectWeight, 1e-3, 1e4, $"Q for {name} at the effect site");
        BadInputException.ThrowIfOutside(RateWeight, 1e-3, 1e4, $"R for {name}");
    }
}

/// <summary>Everything that a plan is made from. Start from <see cref="Tunings.For"/>.</summary>
internal sealed record PlanSettings(ControllerKind Controller, Demographics Patient)
{
    private static readonly Dictionary<ControllerKind, EstimatorPlan> UsualEstimators =
        Enum.GetValues<ControllerKind>().ToDictionary(kind => kind, MpcDefaults.Estimator);

    public PropofolModel PropofolModel { get; init; }

    public RemifentanilModel RemifentanilModel { get; init; }

    public DrugSettings Propofol { get; init; } = new(20, 6.67) { CompensationBound = 0.12 };

    public DrugSettings Remifentanil { get; init; } = new(50, 16.67) { CompensationBound = 0.27 };

    public double TargetBis { get; init; } = 50;

    public int Horizon { get; init; } = 24;

    public int PeriodSeconds { get; init; } = 5;

    public PreferenceKind Preference { get; init; }

    /// <summary>(µg/s of remifentanil) / (mg/s of propofol), for the ratio preference and the PID.</summary>
    public double Ratio { get; init; } = 2;

    /// <summary>In ng/mL: the level that the remifentanil preference holds, and the floor under least cost.</summary>
    public double RemifentanilCe { get; init; }

    /// <summary>In ng/mL: the least remifentanil that the MPC aims for, whatever the BIS.</summary>
    public double RemifentanilFloorCe { get; init; }

    public MonitorProtocol Monitor { get; init; }

    /// <summary>Whether readings from a demonstration or simulator sensor count as valid.</summary>
    public bool AcceptSimulatorSensor { get; init; }

    /// <summary>The weight of V_d, or null for the usual one.</summary>
    public double? PreferenceWeight { get; init; }

    public CustomPreference CustomPreference { get; init; } = CustomPreference.None;

    /// <summary>How far the controller takes the monitor to lag behind the patient.</summary>
    public int AssumedDelaySeconds { get; init; } = UsualEstimators[Controller].DelaySeconds;

    /// <summary>The accepted chance that a dose in induction takes the patient too deep.</summary>
    public double Risk { get; init; } = UsualEstimators[Controller].Risk;

    /// <summary>The rest of the estimator's tuning. Change a copy of it, since settings share it.</summary>
    public EstimatorPlan Estimator { get; init; } = UsualEstimators[Controller];

    public PidSettings Pid { get; init; } = PidSettings.Published;

    public ModelledPatient Models => new(Patient, PropofolModel, RemifentanilModel);

    /// <summary>A user's own V_d is taken as it is written, unless they weigh it too.</summary>
    public double PreferenceWeightInForce =>
        PreferenceWeight ?? (Preference == PreferenceKind.Custom ? 1 : MpcDefaults.PreferenceWeight(Controller));

    /// <summary>These settings with both entries of R multiplied, which makes the LQR law gentler.</summary>
    public PlanSettings WithRateWeights(double factor) => this with
    {
        Propofol = Propofol with { RateWeight = factor * Propofol.RateWeight },
        Remifentanil = Remifentanil with { RateWeight = factor * Remifentanil.RateWeight },
    };

    /// <summary>Throws <see cref="BadInputException"/> for a setting that no plan can have.</summary>
    public void Validate()
    {
        Patient.Validate();
        LeanBodyMass.Validate(Models);
        Propofol.Validate("propofol", "mg", "µg/mL");
        Remifentanil.Validate("remifentanil", "µg", "ng/mL");
        BadInputException.ThrowIfOutside(TargetBis, Plan.MinTargetBis, Plan.MaxTargetBis, "the target BIS");
        BadInputException.ThrowIfOutside(Horizon, Plan.MinHorizon, Plan.MaxHorizon, "the horizon", "steps");
        BadInputException.ThrowIfOutside(PeriodSeconds, 1, Plan.MaxPeriodSeconds, "the period", "s");
        BadInputException.ThrowIfOutside(Ratio, 0, 20, "the ratio of remifentanil to propofol");
        BadInputException.ThrowIfOutside(
            RemifentanilCe, 0, Remifentanil.CeilingCe ?? 20, "the remifentanil concentration to hold", "ng/mL");
        BadInputException.ThrowIfOutside(
            AssumedDelaySeconds, 0, EstimatorPlan.MaxDelaySeconds, "the assumed delay", "s");
        BadInputException.ThrowIfOutside(
            RemifentanilFloorCe, 0, Remifentanil.CeilingCe ?? 20, "the floor under remifentanil", "ng/mL");
        BadInputException.ThrowIfOutside(Risk, 0.001, 1, "the risk of too deep an induction");
        BadInputException.ThrowIfOutside(PreferenceWeightInForce, 0, 1e9, "the weight of the preference");
        CustomPreference.Validate();
        bool propofolAlone = Preference == PreferenceKind.Ratio && Ratio == 0;
        if (propofolAlone && (RemifentanilFloorCe > 0 || Controller == ControllerKind.Paper))
        {
            throw new BadInputException(
                "a ratio of 0 means no remifentanil, but " + (RemifentanilFloorCe > 0
                    ? "remifentanil_floor_ce asks for some. Leave one of them out."
                    : "the paper's formulation has a floor under both rates. Use another controller."));
        }

        Pid.Validate();
        if (ControllerKinds.IsPid(Controller) && Preference != PreferenceKind.Ratio)
        {
            throw new BadInputException("the PID doses in a fixed ratio, so it cannot follow another preference.");
        }
    }
}
