using NanoTiva.Host.Setup;
using static System.FormattableString;

namespace NanoTiva.Host.Simulation;

/// <summary>What an operator would type as a scenario's event begins or ends.</summary>
internal static class OperatorLines
{
    public static IEnumerable<string> For(ScenarioEvent happening, bool begins) => happening switch
    {
        StartEvent => ["start"],
        StopEvent => ["stop"],
        EndEvent => ["end"],
        ManualEvent manual =>
            ["manual", .. Rate("propofol", manual.PropofolMlH), .. Rate("remifentanil", manual.RemifentanilMlH)],
        AcknowledgeEvent => ["ack"],
        TargetEvent target => [Invariant($"target {target.Bis:0.###}")],
        BolusEvent { Announced: true } bolus =>
            [.. Bolus("propofol", bolus.PropofolMg), .. Bolus("remifentanil", bolus.RemifentanilUg)],
        SyringeChangeEvent change when !begins || change.ForSeconds == 0 =>
            [change.Pump == PumpName.Propofol ? "syringe propofol" : "syringe remifentanil"],
        _ => [],
    };

    private static string[] Rate(string drug, double? mlPerHour) =>
        mlPerHour is null ? [] : [Invariant($"rate {drug} {mlPerHour:0.###}")];

    private static string[] Bolus(string drug, double amount) =>
        amount > 0 ? [Invariant($"bolus {drug} {amount:0.###}")] : [];
}
