using NanoTiva.Host.Setup;
using NanoTiva.Plans;

namespace NanoTiva.Lab;

/// <summary>What a computer can do with a plan, and a board has no need of.</summary>
public static class PlanExtensions
{
    /// <summary>The contents of a plan file, which the firmware loads and <see cref="Plan.FromBytes"/> reads.</summary>
    public static byte[] ToBytes(this Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return PlanWriter.ToBytes(plan);
    }
}
