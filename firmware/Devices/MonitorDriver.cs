using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>Keeps a BIS monitor streaming, and passes on the readings that are intact, fresh and valid.</summary>
    internal abstract class MonitorDriver
    {
        public const int NoValue = -1;

        private const int MinSqiTenths = 500;
        private const int WithheldBelowSqiTenths = 150;
        private const int FullScaleTenths = 1000;
        private const int MaxPollGapMs = 2500;

        // What has queued for longer than this is of unknown age: a full port keeps the oldest bytes.
        private const int BacklogLimitMs = 5000;

        // How far a stamp may fall behind our clock, and a time stamp, which has no checksum, run ahead of it.
        private const int MostLagMs = 2000, MostLeadMs = 5000;

        private readonly IBytePort _port;
        private readonly FrameReader _reader;
        private readonly bool _acceptSimulator, _stampIsTime;
        private readonly int _capacity, _silenceMs;
        private long _polledAtMs = Polling.LongAgoMs;
        private long _requestAtMs = Polling.LongAgoMs;

        // The bytes being read came after this time.
        private long _queuedSinceMs;
        private long _newestAtMs = Polling.LongAgoMs, _previousAtMs;
        private int _newestStamp, _previousStamp, _risesSinceNewest;

        protected MonitorDriver(IBytePort port, FrameReader reader, bool acceptSimulator, MonitorProtocol protocol)
        {
            _port = port;
            _reader = reader;
            _capacity = reader.Buffer.Length;
            _acceptSimulator = acceptSimulator;
            _stampIsTime = protocol == MonitorProtocol.Ascii;
            IntervalSeconds = SerialSettings.ReadingSeconds(protocol);
            _silenceMs = (2000 * IntervalSeconds) + 1500;
            ReadingAtMs = Polling.LongAgoMs;
        }

        /// <summary>How many fresh, valid readings there have been.</summary>
        public int Readings;

        /// <summary>Of the newest valid reading, as are the SQI and the time.</summary>
        public int BisTenths;

        public int SqiTenths;

        /// <summary>The reading's suppression ratio in % and EMG in dB, or <see cref="NoValue"/>.</summary>
        public int SuppressionTenths = NoValue, EmgTenths = NoValue;

        public long ReadingAtMs;

        public readonly int IntervalSeconds;

        public MonitorStatus Status;

        /// <summary>The bytes of data in the last message of readings whose layout is not known, if any.</summary>
        public int UnknownLength;

        /// <summary>When <see cref="Poll"/> is next needed even if no byte arrives.</summary>
        public long NextDueMs => _requestAtMs < _polledAtMs + MaxPollGapMs ? _requestAtMs : _polledAtMs + MaxPollGapMs;

        public static MonitorDriver Create(MonitorProtocol protocol, IBytePort port, bool acceptSimulator)
        {
            return protocol == MonitorProtocol.Ascii
                ? new AsciiMonitorDriver(port, new BisRecordReader(), acceptSimulator)
                : new BinaryMonitorDriver(port, new BisPacketReader(), acceptSimulator);
        }

        public void Poll(long nowMs)
        {
            int count = _port.Read(_reader.Buffer, _reader.End, _capacity - _reader.End);
            if (count > 0)
            {
                Receive(count, nowMs);
            }

            _polledAtMs = nowMs;
            if (nowMs >= _requestAtMs)
            {
                // The monitor may have restarted, and it does no harm to ask one that has not.
                Status = MonitorStatus.Silent;
                _requestAtMs = nowMs + _silenceMs;
                RequestStream(_port);
            }
        }

        protected abstract void RequestStream(IBytePort port);

        /// <summary>Passes the reader's current frame to <see cref="Judge"/>, if it holds a reading.</summary>
        protected abstract void OnFrame();

        /// <param name="stamp">The time in seconds, or the packet's 16-bit sequence number.</param>
        /// <param name="sensor">Sensor type × 10 + cable; zero for none.</param>
        protected void Judge(int stamp, int sensor, int bisTenths, int sqiTenths, int suppressionTenths, int emgTenths)
        {
            if (!IsFresh(stamp) || _polledAtMs - _queuedSinceMs > BacklogLimitMs)
            {
                return;
            }

            _requestAtMs = _polledAtMs + _silenceMs;
            int type = sensor / 10;
            if (!_acceptSimulator && (type == 5 || type == 8 || type == 9 || type == 13 || type == 17))
            {
                Status = MonitorStatus.SimulatorSensor;
            }
            else if (type == 0 || bisTenths < 0 || bisTenths > FullScaleTenths || sqiTenths > FullScaleTenths
                || sqiTenths < WithheldBelowSqiTenths)
            {
                Status = MonitorStatus.NoSignal;
            }
            else if (sqiTenths < MinSqiTenths)
            {
                Status = MonitorStatus.PoorQuality;
            }
            else
            {
                Status = MonitorStatus.Good;
                BisTenths = bisTenths;
                SqiTenths = sqiTenths;
                SuppressionTenths = suppressionTenths is >= 0 and <= FullScaleTenths ? suppressionTenths : NoValue;
                EmgTenths = emgTenths is >= 0 and <= FullScaleTenths ? emgTenths : NoValue;
                ReadingAtMs = _polledAtMs;
                Readings++;
            }
        }

        private void Receive(int count, long nowMs)
        {
            FrameReader reader = _reader;
            _queuedSinceMs = _polledAtMs;
            _polledAtMs = nowMs;
            for (int reads = 1; count > 0; reads++)
            {
                reader.End += count;
                bool full = reader.End == _capacity;
                while (reader.End != 0 && reader.Next())
                {
                    OnFrame();
                }

                count = full && reads < Polling.MaxReads
                    ? _port.Read(reader.Buffer, reader.End, _capacity - reader.End)
                    : 0;
            }
        }

        // A stamp that does not follow the newest is a stale packet's, unless others follow it for two seconds or
        // more: then the monitor has restarted or its clock has been set.
        private bool IsFresh(int stamp)
        {
            bool fresh = _newestAtMs == Polling.LongAgoMs || Follows(stamp, _newestStamp, _newestAtMs);
            if (!fresh)
            {
                bool rises = stamp != _newestStamp && Follows(stamp, _previousStamp, _previousAtMs);
                _risesSinceNewest = rises ? _risesSinceNewest + 1 : 0;
                fresh = _risesSinceNewest * IntervalSeconds >= 2;
            }

            _previousStamp = stamp;
            _previousAtMs = _polledAtMs;
            if (fresh)
            {
                _newestStamp = stamp;
                _newestAtMs = _polledAtMs;
                _risesSinceNewest = 0;
            }

            return fresh;
        }

        // A stuck monitor's packet is new to us if its first copies were lost, but its stamp has not kept up.
        private bool Follows(int stamp, int earlier, long earlierAtMs)
        {
            long riseMs = 1000L * (_stampIsTime ? stamp - earlier : (short)(stamp - earlier));
            return riseMs > 0 && riseMs + MostLagMs >= _queuedSinceMs - earlierAtMs
                && (!_stampIsTime || riseMs - MostLeadMs <= _polledAtMs - earlierAtMs);
        }
    }
}
