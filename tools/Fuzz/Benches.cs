using NanoTiva.Firmware.Log;
using NanoTiva.Host.Setup;
using NanoTiva.Host.Simulation;
using NanoTiva.Plans;

namespace NanoTiva.Fuzz;

/// <summary>The firmware among emulated devices, so that whatever a parser accepts is also acted on.</summary>
internal static class Benches
{
    /// <summary>A case that starts at time 0, with the controller that is quickest to plan and run.</summary>
    public static Scenario Quick { get; } = new() { Controller = ControllerKind.Pid, Minutes = 2 };

    public static VirtualBench For(Scenario scenario, ILogSink? log = null) =>
        new(scenario, scenario.SubjectFor(), SettingsOf(scenario), log);

    public static byte[] PlanOf(Scenario scenario) => PlanWriter.ToBytes(PlanSynthesis.Make(SettingsOf(scenario)));

    public static void RunFor(this VirtualBench bench, double seconds) =>
        bench.RunUntil(Oracle.Seconds(bench.Rig.NowUs) + seconds);

    private static PlanSettings SettingsOf(Scenario scenario) =>
        scenario.SettingsFor(scenario.Controller, Demographics.Paper);
}
