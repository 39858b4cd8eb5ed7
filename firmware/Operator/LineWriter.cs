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

        public void Send()
        {
            _line[_end] = (byte)'\r';
            _line[_end + 1] = (byte)'\n';
            _port.Write(_line, 0, _end + 2);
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
