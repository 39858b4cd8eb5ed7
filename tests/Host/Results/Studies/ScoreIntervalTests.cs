using NanoTiva.Host.Results;

namespace NanoTiva.Tests.Host;

[TestClass]
internal sealed class ScoreIntervalTests
{
    private const double ZSquared = 3.841459;

    [TestMethod]
    public void Paired_intervals_match_the_published_example()
    {
        // Airway hyper-responsiveness in 21 children: Fagerland, Lydersen and Laake, Stat Med 2014;33:2850.
        (double, double)[] pairs =
            [(100, 100), (100, 0), .. Enumerable.Repeat((0.0, 100.0), 7), .. Enumerable.Repeat((0.0, 0.0), 12)];

        PairedComparison comparison = PairedComparison.OfShares(pairs)!;

        Assert.AreEqual("-28.6 (-51.7 to -2.6)", comparison.Difference.Show(1));
        Assert.AreEqual("0.250 (0.065 to 0.907)", comparison.Ratio!.Show(3));
    }

    [TestMethod]
    public void No_event_at_all_still_leaves_an_interval()
    {
        // With no pair that disagrees, the score equation has the root z² / (n + z²), as Wilson's has for no event.
        Estimate difference = ScoreIntervals.Difference(new(12, 0, 0, 0));

        Assert.AreEqual(ZSquared / (12 + ZSquared), difference.High, 1e-6);
        Assert.AreEqual(-difference.High, difference.Low, 1e-9);
        Assert.AreEqual(ZSquared / (12 + ZSquared), ScoreIntervals.Share(0, 12).High, 1e-6);
        Assert.IsNull(ScoreIntervals.Ratio(new(12, 0, 0, 0)));
    }

    [TestMethod]
    public void Every_small_table_has_intervals_with_a_width_around_their_estimates()
    {
        int[] counts = [0, 1, 2, 5];
        foreach (PairedCounts table in
            from both in counts
            from arm in counts
            from baseline in counts
            from neither in counts
            where both + arm + baseline + neither > 0
            select new PairedCounts(both + arm + baseline + neither, both, arm, baseline))
        {
            foreach (Estimate each in new[] { ScoreIntervals.Difference(table), ScoreIntervals.Ratio(table) }
                .OfType<Estimate>())
            {
                Assert.IsInRange(each.Low, each.High, each.Value, $"{table}");
                Assert.IsInRange(0.1, 1000, each.High - each.Low, $"{table}");
            }
        }
    }
}
