using NanoTiva.Firmware.Devices;

namespace NanoTiva.Tests.Firmware;

internal static class PumpDriverShorthand
{
    public static void Stop(this PumpDriver driver) => driver.Order(PumpGoal.Stop, 0);

    public static void Withhold(this PumpDriver driver) => driver.Order(PumpGoal.Withhold, 0);
}
