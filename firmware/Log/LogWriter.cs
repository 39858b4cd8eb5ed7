using System;
using NanoTiva.Firmware.Supervisor;
using NanoTiva.Numerics;

namespace NanoTiva.Firmware.Log
{
    /// <summary>Writes the case log, in the format of <see cref="LogFormat"/>.</summary>
    internal sealed class LogWriter
    {
        private const int Overhead = LogFormat.HeaderBytes + LogFormat.ChecksumBytes;

        private readonly ILogSink _sink;
        private readonly int[] _fields = new int[MomentFields.StepCount];
        private readonly byte[] _record = new byte[Overhead + LogFormat.MaxVarintBytes * MomentFields.StepCount];
        private int _sequence;

        /// <param name="sink">Null to keep no log.</param>
        public LogWriter(ILogSink sink)
        {
            _sink = sink;
        }

        /// <summary>A record has been lost. That stays true of the log, so it is never cleared.</summary>
        public bool Failed;

        public void WriteSession(long unixSeconds)
        {
            _fields[0] = (int)(unixSeconds >> 30);
            _fields[1] = (int)(unixSeconds & 0x3FFFFFFF);
            WriteFields(RecordKind.Session, 2);
        }

        public void WritePlan(byte[] plan)
        {
            if (_sink != null)
            {
                var record = new byte[Overhead + plan.Length];
                Array.Copy(plan, 0, record, LogFormat.HeaderBytes, plan.Length);
                Send(RecordKind.Plan, record, LogFormat.HeaderBytes + plan.Length);
            }
        }

        public void WriteMoment(Moment moment, CaseSupervisor supervisor)
        {
            if (_sink != null)
            {
                WriteFields(RecordKind.Moment, MomentFields.Store(moment, supervisor, _fields));
            }
        }

        private void WriteFields(RecordKind kind, int count)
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

            Send(kind, record, end);
        }

        private void Send(RecordKind kind, byte[] record, int end)
        {
            int length = end - LogFormat.HeaderBytes;
            record[0] = LogFormat.Marker;
            record[1] = LogFormat.Version;
            record[2] = (byte)kind;
            record[3] = (byte)_sequence++;
            record[4] = (byte)length;
            record[5] = (byte)(length >> 8);
            int crc = Crc16.Compute(record, 0, end);
            record[end] = (byte)crc;
            record[end + 1] = (byte)(crc >> 8);
            Failed |= _sink != null && !_sink.Write(record, end + LogFormat.ChecksumBytes);
        }
    }
}
