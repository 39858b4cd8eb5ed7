using NanoTiva.Firmware.Devices;
using NanoTiva.Firmware.Log;
using NanoTiva.Plans;

namespace NanoTiva.Firmware.Operator
{
    /// <summary>
    /// The operator port on a serial line, which carries the case log as well as the answers. Both are queued, and
    /// leave no faster than the wire takes them, so that writing never holds up dosing.
    /// </summary>
    internal sealed class OperatorLink : IBytePort, ILogSink
    {
        public const int Baud = 115200;

        /// <summary>What a line of the log begins with. The rest of it is hexadecimal.</summary>
        public const string LogMark = "@NT ";

        public const string PoweredUp = "notice: powered up";

        // A write waits once the UART's 128-byte FIFO is full. Half of that leaves in 5.6 ms, so the FIFO has room
        // even when the clock's 10 ms tick lets two writes follow each other closely.
        public const int ChunkBytes = 64, ChunkMs = 10;

        private const int LogMarkLength = 4, LogBytesPerLine = 28, TextQueueBytes = 4096;

        // A plan is logged at power-up, when it is uploaded and when the case starts, which may be in quick succession.
        private const int LogQueueBytes = 3 * PlanReader.MaxBytes + 4096;

        private readonly IBytePort _port;
        private readonly ByteQueue _text = new(TextQueueBytes), _log = new(LogQueueBytes);
        private readonly byte[] _chunk = new byte[ChunkBytes], _logLine = new byte[ChunkBytes];
        private readonly byte[] _logBytes = new byte[LogBytesPerLine];
        private long _sendAtMs = long.MinValue;
        private bool _rebootAsked;

        public OperatorLink(IBytePort port)
        {
            _port = port;
            for (int i = 0; i < LogMarkLength; i++)
            {
                _logLine[i] = (byte)LogMark[i];
            }

            // The empty line ends whatever a reset cut short.
            var lines = new LineWriter(this);
            lines.Send();
            lines.Word(PoweredUp).Send();
        }

        /// <summary>The record of the last plan that was logged, which is the one in force. Null if none.</summary>
        public byte[] PlanRecord;

        /// <summary>The operator has asked for a reboot, and everything that was queued has left.</summary>
        public bool RebootIsDue;

        /// <summary>When <see cref="Send"/> next has something to do.</summary>
        public long NextDueMs => _text.Count + _log.Count == 0 && !_rebootAsked ? long.MaxValue
            : _sendAtMs < 0 ? 0
            : _sendAtMs;

        public void AskForReboot() => _rebootAsked = true;

        public int Read(byte[] buffer, int offset, int count) => _port.Read(buffer, offset, count);

        /// <summary>Queues a whole line. It is dropped if commands have long come faster than answers can go.</summary>
        public void Write(byte[] buffer, int offset, int count) => _text.TryAdd(buffer, offset, count);

        public bool Write(byte[] record, int count)
        {
            PlanRecord = record[LogFormat.KindAt] == (int)RecordKind.Plan ? record : PlanRecord;
            return _log.TryAdd(record, 0, count);
        }

        /// <summary>Sends one chunk, if the wire has had time for the last. Answers go before the log.</summary>
        public void Send(long nowMs)
        {
            if (nowMs < _sendAtMs)
            {
                return;
            }

            if (_text.Count > 0)
            {
                _port.Write(_chunk, 0, _text.Take(_chunk));
            }
            else if (_log.Count > 0)
            {
                int end = LineWriter.WriteHex(_logBytes, 0, _log.Take(_logBytes), _logLine, LogMarkLength);
                _port.Write(_logLine, 0, LineWriter.EndLine(_logLine, end));
            }
            else
            {
                RebootIsDue = _rebootAsked;
                return;
            }

            _sendAtMs = nowMs + ChunkMs;
        }
    }
}
