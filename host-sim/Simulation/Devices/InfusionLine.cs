namespace NanoTiva.Host.Simulation;

/// <summary>
/// The tubing from a syringe to the patient. Behind a blockage the tubing and the syringe stretch, so the pump runs on
/// for a while, and what they took up reaches the patient as a bolus when the blockage clears.
/// </summary>
internal sealed class InfusionLine
{
    // Under pressure the line goes on yielding. After each stall it accepts half of what is left of this extra volume.
    private const double CreepShare = 0.05, MostCreepMl = 0.1;

    private double capacityMl, creptMl;

    public bool IsBlocked { get; private set; }

    /// <summary>The cannula is out of the vein, so whatever flows is lost.</summary>
    public bool IsOut { get; set; }

    public double StoredMl { get; private set; }

    /// <summary>How much more the pump can push in before it meets the blockage.</summary>
    public double RoomMl => IsBlocked ? capacityMl + creptMl - StoredMl : double.MaxValue;

    public bool ReachesPatient => !IsBlocked && !IsOut;

    /// <param name="storesMl">What the line takes up before the pump stalls.</param>
    public void Block(double storesMl) => (IsBlocked, capacityMl) = (true, storesMl);

    /// <summary>Returns the bolus that the patient gets, in mL.</summary>
    public double Clear()
    {
        double bolusMl = IsOut ? 0 : StoredMl;
        (IsBlocked, StoredMl, creptMl) = (false, 0, 0);
        return bolusMl;
    }

    public void Take(double ml) => StoredMl += IsBlocked ? ml : 0;

    public void Creep() => creptMl += IsBlocked ? (Math.Min(CreepShare * capacityMl, MostCreepMl) - creptMl) / 2 : 0;
}
