using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// The settings that a dose depends on. Each is read, and written only if it reads wrongly: writes wear the pump's
    /// memory, and writing the bore zeroes the counter.
    /// </summary>
    internal sealed class PumpSettings
    {
        private const int Count = 8;
        private const int Bore = 2;
        private const int NoNumber = -1;

        private readonly byte[][] _reads = new byte[Count][];
        private readonly byte[][] _writes = new byte[Count][];

        // A right answer is this number, in thousandths, and then this text. A null matches anything.
        private readonly int[] _numbers = new int[Count];
        private readonly string[] _texts = new string[Count];
        private readonly int _address;
        private int _index;
        private bool _writeNext;
        private bool _written;

        public PumpSettings(int address, double boreMm)
        {
            _address = address;
            int bore = PumpNumber.Round(boreMm);
            Add("SAF", "SAF5", PumpContact.PumpTimeOutMs, "");
            Add("PF", "PF0", 0, "");
            Add("DIA", "DIA", bore, "");
            Add("PHN", "PHN1", 1000, "");
            Add("FUN", "FUNRAT", NoNumber, "RAT");
            Add("VOL", "VOL0", 0, null);
            Add("VOL", "VOLML", 0, "ML");
            Add("DIR", "DIRINF", NoNumber, "INF");
            _index = 0;

            byte[] frame = new byte[16];
            int end = PumpNumber.Write(bore, frame, PumpFrame.WriteCommand(frame, address, "DIA"));
            _writes[Bore] = new byte[PumpFrame.Seal(frame, end)];
            System.Array.Copy(frame, _writes[Bore], _writes[Bore].Length);
        }

        public byte[] SafeModeFrame => _writes[0];

        public bool AllRight => _index == Count;

        public bool WriteIsNext => _writeNext;

        public void Restart()
        {
            _index = 0;
            _writeNext = false;
            _written = false;
        }

        /// <summary>The frame to send now. Whatever becomes of a write, a read follows it.</summary>
        public byte[] TakeFrame()
        {
            byte[] frame = _writeNext ? _writes[_index] : _reads[_index];
            _writeNext = false;
            return frame;
        }

        public void OnWriteAnswered()
        {
            _written = true;
        }

        /// <summary>Returns false if the setting is wrong although it was written, or may not be written.</summary>
        public bool OnRead(PumpReplyReader reply, bool mayWriteBore)
        {
            bool written = _written;
            _written = false;
            if (Matches(reply))
            {
                _index++;
                return true;
            }

            _writeNext = _index != Bore || mayWriteBore;
            return _writeNext && !written;
        }

        private bool Matches(PumpReplyReader reply)
        {
            int at = reply.DataStart;
            int number = _numbers[_index];
            if (number != NoNumber && PumpNumber.Read(reply.Buffer, ref at, reply.DataEnd) != number)
            {
                return false;
            }

            string text = _texts[_index];
            if (text == null)
            {
                return true;
            }

            bool same = reply.DataEnd - at == text.Length;
            for (int i = 0; same && i < text.Length; i++)
            {
                same = reply.Buffer[at + i] == text[i];
            }

            return same;
        }

        private void Add(string read, string write, int number, string text)
        {
            _reads[_index] = PumpFrame.Command(_address, read);
            _writes[_index] = PumpFrame.Command(_address, write);
            _numbers[_index] = number;
            _texts[_index++] = text;
        }
    }
}
