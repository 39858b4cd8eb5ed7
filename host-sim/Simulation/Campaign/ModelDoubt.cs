using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Simulation;

/// <summary>
/// By how much the faults so far can have made the firmware's model of one drug wrong, in µg/mL or ng/mL. Every check
/// on a concentration is relaxed by these amounts and no more, and they wear off as the drug does.
/// </summary>
internal sealed class ModelDoubt(Kinetics nominal)
{
    // The doses that zeroed counters left recorded wrongly, and those that the ceilings count on top.
    private readonly Lazy<DrugCourse> misrecorded = Course(nominal), excess = Course(nominal);

    // After a restore: the model's levels less the true ones, as it missed the time away; and the levels it began with.
    private readonly Lazy<DrugCourse> drift = Course(nominal), stale = Course(nominal);
    private double[]? savedModel, savedMisrecorded, savedExcess;

    /// <summary>The doses that are wrong, or that the ceilings count, until a counter is read.</summary>
    public (double Misrecorded, double Excess) Pending { get; set; }

    /// <summary>By how much the model may read too high.</summary>
    public double Over => Misrecorded + Peak(drift, 1);

    /// <summary>By how much it may read too low.</summary>
    public double Under => Misrecorded + Peak(drift, -1);

    /// <summary>The part of either that comes from volumes, and not from the time away.</summary>
    public double Misrecorded => Peak(misrecorded, 1) + Pending.Misrecorded / nominal.V1;

    /// <summary>What the ceilings count beyond the model.</summary>
    public double Excess => Peak(excess, 1) + Pending.Excess / nominal.V1;

    /// <summary>What is left in the model of the drug that it held when it was restored.</summary>
    public double Stale => Peak(stale, 1);

    /// <summary>Takes the doses that a zeroed counter has left in doubt for good.</summary>
    public void Add(double misrecordedDose, double excessDose)
    {
        Give(misrecorded, misrecordedDose);
        Give(excess, excessDose);
    }

    /// <summary>Call once a second.</summary>
    public void Advance()
    {
        foreach (Lazy<DrugCourse> course in (ReadOnlySpan<Lazy<DrugCourse>>)[misrecorded, excess, drift, stale])
        {
            if (course.IsValueCreated)
            {
                course.Value.Advance(1, 0);
            }
        }
    }

    public void Save(DrugCourse truth)
    {
        savedModel = drift.IsValueCreated ? [.. truth.State.Zip(drift.Value.State, (a, b) => a + b)] : truth.State;
        savedMisrecorded = misrecorded.IsValueCreated ? misrecorded.Value.State : null;
        savedExcess = excess.IsValueCreated ? excess.Value.State : null;
    }

    /// <param name="doseSince">What was truly given after the last save.</param>
    /// <param name="allowedDose">What the journal may have allowed for that.</param>
    public void Restore(DrugCourse truth, double doseSince, double allowedDose)
    {
        double[] model = savedModel ?? new double[truth.State.Length];
        (stale.Value.State, drift.Value.State) = (model, [.. model.Zip(truth.State, (a, b) => a - b)]);
        stale.Value.Bolus(allowedDose);
        drift.Value.Bolus(doseSince);
        misrecorded.Value.State = savedMisrecorded ?? new double[model.Length];
        excess.Value.State = savedExcess ?? new double[model.Length];
    }

    private static Lazy<DrugCourse> Course(Kinetics kinetics) => new(() => new(kinetics), LazyThreadSafetyMode.None);

    private static void Give(Lazy<DrugCourse> course, double dose)
    {
        if (dose > 0)
        {
            course.Value.Bolus(dose);
        }
    }

    // The time of a dose is not known exactly, and the effect site never rises above the higher of these two.
    private static double Peak(Lazy<DrugCourse> course, int sign) => course.IsValueCreated
        ? Math.Max(0, Math.Max(sign * course.Value.Plasma, sign * course.Value.Effect))
        : 0;
}
