using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Host.Simulation;

/// <summary>Brings the numbers of a decision record up to the present format, one format at a time.</summary>
internal static class EarlierLogFormats
{
    // In a pump's state in format 2.
    private const int GuessedBit = 1 << 14;

    /// <summary>Null if they cannot be a record of that format.</summary>
    public static int[]? Upgrade(int version, int[]? numbers)
    {
        numbers = version <= 1 && numbers is not null ? FromFormat1(numbers) : numbers;
        return version <= 2 && numbers is not null ? FromFormat2(numbers) : numbers;
    }

    public static bool HasRunOn(int version) => version > 2;

    // Format 1 wrote every field of every decision. This puts them where format 2 has them.
    private static int[]? FromFormat1(int[] old)
    {
        if (old is not { Length: 19 or 32 } || old[1] is < SupervisorInput.NoReading or > 1000 || old[3] is < 0 or > 7
            || old[13] is < 0 or > 3 || old[15] is < 0 or > 3 || old[16] is < 0 or > 15)
        {
            return null;
        }

        static int State(int old) => (old & 63) | ((PumpStatus)(old & 7) == PumpStatus.Silent ? GuessedBit : 0);
        int action = (int)((Mode)old[13] is Mode.Automatic or Mode.Fallback ? PumpAction.Run : PumpAction.Stop);
        int[] plain =
        [
            (old[1] + 1) | (old[2] << 10), old[8], old[11], old[3] | (State(old[7]) << 3) | (State(old[10]) << 10),
            old[9], old[12], old[0], old[5], old[6], old[7] >> 6, old[10] >> 6,
            old[13] | (old[15] << 2) | (old[16] << 4) | (action << 8) | (action << 12), old[14], old[17], old[18],
        ];
        return old.Length == 19 ? plain :
        [
            .. plain, old[19], old[20], old[24], old[28], old[25] | (old[29] << 2), old[26], old[30], old[27], old[31],
        ];
    }

    // Format 2 had no suppression ratio, EMG, last reading, margin or run-on, and only two bits for the mode.
    private static int[]? FromFormat2(int[] old)
    {
        const int verdictAt = 11;
        if (old is not { Length: 3 or 15 or 24 })
        {
            return null;
        }

        if (old.Length > verdictAt)
        {
            int verdict = old[verdictAt];
            old[verdictAt] = (verdict & 3) | (((verdict >> 2) & 3) << DecisionFields.SoundingShift)
                | (((verdict >> 4) & 15) << DecisionFields.RefusalShift)
                | ((verdict >> 8) << DecisionFields.OrderShift);
        }

        return old.Length == 3
            ? [old[0], 0, .. old[1..]]
            : [old[0], 0, .. old[1..6], LeastRead(old[4]), LeastRead(old[5]), 0, 0, 0, 0, .. old[6..]];
    }

    // The reading can have been behind the reckoned counter by 15 s of flow, which at 1200 mL/h is 5 mL.
    private static int LeastRead(int counterMicrolitres)
    {
        const int mostBehind = 5000, surelyMoved = 2;
        return counterMicrolitres > mostBehind ? counterMicrolitres - mostBehind
            : counterMicrolitres > surelyMoved ? 1
            : 0;
    }
}
