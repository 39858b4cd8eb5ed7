using MathNet.Numerics.Distributions;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>
/// How many patients a plan's <see cref="MaintenanceLoop"/> is stable for, among independent draws with the plan's
/// demographics and theatre's responses and delays (the scenario approach; Tempo, Calafiore and Dabbene).
/// </summary>
/// <param name="Checked">The draws that can be held at the target.</param>
/// <param name="Unstable">Those of them whose loop is unstable.</param>
/// <param name="Margins">The typical patient's; null if they are unstable or cannot be held at the target.</param>
internal sealed record Guarantee(int Checked, int Unstable, Margins? Margins)
{
    public const int Draws = 1400;
    public const double Confidence = 0.999, WarningPercent = 1;

    private const int Seed = 0;

    public double UnstablePercent => 100.0 * Unstable / Checked;

    /// <summary>The Clopper-Pearson bound on the unstable share of the whole population.</summary>
    public double MostUnstablePercent =>
        Unstable == Checked ? 100 : 100 * Beta.InvCDF(Unstable + 1, Checked - Unstable, Confidence);

    /// <summary>Null for a law that closes no loop of its own.</summary>
    public static Guarantee? Of(Plan plan)
    {
        if (LinearLaw.Of(plan) is not { } law)
        {
            return null;
        }

        bool?[] stable =
        [
            .. ParallelEnumerable.Range(0, Draws).Select(i => MaintenanceLoop.Of(plan, law, Draw(plan, i))?.IsStable()),
        ];
        return new(
            stable.Count(known => known is not null),
            stable.Count(known => known == false),
            MaintenanceLoop.Of(plan, law, Patient(plan, () => 0)) is { } typical ? Margins.Of(typical) : null);
    }

    public static Subject Draw(Plan plan, int index)
    {
        Random random = RandomStreams.Open(Seed, index, "guarantee");
        return Patient(plan, () => RandomStreams.Score(random));
    }

    public static Subject Patient(Plan plan, Func<double> nextScore) =>
        new PatientSpec("patient", Demographics.Of(plan))
            .ToSubject(typical => Theatre.Fitted.Vary(typical, nextScore), noiseSeed: 0);
}

/// <summary>How much stronger the response, or longer the delay, may be while the loop stays stable.</summary>
internal sealed record Margins(double Gain, int DelaySeconds)
{
    public const double MostGain = 100;
    public const int MostDelaySeconds = 600;

    private const double GainStep = 1.02;

    public static Margins? Of(MaintenanceLoop loop)
    {
        if (!loop.IsStable())
        {
            return null;
        }

        (double gain, int delay) = (1, 0);
        while (gain < MostGain && loop.IsStable(gain * GainStep))
        {
            gain *= GainStep;
        }

        while (delay < MostDelaySeconds && loop.IsStable(addedDelaySeconds: delay + 1))
        {
            delay++;
        }

        return new(gain, delay);
    }
}
