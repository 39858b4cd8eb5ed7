using System;
using NanoTiva.Firmware.Log;

namespace NanoTiva.Firmware.Board
{
    /// <summary>The debug link carries only text, so the case log goes as marked lines of hexadecimal.</summary>
    internal class DebugLink : ILogSink
    {
        public const string LineMark = "@NT ";

        // nanoCLR sends its output on at 80 characters, and a line should go in one piece.
        private const int BytesPerLine = 32;

        // Only strings can be printed, and making one allocates, even from a literal.
        private readonly string _mark = LineMark, _lineEnd = "\r\n";

        private readonly string[] _digits =
            { "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "A", "B", "C", "D", "E", "F" };

        /// <summary>Nothing shows whether anyone is listening, so it always succeeds.</summary>
        public bool Write(byte[] record, int count)
        {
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
            }

            return true;
        }

        /// <summary>A line for a person, between the log's.</summary>
        public void Say(string what, string detail)
        {
            Print(what);
            Print(detail);
            Print(_lineEnd);
        }

        protected virtual void Print(string text) => Console.Write(text);
    }
}
