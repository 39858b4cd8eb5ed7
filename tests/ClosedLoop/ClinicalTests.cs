using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tests.ClosedLoop;

[TestClass]
internal sealed class ClinicalTests
{
    [TestMethod]
    [DataRow("clinical", 3.0, 1.9)]
    [DataRow("clinical", 7.0, 1.1)]
    [DataRow("benchmark", 3.0, 1.9)]
    [DataRow("benchmark", 7.0, 1.1)]
    public void A_patient_unlike_the_model_settles_with_no_offset(string controller, double c50, double gamma)
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(FormattableString.Invariant(
            $"minutes = 90\ncontroller = '{controller}'\n[patient]\nc50p = {c50}\ngamma = {gamma}\ne0 = 92"));
        Assert.IsLessThan(0.3, rows.Between(4800, 5400).Max(row => Math.Abs(row.Bis() - 50)));
    }

    [TestMethod]
    [DataRow(Sex.Female, 90, 150, 35)]
    [DataRow(Sex.Female, 85, 150, 45)]
    [DataRow(Sex.Male, 18, 195, 160)]
    [DataRow(Sex.Male, 90, 160, 160)]
    public void The_frailest_and_the_largest_adults_reach_the_target(Sex sex, int age, int height, int weight)
    {
        var scenario = new Scenario { Minutes = 20, DelaySeconds = 20 };
        IReadOnlyList<TraceRow> rows =
            Cases.Run(
                scenario with { Patient = scenario.Patient with { Demographics = new(sex, age, height, weight) } });
        Assert.IsLessThan(2, rows.Between(600, 1200).Max(row => Math.Abs(row.Bis() - 50)));
        Assert.IsGreaterThan(45, rows.Min(row => row.Bis()));
    }

    [TestMethod]
    [DataRow(30)]
    [DataRow(58)]
    [DataRow(80)]
    public void A_target_changed_in_mid_case_is_followed(int target)
    {
        IReadOnlyList<TraceRow> rows =
            Cases.Run($"minutes = 60\n[[event]]\nat_s = 900\nkind = 'target'\nbis = {target}");
        Assert.AreEqual(target, rows[^1].Bis(), 0.5);
        Assert.IsFalse(rows.Any(row => row.Alarms.Contains("solver", StringComparison.Ordinal)));
    }

    [TestMethod]
    [DataRow("[preference]\nratio = 2", 2.0)]
    [DataRow("[preference]\nratio = 0.8", 0.8)]
    public void The_ratio_of_pump_rates_is_reached(string preference, double ratio)
    {
        TraceRow[] late = [.. Cases.Run("minutes = 30\n" + preference).Between(1500, 1800)];
        Assert.AreEqual(
            ratio, late.Sum(row => row.Remifentanil.Rate) / late.Sum(row => row.Propofol.Rate), 0.04 * ratio);
    }

    [TestMethod]
    public void A_remifentanil_concentration_is_held_through_a_stimulus()
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(
            "[preference]\nremifentanil_ce = 3\n[[event]]\nat_s = 900\nkind = 'stimulus'\nbis = 8\nfor_s = 1500");
        Assert.IsLessThan(3.3, rows.Max(row => row.Remifentanil.Effect));
        Assert.IsLessThan(0.1, rows.Between(600, 2400).Max(row => Math.Abs(row.Remifentanil.Effect - 3)));
        Assert.AreEqual(50, rows[2390].Bis(), 1);
    }

    [TestMethod]
    public void A_patient_who_responds_far_faster_than_the_model_does_not_wake_after_induction()
    {
        IReadOnlyList<TraceRow> rows = Cases.Run("""
            minutes = 10
            [patient]
            sex = 'female'
            age = 64
            height_cm = 154
            weight_kg = 96
            c50p = 3.8
            c50r = 6.02
            gamma = 1.61
            propofol_v1 = 10.8
            propofol_v2 = 16.6
            propofol_v3 = 139
            propofol_cl1 = 3.18
            propofol_cl2 = 1.15
            propofol_cl3 = 0.631
            propofol_ke0 = 0.0247
            remifentanil_v1 = 2.91
            remifentanil_v2 = 7.72
            remifentanil_v3 = 0.229
            remifentanil_cl1 = 2.61
            remifentanil_cl2 = 1.18
            remifentanil_cl3 = 0.0303
            remifentanil_ke0 = 4.14
            """);
        Assert.IsLessThan(70, rows.SkipWhile(row => row.Bis() > 60).Max(row => row.Bis()));
    }

    [TestMethod]
    public void The_opening_dose_falls_with_weight_and_with_age()
    {
        static (double Peak, double Mg, double Ug) Opening(int age, int height, int weight)
        {
            IReadOnlyList<TraceRow> rows = Cases.Run(
                $"minutes = 0.5\n[patient]\nsex = 'female'\nage = {age}\nheight_cm = {height}\nweight_kg = {weight}");
            return (rows.Max(row => row.Propofol.Rate), rows.Sum(row => row.Propofol.Rate),
                rows.Sum(row => row.Remifentanil.Rate));
        }

        var (large, small, frail) = (Opening(56, 180, 92), Opening(56, 150, 45), Opening(85, 150, 45));
        foreach (var (less, more) in new[] { (small, large), (frail, small) })
        {
            Assert.IsLessThan(0.9 * more.Peak, less.Peak);
            Assert.IsLessThan(0.9 * more.Mg, less.Mg);
            Assert.IsLessThan(0.9 * more.Ug, less.Ug);
        }
    }

    [TestMethod]
    [DataRow("", 2.5)]
    [DataRow("[preference]\nremifentanil_floor_ce = 4", 4.0)]
    public void Remifentanil_keeps_to_its_floor_in_a_patient_who_needs_little(string preference, double floorCe)
    {
        IReadOnlyList<TraceRow> rows = Cases.Run($"minutes = 60\n[patient]\nc50p = 0.9\n{preference}");
        Assert.AreEqual(floorCe, rows.Between(600, 3600).Min(row => row.Remifentanil.Effect), 0.15);
        Assert.AreEqual(50, rows[^1].Bis(), 1);
    }

    [TestMethod]
    [DataRow("clinical")]
    [DataRow("benchmark")]
    [DataRow("tuned-pid")]
    [DataRow("tci")]
    public void A_ratio_of_zero_gives_no_remifentanil_even_at_the_propofol_ceiling(string controller)
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(
            $"minutes = 15\ncontroller = '{controller}'\n[limits]\npropofol_ce = 2\n[preference]\nratio = 0");
        Assert.AreEqual(0, rows.Max(row => row.Remifentanil.Rate));
        Assert.IsGreaterThan(1.5, rows[^1].Propofol.Effect);
    }

    [TestMethod]
    [DataRow(1.0, 0.01)]
    [DataRow(0.01, 1.0)]
    public void Least_cost_costs_less_than_the_ratio(double perMg, double perUg)
    {
        double Cost(IReadOnlyList<TraceRow> rows)
        {
            Assert.AreEqual(50, rows[^1].Bis(), 0.5);
            return rows.Sum(row => perMg * row.Propofol.Rate + perUg * row.Remifentanil.Rate);
        }

        string prices = FormattableString.Invariant(
            $"[preference]\npropofol_price_per_mg = {perMg}\nremifentanil_price_per_ug = {perUg}");
        Assert.IsLessThan(0.9 * Cost(Cases.Run("")), Cost(Cases.Run(prices)));
    }

    [TestMethod]
    [DataRow("clinical", 0)]
    [DataRow("clinical", 20)]
    [DataRow("benchmark", 0)]
    public void After_an_unannounced_bolus_both_pumps_stop_and_the_target_is_regained(string controller, int delay)
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(
            $"minutes = 60\ncontroller = '{controller}'\n[monitor]\ndelay_s = {delay}\n"
            + "[[event]]\nat_s = 900\nkind = 'bolus'\npropofol_mg = 100");

        // The pumps' least rate, which bridges a brief zero, is 0.00013 mg/s and 0.00033 µg/s.
        Assert.IsLessThan(
            0.0004, rows.Between(990, 1020).Max(row => Math.Max(row.Propofol.Rate, row.Remifentanil.Rate)));

        // The bolus washes out unseen by the model, which leaves a slowly fading error.
        Assert.IsLessThan(3, rows.Between(1500, 3600).Max(row => Math.Abs(row.Bis() - 50)));
        Assert.IsLessThan(0.5, rows.Between(3300, 3600).Max(row => Math.Abs(row.Bis() - 50)));
    }

    [TestMethod]
    public void Half_an_hour_after_an_overdose_a_frail_patient_has_no_lasting_error()
    {
        IReadOnlyList<TraceRow> rows = Cases.Run("""
            minutes = 60
            event = [{ at_s = 1200, kind = 'bolus', propofol_mg = 130 }]
            patient = { sex = 'female', age = 85, height_cm = 152, weight_kg = 44 }
            """);
        Assert.IsLessThan(2, rows.Between(3000, 3600).Max(row => Math.Abs(row.Bis() - 50)));
    }

    [TestMethod]
    [DataRow(64, 100, 40, 2)]
    [DataRow(65, 100, 20, 1)]
    [DataRow(30, 45, 30, 2)]
    public void Neither_drug_is_given_faster_than_its_label_says(
        int age, int weight, double mgIn10S, double ugPerKgMinute)
    {
        // A resistant patient and a deep target keep both pumps at their limits for a long time.
        IReadOnlyList<TraceRow> rows = Cases.Run($"minutes = 5\ntarget = 30\n[mpc]\nrisk = 1\n[patient]\nc50p = 12\n"
            + $"sex = 'male'\nage = {age}\nheight_cm = 175\nweight_kg = {weight}\n"
            + "[limits]\npropofol_ce = 'off'\nremifentanil_ce = 'off'");
        Assert.IsInRange(0.99 * mgIn10S, mgIn10S + 1e-9, 10 * rows.Max(row => row.Propofol.Rate));
        Assert.IsInRange(
            0.99 * ugPerKgMinute, ugPerKgMinute + 1e-9, 60 * rows.Max(row => row.Remifentanil.Rate) / weight);
    }

    [TestMethod]
    public void An_eight_hour_case_does_not_drift()
    {
        IReadOnlyList<TraceRow> rows = Cases.Run(
            BuiltInScenarios.Get("surgery") with
            {
                Minutes = 480,
                Stimulation = default,
                Choices = new() { Preference = PreferenceKind.Ratio, Ratio = 2 },
            });
        foreach (TraceRow[] hour in rows.Skip(3601).Chunk(3600))
        {
            Assert.AreEqual(50, hour.Average(row => row.Bis()), 0.3);
            Assert.AreEqual(2, hour.Sum(row => row.Remifentanil.Rate) / hour.Sum(row => row.Propofol.Rate), 0.1);
            Assert.IsLessThan(3, hour.Max(row => Math.Abs(row.Bis() - 50)));
        }
    }

    [TestMethod]
    public void The_plan_is_the_same_whatever_is_in_store_for_the_patient()
    {
        static byte[] PlanOf(Scenario scenario) =>
            PlanWriter.ToBytes(PlanSynthesis.Make(scenario.SettingsFor(ControllerKind.Clinical, Demographics.Paper)));

        foreach (string name in (string[])["surgery", "thirteen", "bolus", "stimulus"])
        {
            CollectionAssert.AreEqual(PlanOf(new Scenario()), PlanOf(BuiltInScenarios.Get(name)), name);
        }
    }
}
