namespace NanoTiva.Firmware.Devices
{
    /// <summary>The commands that steer a pump, in fields because nanoCLR allocates at each use of a literal.</summary>
    internal static class PumpWords
    {
        public static readonly string Stop = "STP", Run = "RUN", Rate = "RAT", Count = "DIS", Version = "VER";
    }
}
