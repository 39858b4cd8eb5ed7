using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>The binary protocol: processed variables once a second.</summary>
    internal sealed class BinaryMonitorDriver : MonitorDriver
    {
        private readonly BisPacketReader _packets;

        // Its one data byte stays zero, which asks for the variables without spectra.
        private readonly byte[] _request = new byte[BisPacket.DataAt + 1 + BisPacket.ChecksumSize];
        private int _requests;

        public BinaryMonitorDriver(IBytePort port, BisPacketReader packets, bool acceptSimulator)
            : base(port, packets, acceptSimulator, 1)
        {
            _packets = packets;
        }

        protected override void RequestStream(IBytePort port)
        {
            int size = BisPacket.SealMessage(
                _request, _requests++, BisPacket.VariablesRouting, BisPacket.StartVariables, 0, 1);
            port.Write(_request, 0, size);
        }

        protected override void OnFrame()
        {
            BisPacketReader packet = _packets;
            if ((packet.Message != BisPacket.Variables && packet.Message != BisPacket.VariablesWithSpectra)
                || packet.DataLength < BisPacket.VariablesLength)
            {
                return;
            }

            byte[] bytes = packet.Buffer;
            int data = packet.DataStart;
            int channel = data + BisPacket.CombinedChannelAt;
            bool attached =
                bytes[data + BisPacket.ConverterAcceptedAt] != 0 && bytes[data + BisPacket.CableAcceptedAt] != 0;

            // The shift makes the 16-bit sequence number wrap where an int does.
            Judge(
                packet.Sequence << 16,
                attached ? bytes[data + BisPacket.SensorAt] : 0,
                (short)BisPacket.Read16(bytes, channel + BisPacket.BisInChannel),
                BisPacket.Read32(bytes, channel + BisPacket.SqiInChannel));
        }
    }
}
