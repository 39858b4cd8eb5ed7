using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>The ASCII protocol: a record every five seconds.</summary>
    internal sealed class AsciiMonitorDriver : MonitorDriver
    {
        private readonly BisRecordReader _records;

        // Extra columns off, since they would move the ones that we read; then the header and data.
        private readonly byte[] _request = { (byte)'x', (byte)'D' };

        public AsciiMonitorDriver(IBytePort port, BisRecordReader records, bool acceptSimulator)
            : base(port, records, acceptSimulator, MonitorProtocol.Ascii)
        {
            _records = records;
        }

        protected override void RequestStream(IBytePort port)
        {
            port.Write(_request, 0, _request.Length);
        }

        protected override void OnFrame()
        {
            BisRecordReader record = _records;
            Judge(
                record.Stamp, record.Sensor, record.BisTenths, record.SqiTenths, record.SuppressionTenths,
                record.EmgTenths);
        }
    }
}
