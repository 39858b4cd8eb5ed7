using NanoTiva.Design.Models;
using NanoTiva.Plans;

namespace NanoTiva.Design;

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
}

/// <summary>Everything that a plan is made from. Start from <see cref="Tunings.For"/>.</summary>
internal sealed record PlanSettings(ControllerKind Controller, Demographics Patient)
{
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

    public MonitorProtocol Monitor { get; init; }

    /// <summary>Whether readings from a demonstration or simulator sensor count as valid.</summary>
    public bool AcceptSimulatorSensor { get; init; }

    /// <summary>How far the controller takes the monitor to lag behind the patient.</summary>
    public int AssumedDelaySeconds { get; init; }

    /// <summary>Throws <see cref="BadInputException"/> for a setting that no plan can have.</summary>
    public void Validate() => Patient.Validate();
}
