using NanoTiva.Control;
using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Plans;

namespace NanoTiva.Tests.Firmware;

/// <summary>The expected levels come from plain drug models that are given the doses at their true times.</summary>
[TestClass]
internal sealed class DoseAccountTests
{
    private static readonly DrugPlan Drug = OneDrug.Remifentanil;

    private readonly DrugModel model = new(Drug);
    private readonly DoseAccount account;

    public DoseAccountTests() => account = new(model);

    [TestMethod]
    [DataRow(-400, -200, DisplayName = "The counter shows that none of it flowed")]
    [DataRow(0, -200, DisplayName = "It shows the likeliest")]
    [DataRow(200, -200, DisplayName = "It shows the most")]
    [DataRow(-300, 300, DisplayName = "It was zeroed, so all of it may have flowed")]
    public void A_late_reading_corrects_the_dose_at_the_time_when_it_was_given(int likelyUl, int excessUl)
    {
        (DrugModel likely, DrugModel excess) = (new(Drug), new(Drug));
        Second(new() { Confirmed = true, Nanolitres = 900_000 });
        likely.Advance(0.9 * Drug.AmountPerMl);
        for (int second = 0; second <= 100; second++)
        {
            int flows = second < 8 ? 1 : 0;
            Second(second < 100
                ? new() { Unverified = true, Nanolitres = flows * 50_000, ExcessMicrolitres = flows * 25 }
                : new() { Nanolitres = 1000 * likelyUl, ExcessMicrolitres = excessUl });
            likely.Advance(flows * (400 + likelyUl) / 8000.0 * Drug.AmountPerMl);
            excess.Advance(flows * (200 + excessUl) / 8000.0 * Drug.AmountPerMl);
        }

        AssertLevels(likely, model);
        AssertLevels(excess, account.Excess);
    }

    [TestMethod]
    public void More_than_the_most_counts_as_just_given()
    {
        var expected = new DrugModel(Drug);
        for (int second = 0; second < 100; second++)
        {
            Second(new() { Unverified = true });
        }

        Second(new() { Nanolitres = 500_000 });

        expected.Advance(0.5 * Drug.AmountPerMl);
        AssertLevels(expected, model);
    }

    [TestMethod]
    public void In_a_hang_the_pump_ran_only_until_its_time_out()
    {
        var expected = new DrugModel(Drug);
        account.Take(new() { Nanolitres = 500_000 }, 60);
        for (int second = 0; second < 60; second++)
        {
            model.Advance(account.NextSecond());
            expected.Advance(second < 5 ? 0.1 * Drug.AmountPerMl : 0);
        }

        AssertLevels(expected, model);
    }

    [TestMethod]
    public void What_is_reported_at_a_restart_with_no_time_counts_at_once()
    {
        account.Take(new() { Unverified = true, Nanolitres = 500_000, ExcessMicrolitres = 100 }, 0);

        Assert.AreEqual(0.5 * Drug.AmountPerMl / Drug.CentralLitres, model.Plasma, 1e-9);
        Assert.AreEqual(0.1 * Drug.AmountPerMl / Drug.CentralLitres, account.Excess.Plasma, 1e-9);
    }

    private static void AssertLevels(DrugModel expected, DrugModel actual)
    {
        Assert.AreEqual(expected.Plasma, actual.Plasma, 1e-6);
        Assert.AreEqual(expected.Effect, actual.Effect, 1e-6);
    }

    private void Second(PumpReport report)
    {
        account.Take(report, 1);
        model.Advance(account.NextSecond());
    }
}
