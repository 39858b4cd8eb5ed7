using System;
using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>The binary protocol: processed variables once a second.</summary>
    internal sealed class BinaryMonitorDriver : MonitorDriver
    {
        // As 52 and 53, but for wider channels. The next two messages are a bilateral sensor's, laid out otherwise.
        private const int Extra = 1120, ExtraWithSpectra = 1121, BilateralWithSpectra = 1123;

        // The variables may be followed by spectra, and may have channel blocks of 36 bytes, which begin like the 24.
        private const int SpectraLength = 244, WideLength = 156, WideCombinedChannelAt = 120;

        private readonly BisPacketReader _packets;

        // Its one data byte stays zero, which asks for the variables without spectra.
        private readonly byte[] _request = new byte[BisPacket.DataAt + 1 + BisPacket.ChecksumSize];
        private int _requests;

        public BinaryMonitorDriver(IBytePort port, BisPacketReader packets, bool acceptSimulator)
            : base(port, packets, acceptSimulator, MonitorProtocol.Binary)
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
            int message = packet.Message, length = packet.DataLength;
            if (message is not (BisPacket.Variables or BisPacket.VariablesWithSpectra)
                and not (>= Extra and <= BilateralWithSpectra))
            {
                return;
            }

            // The length says how wide the channels are. At a wrong offset another number would pass for the BIS.
            byte[] bytes = packet.Buffer;
            int data = packet.DataStart;
            int channel = message > ExtraWithSpectra ? 0
                : length is BisPacket.VariablesLength or BisPacket.VariablesLength + SpectraLength
                    ? BisPacket.CombinedChannelAt
                : length is WideLength or WideLength + SpectraLength ? WideCombinedChannelAt
                : 0;
            if (channel == 0)
            {
                UnknownLength = length;
                return;
            }

            bool attached =
                bytes[data + BisPacket.ConverterAcceptedAt] != 0 && bytes[data + BisPacket.CableAcceptedAt] != 0;
            int emgHundredths = BitConverter.ToInt16(bytes, data + channel + BisPacket.EmgInChannel);
            Judge(
                packet.Sequence,
                attached ? bytes[data + BisPacket.SensorAt] : 0,
                BitConverter.ToInt16(bytes, data + channel + BisPacket.BisInChannel),
                BitConverter.ToInt32(bytes, data + channel + BisPacket.SqiInChannel),
                BitConverter.ToInt16(bytes, data + channel + BisPacket.SuppressionInChannel),
                emgHundredths < 0 ? emgHundredths : (emgHundredths + 5) / 10);
        }
    }
}
