using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>An emulated pump with its drug, its cable and the nurse who changes its syringe.</summary>
internal sealed class PumpStation(PumpName name, DrugSettings drug, SerialLink link, bool changeSyringes)
{
    private long? emptySinceUs;

    public PumpName Name => name;

    public SerialLink Link => link;

    public PumpEmulator Pump { get; } = new(link, drug.PumpAddress, drug.SyringeMl);

    /// <summary>What the pump pushes out, in mg/s or µg/s.</summary>
    public double RatePerSecond => Pump.FlowMlPerHour * drug.AmountPerMl / 3600;

    /// <summary>All that the pump has pushed out, in mg or µg.</summary>
    public double Delivered => Pump.DeliveredMl * drug.AmountPerMl;

    /// <summary>What reaches the patient of <see cref="RatePerSecond"/>.</summary>
    public double PatientRatePerSecond => Pump.Line.ReachesPatient ? RatePerSecond : 0;

    /// <summary>
    /// Puts the pump and its line in the state that the faults in force call for. Returns the bolus that the patient
    /// gets as a blockage clears, in mg or µg.
    /// </summary>
    public double Suffer(IReadOnlyList<ScenarioEvent> active)
    {
        PumpEvent[] mine = [.. active.OfType<PumpEvent>().Where(fault => fault.Pump == name)];
        Pump.PowerCut = mine.OfType<PumpPowerCutEvent>().Any() || active.OfType<MainsCutEvent>().Any();
        Pump.Share = mine.OfType<PumpSlipEvent>().Select(slip => slip.Share).Append(1).Min();
        Pump.Line.IsOut = mine.OfType<LineOutEvent>().Any();

        // With no syringe in it the pump gives nothing, and to the controller that looks like a stall.
        Pump.Occluded = mine.OfType<SyringeChangeEvent>().Any();
        if (mine.OfType<OcclusionEvent>().Min(occlusion => (double?)occlusion.StoredMl) is not double storesMl)
        {
            return Pump.ClearLine() * drug.AmountPerMl;
        }

        Pump.BlockLine(storesMl);
        return 0;
    }

    /// <summary>Called once a second.</summary>
    public void Tend(long nowUs)
    {
        emptySinceUs = changeSyringes && Pump.RemainingMl <= 0 ? emptySinceUs ?? nowUs : null;
        if (nowUs - emptySinceUs >= Scenario.SyringeChangeSeconds * Rig.SecondUs)
        {
            Pump.ChangeSyringe();
        }
    }
}
