using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>The mode, the alarms and what sounds, as the last event line on the operator port gave them.</summary>
internal sealed class OperatorView(TypedPort port, Rig rig)
{
    private const long QuietUs = 120 * Rig.SecondUs;

    private string[] words = [], acknowledged = [], savedAcknowledged = [];
    private long quietUntilUs, savedQuietUs;
    private int linesRead;

    public event Action? Changed;

    public bool IsAutomatic { get; private set; }

    public bool IsFallback { get; private set; }

    public bool IsManual { get; private set; }

    public bool IsEnded { get; private set; }

    public bool IsDosing => IsAutomatic || IsFallback || IsManual;

    public AlarmPriority Sounding { get; private set; }

    /// <summary>An alarm of high priority that has been acknowledged may still be quiet.</summary>
    public bool IsQuietened => rig.NowUs <= quietUntilUs;

    public bool Shows(string alarm) => Array.IndexOf(words, alarm) >= 0;

    public bool WasAcknowledged(string alarm) => Array.IndexOf(acknowledged, alarm) >= 0;

    public void Read()
    {
        for (List<string> heard = port.Heard; linesRead < heard.Count; linesRead++)
        {
            if (heard[linesRead].StartsWith("event ", StringComparison.Ordinal))
            {
                string[] line = heard[linesRead].Split(' ');
                acknowledged = [.. acknowledged.Intersect(line)];
                Take(line);
            }
        }
    }

    /// <summary>A firmware that has just started shows nothing yet.</summary>
    public void Clear() => Take([]);

    public void Acknowledge(Alarms active)
    {
        acknowledged = [.. AlarmTable.Names.Where((_, bit) => (((int)active >> bit) & 1) != 0)];
        quietUntilUs = rig.NowUs + QuietUs;
        Changed?.Invoke();
    }

    public void Save() => (savedAcknowledged, savedQuietUs) = (acknowledged, quietUntilUs - rig.NowUs);

    public void Restore() => (acknowledged, quietUntilUs) = (savedAcknowledged, rig.NowUs + savedQuietUs);

    private void Take(string[] line)
    {
        words = line;
        (IsAutomatic, IsFallback) = (Shows("automatic"), Shows("fallback"));
        (IsManual, IsEnded) = (Shows("manual"), Shows("ended"));
        Sounding = Shows("high") ? AlarmPriority.High
            : Shows("medium") ? AlarmPriority.Medium
            : Shows("low") ? AlarmPriority.Low
            : AlarmPriority.None;
        Changed?.Invoke();
    }
}
