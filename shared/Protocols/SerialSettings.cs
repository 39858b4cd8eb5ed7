using NanoTiva.Plans;

namespace NanoTiva.Protocols
{
    /// <summary>What both ends of each line must agree on.</summary>
    internal static class SerialSettings
    {
        public const int PumpBaud = 19200;

        public static int MonitorBaud(MonitorProtocol protocol) =>
            protocol == MonitorProtocol.Ascii ? BisRecordReader.Baud : BisPacket.Baud;

        public static int ReadingSeconds(MonitorProtocol protocol) =>
            protocol == MonitorProtocol.Ascii ? BisRecordReader.IntervalSeconds : 1;
    }
}
