using NanoTiva.Plans;
using NanoTiva.Protocols;

namespace NanoTiva.Firmware.Devices
{
    /// <summary>
    /// What is checked before every start. Each item is read, and written only if it reads wrongly: writes wear the
    /// pump's memory, and writing the bore zeroes the counter.
    /// </summary>
    internal sealed class PumpSettings
    {
        public const int Count = 11, Model = 1, Counter = 2;

        /// <summary>The counter is right only at zero. Otherwise it is the one record of a case, and is kept.</summary>
        public bool ClearsCounter;

        public bool WritesBore;

        private const int Bore = 4, AnyUnit = 7, Buzzer = 10;

        // The command that reads an item, then what it must read, which is also the argument that sets it. A number
        // is a single digit.
        private static readonly string[] Items =
        {
            "SAF", new string((char)('0' + DrugPlan.PumpTimeOutSeconds), 1),
            "VER", "",
            "DIS", "",
            "PF", "0",
            "DIA", "",
            "PHN", "1",
            "FUN", "RAT",
            "VOL", "0",
            "VOL", "ML",
            "DIR", "INF",

            // When the controller dies, the pump's own buzzer at its time-out is the only alarm that is left.
            "AL", "1",
        };

        private static readonly string Clear = "CLDINF";

        private readonly int _boreUm;

        public PumpSettings(int boreUm)
        {
            _boreUm = boreUm;
        }

        /// <summary>Writes a command's text and returns its end. An item that may not be set is read again.</summary>
        public int WriteCommand(byte[] frame, int address, int item, bool sets)
        {
            bool clears = sets && item == Counter && ClearsCounter;
            int end = PumpFrame.WriteCommand(frame, address, clears ? Clear : Items[2 * item]);
            return !sets ? end
                : item == Bore && WritesBore ? PumpNumber.Write(_boreUm, frame, end)
                : PumpFrame.Append(frame, end, Items[(2 * item) + 1]);
        }

        /// <summary>Judges the reply to the command that reads any item but the counter.</summary>
        public bool IsRight(PumpReplyReader reply, int item)
        {
            if (item == Model)
            {
                return reply.IsVersion();
            }

            if (item == Buzzer && reply.IsError && reply.DataEnd == reply.DataStart + 1)
            {
                // A bare question mark: this model has no such setting, which is no reason to withhold drug.
                return true;
            }

            string text = Items[(2 * item) + 1];
            int at = reply.DataStart, end = reply.DataEnd;
            int thousandths = PumpNumber.Read(reply.Buffer, ref at, end);
            if (item == Bore || text[0] <= '9')
            {
                return thousandths == (item == Bore ? _boreUm : 1000 * (text[0] - '0'))
                    && (at == end || item == AnyUnit);
            }

            bool same = end - at == text.Length;
            for (int i = 0; same && i < text.Length; i++)
            {
                same = reply.Buffer[at + i] == text[i];
            }

            return same;
        }
    }
}
