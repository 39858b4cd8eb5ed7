using NanoTiva.Firmware.Supervisor;

namespace NanoTiva.Firmware.Log
{
    /// <summary>Writes the case log, in the format of <see cref="LogFormat"/>. Numbers are zigzag varints.</summary>
    internal sealed class LogWriter
    {
        private const int LongestDecision = LogFormat.Overhead + LogFormat.MaxVarintBytes * DecisionFields.StepCount;

        private readonly ILogSink _sink;
        private readonly int[] _fields = new int[DecisionFields.StepCount];
        private readonly byte[] _record = new byte[LongestDecision];
        private int _sequence;

        /// <param name="sink">Null to keep no log.</param>
        /// <param name="unixSeconds">The time of day, or zero if it is unknown.</param>
        public LogWriter(ILogSink sink, long unixSeconds)
        {
            _sink = sink;
            _fields[0] = (int)(unixSeconds >> 30);
            _fields[1] = (int)(unixSeconds & 0x3FFFFFFF);
            _fields[2] = Rules.Id;
            Write(RecordKind.Session, _record, Encode(3));
        }

        /// <summary>Set once a record has been lost. That stays true of the log, so it is never cleared.</summary>
        public Alarms Alarms;

        public void WriteDecision(SupervisorInput input, CaseSupervisor supervisor)
        {
            if (_sink != null)
            {
                Write(RecordKind.Decision, _record, Encode(DecisionFields.Store(input, supervisor, _fields)));
            }
        }

        /// <summary>Seals a record whose payload is in place, and sends it.</summary>
        public void Write(RecordKind kind, byte[] record, int payloadEnd)
        {
            // A plan is long, and when it is logged again only its sequence number has changed.
            bool lost = _sink != null && !_sink.Write(
                record,
                kind == RecordKind.Plan && record[0] == LogFormat.Marker
                    ? LogFormat.Amend(record, LogFormat.SequenceAt, _sequence++, payloadEnd)
                    : LogFormat.Seal(record, kind, _sequence++, payloadEnd));
            if (lost || kind != RecordKind.Decision)
            {
                DecisionFields.Forget(_fields);
                Alarms |= lost ? Alarms.LogFailed : 0;
            }
        }

        private int Encode(int count)
        {
            byte[] record = _record;
            int[] fields = _fields;
            int end = LogFormat.HeaderBytes;
            for (int i = 0; i < count; i++)
            {
                int field = fields[i];
                uint rest = (uint)((field << 1) ^ (field >> 31));
                for (; rest >> 7 != 0; rest >>= 7)
                {
                    record[end++] = (byte)(rest | 0x80);
                }

                record[end++] = (byte)rest;
            }

            return end;
        }
    }
}
