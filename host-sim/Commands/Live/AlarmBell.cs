using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Commands;

/// <summary>
/// Times the terminal's bell, which has only one tone, so that an alarm's priority can be told by ear: three rings
/// every 5 s for high, two every 15 s for medium, and one a minute for low.
/// </summary>
internal sealed class AlarmBell
{
    // Terminals merge rings that come closer together than this.
    private static readonly TimeSpan RingGap = TimeSpan.FromMilliseconds(240);

    private AlarmPriority ringingFor;
    private DateTime nextBurstAt, nextRingAt;
    private int ringsLeft;

    /// <summary>Call several times a second. Returns whether to ring now.</summary>
    public bool Rings(AlarmPriority sounding, DateTime now)
    {
        if (sounding != ringingFor || now >= nextBurstAt)
        {
            (ringsLeft, int everySeconds) = sounding switch
            {
                AlarmPriority.High => (3, 5),
                AlarmPriority.Medium => (2, 15),
                AlarmPriority.Low => (1, 60),
                _ => (0, 0),
            };
            (ringingFor, nextBurstAt, nextRingAt) = (sounding, now.AddSeconds(everySeconds), now);
        }

        if (ringsLeft == 0 || now < nextRingAt)
        {
            return false;
        }

        (ringsLeft, nextRingAt) = (ringsLeft - 1, now + RingGap);
        return true;
    }
}
