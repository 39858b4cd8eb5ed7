using NanoTiva.Firmware.Devices;
using NanoTiva.Numerics;

namespace NanoTiva.Firmware.Operator
{
    /// <summary>Gathers lines from a port and takes them apart a word at a time. Case does not matter.</summary>
    internal sealed class LineReader
    {
        public const int MaxLength = 160;
        public const int NotANumber = NumberText.NotANumber;

        private const byte Backspace = 8, Delete = 127;
        private const int ChunkBytes = 256;

        private readonly IBytePort _port;
        private readonly byte[] _chunk = new byte[ChunkBytes];
        private readonly byte[] _line = new byte[MaxLength];
        private int _chunkAt, _chunkEnd, _gathered, _at, _end;
        private bool _overflowed;

        public LineReader(IBytePort port)
        {
            _port = port;
        }

        /// <summary>The line was too long. Nothing of it can be read, so that no part is taken for a command.</summary>
        public bool TooLong;

        public bool AtEnd => _at == _end;

        /// <summary>Whether bytes wait to be gathered. It reads the port if there are none left.</summary>
        public bool HasInput() =>
            _chunkAt < _chunkEnd || (_chunkEnd = _port.Read(_chunk, _chunkAt = 0, ChunkBytes)) > 0;

        /// <summary>
        /// Moves to the next line that is not blank. It reads the port at most once, so a flood cannot hold the loop.
        /// </summary>
        public bool Next()
        {
            HasInput();
            while (_chunkAt < _chunkEnd)
            {
                int next = _chunk[_chunkAt++];
                if (next != '\r' && next != '\n')
                {
                    Gather(next);
                }
                else if (_gathered > 0)
                {
                    TooLong = _overflowed;
                    _at = 0;
                    _end = TooLong ? 0 : _gathered;
                    _gathered = 0;
                    _overflowed = false;
                    return true;
                }
            }

            return false;
        }

        /// <summary>Takes the next word if it is this one.</summary>
        public bool Take(string word)
        {
            int end = _at + word.Length;
            if (end > _end || (end < _end && _line[end] != ' '))
            {
                return false;
            }

            for (int i = 0; i < word.Length; i++)
            {
                if (_line[_at + i] != word[i])
                {
                    return false;
                }
            }

            MoveTo(end);
            return true;
        }

        /// <summary>
        /// Takes the rest of the line as a number of up to six digits and three decimals, in thousandths.
        /// </summary>
        public int TakeLastNumber()
        {
            int at = _at;
            int thousandths = NumberText.Read(_line, ref at, _end, 3);
            MoveTo(at);
            return AtEnd ? thousandths : NotANumber;
        }

        /// <summary>Takes the rest of the line as a whole number of up to six digits.</summary>
        public int TakeLastInteger()
        {
            int thousandths = TakeLastNumber();
            return thousandths != NotANumber && thousandths % 1000 == 0 ? thousandths / 1000 : NotANumber;
        }

        /// <summary>Takes two hexadecimal digits.</summary>
        public int TakeByte()
        {
            int high = _at + 1 < _end ? Nibble(_line[_at]) : NotANumber;
            int low = high < 0 ? NotANumber : Nibble(_line[_at + 1]);
            if (low < 0)
            {
                return NotANumber;
            }

            MoveTo(_at + 2);
            return 16 * high + low;
        }

        private static int Nibble(int c) =>
            c >= '0' && c <= '9' ? c - '0' : c >= 'a' && c <= 'f' ? c - 'a' + 10 : NotANumber;

        private void Gather(int next)
        {
            if (next == Backspace || next == Delete)
            {
                _gathered -= _gathered > 0 && !_overflowed ? 1 : 0;
            }
            else if (_gathered == MaxLength)
            {
                _overflowed = true;
            }
            else if (_gathered > 0 || (next != ' ' && next != '\t'))
            {
                int lower = next >= 'A' && next <= 'Z' ? next + ('a' - 'A') : next;
                _line[_gathered++] = (byte)(next == '\t' ? ' ' : lower);
            }
        }

        private void MoveTo(int at)
        {
            for (_at = at; _at < _end && _line[_at] == ' '; _at++)
            {
            }
        }
    }
}
