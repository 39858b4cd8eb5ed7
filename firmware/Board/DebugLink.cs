using System;
using System.Diagnostics;
using NanoTiva.Firmware.Log;
using NanoTiva.Firmware.Operator;

namespace NanoTiva.Firmware.Board
{
    /// <summary>
    /// The debug link carries only text, so the case log goes as marked lines of hexadecimal. Nothing is printed
    /// unless a debugger is attached, because the runtime would send it down the monitor's wire.
    /// </summary>
    internal class DebugLink : ILogSink
    {
        // nanoCLR sends its output on at 80 characters, and a line should go in one piece.
        private const int BytesPerLine = 32;

        // Once a debugger has pinged the board, each line that nobody reads waits 250 ms. Only its time shows that.
        private const int LineMs = 10, GraceMs = 20, RetryMs = 60000;

        // Only strings can be printed, and making one allocates, even from a literal.
        private readonly string _mark = OperatorLink.LogMark, _lineEnd = "\r\n";

        private readonly string[] _digits =
            { "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "A", "B", "C", "D", "E", "F" };

        private readonly Clock _clock;
        private long _retryAtMs = long.MinValue;

        public DebugLink(Clock clock)
        {
            _clock = clock;
        }

        protected virtual bool IsAttached => Debugger.IsAttached;

        /// <summary>Drops records while the link is slow. A plan is always tried, since a capture needs it.</summary>
        public bool Write(byte[] record, int count)
        {
            if (!IsAttached)
            {
                // Nobody has asked for a log, so none is lost.
                return true;
            }

            long dueMs = _clock.NowMs();
            if (dueMs < _retryAtMs && record[LogFormat.KindAt] != (int)RecordKind.Plan)
            {
                return false;
            }

            _retryAtMs = long.MinValue;
            dueMs += GraceMs;
            string[] digits = _digits;
            for (int at = 0; at < count;)
            {
                Print(_mark);
                for (int end = count - at < BytesPerLine ? count : at + BytesPerLine; at < end; at++)
                {
                    int value = record[at];
                    Print(digits[value >> 4]);
                    Print(digits[value & 15]);
                }

                Print(_lineEnd);
                if (IsLate(dueMs += LineMs))
                {
                    return false;
                }
            }

            return true;
        }

        /// <summary>A line for a person, between the log's. It too is dropped while the link is slow.</summary>
        public void Say(string what, string detail)
        {
            long nowMs = _clock.NowMs();
            if (nowMs >= _retryAtMs)
            {
                Insist(what, detail);
                IsLate(nowMs + GraceMs + LineMs);
            }
        }

        /// <summary>The same, however long it takes. For when the loop has ended.</summary>
        public void Insist(string what, string detail)
        {
            if (IsAttached)
            {
                Print(what);
                Print(detail);
                Print(_lineEnd);
            }
        }

        protected virtual void Print(string text) => Console.Write(text);

        private bool IsLate(long dueMs)
        {
            long nowMs = _clock.NowMs();
            _retryAtMs = nowMs > dueMs ? nowMs + RetryMs : _retryAtMs;
            return nowMs > dueMs;
        }
    }
}
