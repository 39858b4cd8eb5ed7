using NanoTiva.Firmware.Devices;
using NanoTiva.Numerics;

namespace NanoTiva.Firmware.Operator
{
    /// <summary>
    /// Builds a line of words and numbers without allocating. Pass it only strings that are kept in fields.
    /// </summary>
    internal sealed class LineWriter
    {
        private const int LongestNumber = 12;

        private readonly IBytePort _port;
        private readonly byte[] _line = new byte[512];
        private int _end;

        public LineWriter(IBytePort port)
        {
            _port = port;
        }

        /// <summary>Writes bytes as pairs of hexadecimal digits, and returns where they end.</summary>
        public static int WriteHex(byte[] bytes, int offset, int count, byte[] text, int at)
        {
            for (int end = offset + count; offset < end; offset++)
            {
                int high = bytes[offset] >> 4, low = bytes[offset] & 15;
                text[at++] = (byte)(high + (high < 10 ? '0' : 'A' - 10));
                text[at++] = (byte)(low + (low < 10 ? '0' : 'A' - 10));
            }

            return at;
        }

        /// <summary>Adds the line ending, and returns the length of the line.</summary>
        public static int EndLine(byte[] text, int at)
        {
            text[at] = (byte)'\r';
            text[at + 1] = (byte)'\n';
            return at + 2;
        }

        public LineWriter Word(string word)
        {
            if (MakeRoom(word.Length))
            {
                for (int i = 0; i < word.Length; i++)
                {
                    _line[_end++] = (byte)word[i];
                }
            }

            return this;
        }

        /// <summary>A number that is not negative, rounded to a fixed count of decimals.</summary>
        public LineWriter Number(double value, int decimals)
        {
            for (int i = 0; i < decimals; i++)
            {
                value *= 10;
            }

            if (MakeRoom(LongestNumber))
            {
                int scaled = Real.IsFinite(value) ? (int)Real.Clamp(value + 0.5, 0, 999_999_999) : 0;
                _end = NumberText.Write(scaled, decimals, _line, _end);
            }

            return this;
        }

        public LineWriter Hex(byte[] bytes, int offset, int count)
        {
            _end = MakeRoom(2 * count) ? WriteHex(bytes, offset, count, _line, _end) : _end;
            return this;
        }

        public void Send()
        {
            _port.Write(_line, 0, EndLine(_line, _end));
            _end = 0;
        }

        private bool MakeRoom(int length)
        {
            if (_end + length + 3 > _line.Length)
            {
                return false;
            }

            if (_end > 0)
            {
                _line[_end++] = (byte)' ';
            }

            return true;
        }
    }
}
