using NanoTiva.Control;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Host.Commands;

/// <summary>
/// How long the model's propofol effect site would take to fall to a fixed level if no more were given. Patients wake
/// at very different levels, so it must never be shown as the time of waking.
/// </summary>
internal static class DecrementTime
{
    public const double LevelCe = 1;
    public const int MostSeconds = 4 * 3600;

    /// <summary>At most <see cref="MostSeconds"/>. Null if the status lacks the model's state.</summary>
    public static int? Seconds(ControllerStatus status, DrugPlan propofol)
    {
        if (status.Compartments is not { } levels)
        {
            return null;
        }

        var model = new DrugModel(propofol) { Effect = status.Propofol.Ce };
        (model.Plasma, model.FastTissue, model.SlowTissue) = levels;
        int lastAbove = 0;

        // Just after a bolus the effect site is still to rise, which it can only while the plasma is higher.
        for (int second = 1; second <= MostSeconds && Math.Max(model.Effect, model.Plasma) > LevelCe; second++)
        {
            lastAbove = model.Effect > LevelCe ? second : lastAbove;
            model.Advance(0);
        }

        return lastAbove;
    }
}
