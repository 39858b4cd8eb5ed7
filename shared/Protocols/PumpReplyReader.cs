namespace NanoTiva.Protocols
{
    /// <summary>Finds an NE-1000's replies: a two-digit address, a status or alarm, then data or an error.</summary>
    internal sealed class PumpReplyReader : FrameReader
    {
        public const int Capacity = 128;

        /// <summary>Where the data starts in a Safe frame that is first in the buffer.</summary>
        public const int FirstDataAt = PumpFrame.TextOffset + HeadLength;

        public int Address;
        public PumpMotion Motion;
        public PumpAlarm Alarm;

        /// <summary>The reply came in Basic framing. It has no CRC, so it shows only that a pump is there.</summary>
        public bool IsBasic;

        /// <summary>The data is an error, which starts with a question mark.</summary>
        public bool IsError;

        public int DataStart;
        public int DataEnd;

        // A Safe reply's length byte stays below '0', which is how a Basic reply's first digit is told from it.
        private const int MaxLength = '0' - 1;
        private const int HeadLength = 3;

        public PumpReplyReader()
            : base(Capacity)
        {
        }

        /// <summary>The pump could not read the command, so it is as if the command had never arrived.</summary>
        public bool IsGarbledCommand => IsError && DataEnd - DataStart > 1 && Buffer[DataStart + 1] == 'C';

        public override bool Next()
        {
            byte[] bytes = Buffer;
            int end = End;
            for (int start = Start; start < end; start++)
            {
                if (bytes[start] != PumpFrame.Stx)
                {
                    continue;
                }

                if (start + 1 == end)
                {
                    return KeepFrom(start);
                }

                int length = bytes[start + 1];
                IsBasic = length > MaxLength;
                if (IsBasic)
                {
                    int stop = EndOfText(start + 1, end);
                    if (stop - start > MaxLength)
                    {
                        continue;
                    }

                    if (stop == end)
                    {
                        return KeepFrom(start);
                    }

                    if (bytes[stop] == PumpFrame.Etx && Parse(start + 1, stop))
                    {
                        return FoundUpTo(stop + 1);
                    }
                }
                else if (start + length >= end)
                {
                    // Wait only while the text looks like text, so that a wrong length holds up no later frame.
                    int textEnd = start + length - 2 < end ? start + length - 2 : end;
                    if (EndOfText(start + PumpFrame.TextOffset, textEnd) >= textEnd)
                    {
                        return KeepFrom(start);
                    }
                }
                else if (PumpFrame.IsIntact(bytes, start) && Parse(start + PumpFrame.TextOffset, start + length - 2))
                {
                    return FoundUpTo(start + length + 1);
                }
            }

            return KeepFrom(end);
        }

        /// <summary>Whether the data names a New Era pump: NE, a model, X and a number if upgraded, then V.</summary>
        public bool IsVersion()
        {
            byte[] bytes = Buffer;
            int at = DataStart;
            if (DataEnd - at < 5 || bytes[at] != 'N' || bytes[at + 1] != 'E')
            {
                return false;
            }

            int model = at + 2;
            at = EndOfDigits(model);
            if (at > model && bytes[at] == 'X')
            {
                at = EndOfDigits(at + 1);
            }

            return at > model && at < DataEnd && bytes[at] == 'V' && EndOfDigits(at + 1) > at + 1;
        }

        /// <summary>The rate in a reply to RAT, in µL/h; negative if it is malformed or not given in mL/h.</summary>
        public int RateUlPerHour()
        {
            byte[] bytes = Buffer;
            int at = DataStart;
            int rate = PumpNumber.Read(bytes, ref at, DataEnd);
            return at + 2 == DataEnd && bytes[at] == 'M' && bytes[at + 1] == 'H' ? rate : -1;
        }

        /// <summary>The volume infused in a reply to DIS, in thousandths of its unit; negative if malformed.</summary>
        public int Infused(out bool inMicrolitres)
        {
            byte[] bytes = Buffer;
            int end = DataEnd;
            int at = DataStart + 1;
            int unit = bytes[end - 2];
            inMicrolitres = unit == 'U';
            if (at >= end || bytes[at - 1] != 'I' || bytes[end - 1] != 'L' || (unit != 'M' && unit != 'U'))
            {
                return -1;
            }

            int volume = PumpNumber.Read(bytes, ref at, end);
            return bytes[at] == 'W' ? volume : -1;
        }

        private bool Parse(int start, int end)
        {
            if (end - start < HeadLength)
            {
                return false;
            }

            byte[] bytes = Buffer;
            int tens = bytes[start] - '0';
            int units = bytes[start + 1] - '0';
            int status = bytes[start + 2];
            if (tens < 0 || tens > 9 || units < 0 || units > 9 || status < 'A' || status > 'Z')
            {
                return false;
            }

            int data = start + HeadLength;
            bool query = data < end && bytes[data] == '?';
            bool alarm = status == 'A';
            if (alarm && (!query || data + 2 != end || bytes[data + 1] < 'A'))
            {
                return false;
            }

            Address = (tens * 10) + units;
            Motion = alarm ? PumpMotion.Unknown : (PumpMotion)status;
            Alarm = alarm ? (PumpAlarm)bytes[data + 1] : PumpAlarm.None;
            IsError = query && !alarm;
            DataStart = alarm ? end : data;
            DataEnd = end;
            return true;
        }

        private int EndOfText(int at, int end)
        {
            byte[] bytes = Buffer;
            while (at < end && bytes[at] >= ' ')
            {
                at++;
            }

            return at;
        }

        private int EndOfDigits(int at)
        {
            while (at < DataEnd && Buffer[at] >= '0' && Buffer[at] <= '9')
            {
                at++;
            }

            return at;
        }
    }
}
