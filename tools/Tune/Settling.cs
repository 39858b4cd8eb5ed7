using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Tune;

/// <summary>
/// A case without noise in which BIS must be within some distance of the target for a time. Noisy cases alone would
/// reward a law that never removes a lasting error. These few run through the firmware, since they have events.
/// </summary>
internal sealed record Settling(string Name, string Toml, params (int From, int To, double Bis)[] Limits)
{
    // The search aims this far inside each limit.
    private const double Share = 0.75;

    private const string Bolus = "[[event]]\nat_s = 900\nkind = 'bolus'\npropofol_mg = 100\n";
    private const string Delay = "[monitor]\ndelay_s = 20\n";

    public static Settling[] ForBoth { get; } =
    [
        new("sensitive", "[patient]\nc50p = 3\ngamma = 1.9\ne0 = 92", (4800, 5400, 0.3)),
        new("resistant", "[patient]\nc50p = 7\ngamma = 1.1\ne0 = 92", (4800, 5400, 0.3)),
        new("bolus", Bolus, (1500, 3600, 3), (3300, 3600, 0.5)) { PumpsOff = 985..1025 },
    ];

    public static Settling[] ForClinical { get; } =
    [
        .. ForBoth,
        new("delayed bolus", Delay + Bolus, (1500, 3600, 3), (3300, 3600, 0.5)) { PumpsOff = 985..1025 },
        new("stimulus", "[[event]]\nat_s = 900\nkind = 'stimulus'\nbis = 8\nfor_s = 1500", (2300, 2390, 1)),
        new("frail", Delay + Patient("female", 90, 150, 35), (600, 1200, 2)) { LeastBis = 45.3 },
        new("large", Delay + Patient("male", 18, 195, 160), (600, 1200, 2)) { LeastBis = 45.3 },
        new("large and old", Delay + Patient("male", 90, 160, 160), (600, 1200, 2)) { LeastBis = 45.3 },
        new("frail bolus", Patient("female", 85, 152, 44) + "[[event]]\nat_s = 1200\nkind = 'bolus'\npropofol_mg = 130",
            (3000, 3600, 2)),
        new("very fast opioid", Patient("female", 64, 154, 96) + """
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
            """, (60, 600, 24)),
    ];

    public double LeastBis { get; init; }

    /// <summary>The seconds in which both pumps should be at rest.</summary>
    public Range PumpsOff { get; init; }

    /// <summary>
    /// Zero if every error is well inside its limit. It grows slowly, so one miss cannot rule the search.
    /// </summary>
    public double Cost(ControllerKind controller, Tuning tuning, TextWriter report)
    {
        Scenario scenario = ScenarioFile.Parse(Toml, Name).Lasting(Limits.Max(limit => limit.To) / 60.0);
        Subject subject = scenario.SubjectFor();
        PlanSettings settings = tuning(scenario.SettingsFor(controller, subject.Demographics));
        IReadOnlyList<TraceRow> rows = new VirtualBench(scenario, subject, settings).Run().Rows;
        double lowest = rows.Min(row => row.BisTrue!.Value);
        double rate =
            rows.Take(PumpsOff).Select(row => row.Propofol.Rate + row.Remifentanil.Rate).DefaultIfEmpty().Max();
        report.WriteLine(FormattableString.Invariant($"{Name}: lowest BIS {lowest:F1}, rate when off {rate:F4}"));
        return 0.5 * Math.Max(0, LeastBis - lowest) + 0.2 * Math.Log(1 + 100 * rate) + Limits.Sum(limit =>
        {
            double error = rows.Take(limit.From..limit.To).Max(row => Math.Abs(row.BisTrue!.Value - row.Target));
            report.WriteLine(FormattableString.Invariant($"{Name}, from {limit.From} s: {error:F2} of {limit.Bis}"));
            return Math.Log(1 + Math.Max(0, error / limit.Bis - Share));
        });
    }

    private static string Patient(string sex, int age, int heightCm, int weightKg) =>
        $"[patient]\nsex = '{sex}'\nage = {age}\nheight_cm = {heightCm}\nweight_kg = {weightKg}\n";
}
