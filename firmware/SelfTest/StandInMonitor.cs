using NanoTiva.Protocols;

namespace NanoTiva.Firmware.SelfTest
{
    /// <summary>A BIS monitor that speaks the binary protocol, from the firmware's first request on.</summary>
    internal sealed class StandInMonitor
    {
        public readonly MemoryPort Port = new(BisPacket.Baud);

        public bool SensorOff;

        private const int AdultSensor = 27;
        private const int GoodSqiTenths = 950;
        private const int Channel = BisPacket.DataAt + BisPacket.CombinedChannelAt;

        private readonly byte[] _packet =
            new byte[BisPacket.DataAt + BisPacket.VariablesLength + BisPacket.ChecksumSize];

        private bool _streaming;
        private int _sequence;

        public StandInMonitor()
        {
            _packet[BisPacket.DataAt + BisPacket.ConverterAcceptedAt] = 1;
            _packet[BisPacket.DataAt + BisPacket.SensorAt] = AdultSensor;
            _packet[BisPacket.DataAt + BisPacket.CableAcceptedAt] = 1;
        }

        public void Show(double bis, long nowMs)
        {
            _streaming |= Port.WrittenCount > 0;
            Port.WrittenCount = 0;
            if (_streaming)
            {
                int tenths = SensorOff ? BisPacket.NoValue : (int)(10 * bis);
                BisPacket.Write16(_packet, Channel + BisPacket.BisInChannel, tenths);
                BisPacket.Write32(_packet, Channel + BisPacket.SqiInChannel, SensorOff ? 0 : GoodSqiTenths);
                _sequence++;
                BisPacket.SealMessage(
                    _packet,
                    _sequence,
                    BisPacket.VariablesRouting,
                    BisPacket.Variables,
                    _sequence,
                    BisPacket.VariablesLength);
                Port.Send(_packet, _packet.Length, nowMs);
            }
        }
    }
}
