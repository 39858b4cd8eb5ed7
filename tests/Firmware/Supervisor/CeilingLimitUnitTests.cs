using NanoTiva.Control;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

/// <summary>The ceiling alone, at 8 and with a period of 5 s, against the drug model run second by second.</summary>
[TestClass]
internal sealed class CeilingLimitUnitTests
{
    private const double Ceiling = 8, Asked = 1;

    [TestMethod]
    public void The_peak_stays_under_the_ceiling_wherever_the_drug_is_and_a_cut_is_no_deeper_than_needed()
    {
        var random = new Random(1);
        int cuts = 0;
        for (int run = 0; run < 300; run++)
        {
            // The effect site starts under the ceiling, and each other compartment may be far above it.
            double Level() => random.Next(2) == 0 ? 6 * random.NextDouble() : 60 * random.NextDouble();
            DrugModel whole = new(OneDrug.Remifentanil)
            {
                Plasma = 0.25 * Level() + 0.1,
                FastTissue = Level(),
                SlowTissue = 5 * Level(),
                Effect = 7.9 * random.NextDouble(),
            };
            var half = new DrugModel(whole.Plan);
            half.Add(whole, 0.5);

            double rate = CeilingLimit.Apply(half, half, Asked, Ceiling, 5);

            double peak = Peak(whole, rate);
            Assert.IsTrue(rate == 0 || peak < Ceiling, $"run {run}: a peak of {peak}");
            Assert.IsTrue(rate == Asked || peak > 0.98 * Ceiling, $"run {run}: cut for a peak of {peak}");
            cuts += rate < Asked ? 1 : 0;
        }

        Assert.IsInRange(50, 250, cuts);
    }

    [TestMethod]
    [DataRow(7.97, 0.1)]
    [DataRow(7.98, 0.0)]
    public void Nothing_is_given_while_the_effect_site_is_at_the_ceiling_although_it_is_falling(double ce, double rate)
    {
        var falling = new DrugModel(OneDrug.Remifentanil) { Effect = ce };

        Assert.AreEqual(rate, CeilingLimit.Apply(falling, null, 0.1, Ceiling, 5));
    }

    [TestMethod]
    public void Drug_that_is_only_in_the_slow_tissue_counts_too()
    {
        var loaded = new DrugModel(OneDrug.Remifentanil) { SlowTissue = 1000 };

        Assert.AreEqual(0, CeilingLimit.Apply(loaded, null, 0.1, Ceiling, 5));
        Assert.IsGreaterThan(Ceiling, Peak(loaded, 0));
    }

    // From the end of the period and its run-on, which is when the rate can have had its effect.
    private static double Peak(DrugModel model, double rate)
    {
        double peak = 0;
        for (int second = 1; second <= 3600; second++)
        {
            model.Advance(second <= 5 + DrugPlan.OverrunSeconds ? rate : 0);
            peak = second < 5 + DrugPlan.OverrunSeconds ? 0 : Math.Max(peak, model.Effect);
        }

        return peak;
    }
}
