using NanoTiva.Host.Setup;

namespace NanoTiva.Host.Commands;

/// <summary>The live view's keys. For a pump's, the small letter is propofol and the capital remifentanil.</summary>
internal static class FaultKeys
{
    public static readonly string[] Legend =
    [
        "s stimulus   b bolus   l signal loss   m monitor unplugged   n noise   q quit",
        "o occlusion   u unplugged   p power cut   k keypad stop   c change syringe",
        "(those five: small letter for propofol, capital for remifentanil)",
    ];

    public static ScenarioEvent? EventFor(char key, double atSeconds)
    {
        PumpName pump = char.IsUpper(key) ? PumpName.Remifentanil : PumpName.Propofol;
        return char.ToLowerInvariant(key) switch
        {
            's' => new StimulusEvent(atSeconds, 60, 15),
            'b' => new BolusEvent(atSeconds, 50, 0, Announced: false),
            'l' => new SignalLossEvent(atSeconds, 30),
            'm' => new MonitorUnpluggedEvent(atSeconds, 30),
            'n' => new LineNoiseEvent(atSeconds, 30, 0.002),
            'o' => new OcclusionEvent(atSeconds, 30, pump),
            'u' => new PumpUnpluggedEvent(atSeconds, 30, pump),
            'p' => new PumpPowerCutEvent(atSeconds, 10, pump),
            'k' => new KeypadStopEvent(atSeconds, pump),
            'c' => new SyringeChangeEvent(atSeconds, 20, pump),
            _ => null,
        };
    }
}
