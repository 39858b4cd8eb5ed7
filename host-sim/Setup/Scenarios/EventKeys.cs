using NanoTiva.Host.Input;
using NanoTiva.Plans;

namespace NanoTiva.Host.Setup;

/// <summary>The kinds and keys of a scenario file's events.</summary>
internal static class EventKeys
{
    private static readonly OrderedDictionary<string, Func<TomlSection, double, ScenarioEvent>> Readers = new()
    {
        ["target"] = (e, at) => new TargetEvent(at, Need(e, "bis", Plan.MinTargetBis, Plan.MaxTargetBis)),
        ["stimulus"] = (e, at) => new StimulusEvent(at, Length(e), Need(e, "bis", -100, 100)),
        ["bolus"] = Bolus,
        ["emg"] = (e, at) => new EmgEvent(at, Length(e), Need(e, "bis", 0, 100)),
        ["suppression"] = (e, at) => new SuppressionEvent(at, Length(e), Need(e, "percent", 0, 100)),
        ["signal-loss"] = (e, at) => new SignalLossEvent(at, Length(e)),
        ["monitor-unplugged"] = (e, at) => new MonitorUnpluggedEvent(at, Length(e)),
        ["monitor-frozen"] = (e, at) => new MonitorFrozenEvent(at, Length(e)),
        ["monitor-restart"] = (_, at) => new MonitorRestartEvent(at),
        ["pump-unplugged"] = (e, at) => new PumpUnpluggedEvent(at, Length(e), Pump(e)),
        ["occlusion"] = (e, at) => new OcclusionEvent(at, Length(e), Pump(e), e.Number("stored_ml", 0, 10, "mL") ?? 0),
        ["line-out"] = (e, at) => new LineOutEvent(at, Length(e), Pump(e)),
        ["pump-slip"] = (e, at) => new PumpSlipEvent(at, Length(e), Pump(e), Need(e, "share", 0, 1)),
        ["pump-power-cut"] = (e, at) => new PumpPowerCutEvent(at, Length(e), Pump(e)),
        ["keypad-stop"] = (e, at) => new KeypadStopEvent(at, Pump(e)),
        ["syringe-change"] = (e, at) => new SyringeChangeEvent(at, Length(e), Pump(e)),
        ["line-noise"] = (e, at) => new LineNoiseEvent(at, Length(e), Need(e, "byte_error_rate", 0, 1)),
        ["controller-freeze"] = (e, at) => new ControllerFreezeEvent(at, Length(e)),
        ["controller-reset"] = (_, at) => new ControllerResetEvent(at),
        ["mains-cut"] = (e, at) => new MainsCutEvent(at, Length(e)),
        ["stop"] = (_, at) => new StopEvent(at),
        ["start"] = (_, at) => new StartEvent(at),
        ["manual"] = (e, at) => new ManualEvent(at, Rate(e, "propofol_ml_h"), Rate(e, "remifentanil_ml_h")),
        ["end"] = (_, at) => new EndEvent(at),
        ["acknowledge"] = (_, at) => new AcknowledgeEvent(at),
    };

    public static IReadOnlyList<string> Kinds => Readers.Keys;

    public static ScenarioEvent Read(TomlSection e)
    {
        int kind = e.Word("kind", word => Words.IndexIn(Kinds, word)) ?? throw e.Missing("kind");
        return Readers.GetAt(kind).Value(e, Need(e, "at_s", 0, ScenarioFile.MaxSeconds));
    }

    private static BolusEvent Bolus(TomlSection e, double at)
    {
        double? mg = e.Number("propofol_mg", 0, 1000, "mg");
        double? ug = e.Number("remifentanil_ug", 0, 1000, "µg");
        return (mg ?? ug) is null
            ? throw e.Place.Refuse("a bolus needs propofol_mg, remifentanil_ug or both.")
            : new BolusEvent(at, mg ?? 0, ug ?? 0, e.Flag("announced") ?? false);
    }

    private static double Length(TomlSection e) => Need(e, "for_s", 0.001, ScenarioFile.MaxSeconds);

    // The firmware refuses a rate above its plan's limit, as it would from any operator.
    private static double? Rate(TomlSection e, string key) => e.Number(key, 0, 10_000, "mL/h");

    private static PumpName Pump(TomlSection e) => e.Choice<PumpName>("pump") ?? throw e.Missing("pump");

    private static double Need(TomlSection e, string key, double min, double max) =>
        e.Number(key, min, max) ?? throw e.Missing(key);
}
